using VIToolkit.Quadratic;

namespace VIToolkit;

/// <summary>
/// Pang's (2015) extension of ART3, Algorithm 6.4 with its preferred steps. It projects an anchor x∘ on the slab faces that
/// are active, giving x×, and goes on past them to x₊ as ART3 does past one face. It ends finitely if the set has an
/// interior, and unlike ART3 it can prove a set empty.
/// </summary>
public sealed record ExtendedArt : FeasiblePointFinder
{
    /// <inheritdoc/>
    protected override Func<Sweep> CreateSweep(FeasibleSet set, double[] x) => new Search(RequireLinear(set), x, Tolerance).Sweep;

    private sealed class Search
    {
        private readonly LinearConstraints _linear;
        private readonly DualActiveSet _active;
        private readonly double[] _beyond;
        private readonly double[] _anchor;
        private readonly double[] _normal;
        private readonly double[] _norms;
        private readonly double _tolerance;

        public Search(LinearConstraints linear, double[] x, double tolerance)
        {
            _linear = linear;
            _beyond = x;
            _tolerance = tolerance;
            _norms = linear.Norms();
            _active = new(x.Length);
            _anchor = new double[x.Length];
            _normal = new double[x.Length];
            RestartAtBeyond();
        }

        public Sweep Sweep()
        {
            var moves = 0;
            for (var k = 0; k < _norms.Length; k++)
            {
                var excess = _linear.Excess(k, _beyond);
                if (excess <= _tolerance)
                {
                    continue;
                }

                // Far from the slab take step (P×); near it (P∘), or (P₊) if x× is in the slab already.
                var (lower, upper) = _linear.Limits(k);
                if (excess > 0.5 * (upper - lower))
                {
                    _active.X.CopyTo(_anchor);
                    _active.Recentre();
                }
                else if (_linear.Excess(k, _active.X) <= _tolerance)
                {
                    RestartAtBeyond();
                }

                if (lower > upper || _norms[k] == 0 || (_linear.Excess(k, _active.X) > _tolerance && !TryFeed(k)))
                {
                    return new(moves, ProvedEmpty: true);
                }

                Extrapolate();
                moves++;
            }

            return new(moves);
        }

        /// <summary>The stored faces are not tight at x₊, so they are forgotten.</summary>
        private void RestartAtBeyond()
        {
            _beyond.CopyTo(_anchor, 0);
            _active.Clear();
            _active.Restart(_anchor);
        }

        /// <summary>
        /// One inner active-set step on the face that x× violates. False if it contradicts the others by more than rounding.
        /// </summary>
        private bool TryFeed(int k)
        {
            var (lower, upper) = _linear.Limits(k);
            var (sign, limit) = _linear.Dot(k, _active.X) < lower ? (1, lower) : (-1, upper);
            _linear.WriteNormal(k, sign / _norms[k], _normal);
            return _active.TryAdd(k, _normal, sign * limit / _norms[k])
                || _linear.Excess(k, _active.X) <= 1e-11 * _norms[k] * Vec.Norm(_active.X);
        }

        /// <summary>Remark 6.3: x₊ = x× + t(x× − x∘), halfway to the first far face of an active slab, with t at most 1.</summary>
        private void Extrapolate()
        {
            Vec.Subtract(_active.X, _anchor, _normal);
            var t = 1.0;
            for (var i = 0; i < _active.Count; i++)
            {
                var slab = _active.Label(i);
                var rate = Math.Abs(_linear.Dot(slab, _normal));
                var (lower, upper) = _linear.Limits(slab);
                if (rate > 0)
                {
                    t = Math.Min(t, 0.5 * (upper - lower) / rate);
                }
            }

            Vec.AddScaled(_active.X, t, _normal, _beyond);
        }
    }
}

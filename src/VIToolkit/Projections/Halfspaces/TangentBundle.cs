using VIToolkit.Quadratic;

namespace VIToolkit;

/// <summary>
/// A polyhedron that holds a set of convex inequalities: the set's rows and bounds, and a tangent for each smooth piece of each
/// function that is in play. Old tangents of one piece are nearly parallel, and would cost half the digits, so a new one replaces
/// them. Tangents with a kink between them all stay for as long as they are active.
/// </summary>
internal sealed class TangentBundle(Constraints constraints)
{
    private const int RowLabel = -1;

    // Gradients that differ by no more than this share belong to one piece.
    private const double SameGradient = 1e-10;

    private readonly DualActiveSet _active = new(constraints.Dimension);
    private readonly Separator? _rows = Separator.OfRows(constraints.Linear);
    private readonly List<Tangent> _tangents = [];
    private readonly Stack<Tangent> _spares = [];
    private readonly double[] _nudge = new SeededRandom(1).Uniforms(constraints.Dimension, 1, 2);
    private readonly double[] _meanGradient = new double[constraints.Dimension];
    private readonly double[] _point = new double[constraints.Dimension];
    private readonly double[] _work = new double[constraints.Dimension];

    /// <summary>The last projection.</summary>
    public ReadOnlySpan<double> X => _active.X;

    public int Count => _tangents.Count;

    /// <summary>The pieces' curvatures as the last <see cref="TryRedraw"/> saw them, weighted by their multipliers and summed.</summary>
    public double Curvature { get; private set; }

    public void Clear()
    {
        foreach (var tangent in _tangents)
        {
            _spares.Push(tangent);
        }

        _tangents.Clear();
    }

    /// <summary>
    /// Draws each function's tangent at x, and those of its other active pieces at a small distance from x. False if a function has
    /// no tangent at x.
    /// </summary>
    public bool TryRedraw(ReadOnlySpan<double> x, double distance)
    {
        Curvature = 0;
        for (var i = 0; i < constraints.Functions.Count; i++)
        {
            RedrawPieces(constraints.Functions[i], x, distance);
            if (!TryDraw(constraints.Functions[i], x))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Projects a point on the polyhedron, to within a distance, and drops the tangents that are slack there.</summary>
    public bool TryProject(ReadOnlySpan<double> point, double negligible)
    {
        _active.Clear();
        _active.Restart(point);
        for (var added = 0; added < 20 + 10 * (Count + constraints.Linear.Count); added++)
        {
            var (label, depth) = FindDeepest(_work);
            if (depth <= negligible)
            {
                KeepActive();
                return true;
            }

            if (!double.IsFinite(depth) || !_active.TryAdd(label, _work, Vec.Dot(_work, X) + depth))
            {
                return false;
            }
        }

        return false;
    }

    /// <summary>The constraint that <see cref="X"/> is farthest outside of, with its unit inward normal.</summary>
    private (int Label, double Depth) FindDeepest(Span<double> normal)
    {
        var (label, deepest) = (RowLabel, _rows?.Separate(X, normal) ?? 0);
        for (var k = 0; k < Count; k++)
        {
            var depth = _tangents[k].Depth(X);
            if (depth > deepest)
            {
                (label, deepest) = (k, depth);
            }
        }

        if (label != RowLabel)
        {
            Vec.Scale(-1 / _tangents[label].Slope, _tangents[label].Gradient, normal);
        }

        return (label, deepest);
    }

    private void KeepActive()
    {
        _tangents.ForEach(static tangent => tangent.Multiplier = 0);
        for (var i = 0; i < _active.Count; i++)
        {
            if (_active.Label(i) is not RowLabel and var k)
            {
                _tangents[k].Multiplier = _active.Multipliers[i] / _tangents[k].Slope;
            }
        }

        for (var k = Count - 1; k >= 0; k--)
        {
            if (!(_tangents[k].Multiplier > 0))
            {
                _spares.Push(_tangents[k]);
                _tangents.RemoveAt(k);
            }
        }
    }

    /// <summary>From a kink, a piece lies in the direction in which its gradient exceeds the mean of the pieces that meet there.</summary>
    private void RedrawPieces(ConvexFunction function, ReadOnlySpan<double> x, double distance)
    {
        var pieces = 0;
        Array.Clear(_meanGradient);
        foreach (var tangent in _tangents)
        {
            if (tangent.Function == function)
            {
                Vec.Interpolate(_meanGradient, tangent.Gradient, 1.0 / ++pieces, _meanGradient);
            }
        }

        for (int k = 0, count = Count; pieces > 1 && k < count; k++)
        {
            if (_tangents[k].Function == function && Vec.Distance(_tangents[k].Gradient, _meanGradient) is > 0 and var length)
            {
                Vec.Subtract(_tangents[k].Gradient, _meanGradient, _point);
                Vec.AddScaled(x, distance / length, _point, _point);
                TryDraw(function, _point);
            }
        }
    }

    private bool TryDraw(ConvexFunction function, ReadOnlySpan<double> point)
    {
        var drawn = _spares.TryPop(out var spare) ? spare : new Tangent(function);
        drawn.Draw(function, point);
        if (!double.IsFinite(drawn.Value) || !double.IsNormal(drawn.Slope))
        {
            // At a minimum that meets the inequality there is nothing to cut off.
            _spares.Push(drawn);
            return drawn is { Value: <= 0, Slope: 0 };
        }

        MoveOffKinks(drawn);
        var k = FindMostAlike(drawn);
        if (k < 0 || HasKinkBetween(_tangents[k], drawn))
        {
            _tangents.Add(drawn);
            return true;
        }

        Curvature += _tangents[k].Multiplier * _tangents[k].CurvatureTo(drawn);
        _spares.Push(_tangents[k]);
        _tangents[k] = drawn;
        return true;
    }

    /// <summary>Exactly on a kink a function may offer a mean of its pieces' gradients, which could never be redrawn.</summary>
    private void MoveOffKinks(Tangent drawn)
    {
        for (var tries = 0; tries < 8; tries++)
        {
            Vec.AddScaled(drawn.Point, Vec.Epsilon * Vec.Norm(drawn.Point), _nudge, _point);
            Array.Clear(_work);
            drawn.Function.Gradient.Evaluate(_point, _work);
            if (!(Vec.Distance(_work, drawn.Gradient) > SameGradient * drawn.Slope && double.IsNormal(Vec.Norm(_work))))
            {
                return;
            }

            drawn.Draw(drawn.Function, _point);
        }
    }

    private int FindMostAlike(Tangent drawn)
    {
        var (found, least) = (-1, double.PositiveInfinity);
        for (var k = 0; k < Count; k++)
        {
            if (_tangents[k].Function == drawn.Function && Vec.Distance(_tangents[k].Gradient, drawn.Gradient) is var gap && gap < least)
            {
                (found, least) = (k, gap);
            }
        }

        return found;
    }

    /// <summary>Along a smooth piece the gradient changes evenly; across a kink it changes all at once.</summary>
    private bool HasKinkBetween(Tangent a, Tangent b)
    {
        // Not half way, where a kink between two mirror images would lie, and offer the mean of their gradients.
        const double Share = 0.45;
        var change = Vec.Distance(a.Gradient, b.Gradient);
        if (change <= SameGradient * a.Slope)
        {
            return false;
        }

        Vec.Interpolate(a.Point, b.Point, Share, _point);
        Array.Clear(_work);
        a.Function.Gradient.Evaluate(_point, _work);
        Vec.Interpolate(a.Gradient, b.Gradient, Share, _point);
        return !(Vec.Distance(_work, _point) <= 0.25 * change);
    }

    /// <summary>The halfspace g(p) + ⟨∇g(p), y − p⟩ ≤ 0.</summary>
    private sealed class Tangent(ConvexFunction function)
    {
        public ConvexFunction Function { get; private set; } = function;

        public double[] Point { get; } = new double[function.Dimension];

        public double[] Gradient { get; } = new double[function.Dimension];

        public double Value { get; private set; }

        public double Slope { get; private set; }

        /// <summary>In the last projection; zero if it was drawn since.</summary>
        public double Multiplier { get; set; }

        public void Draw(ConvexFunction g, ReadOnlySpan<double> point)
        {
            Function = g;
            point.CopyTo(Point);
            Array.Clear(Gradient);
            g.Gradient.Evaluate(point, Gradient);
            Value = g.Evaluate(point);
            Slope = Vec.Norm(Gradient);
            Multiplier = 0;
        }

        public double Depth(ReadOnlySpan<double> y) => (Value + Vec.DotDifference(Gradient, y, Point)) / Slope;

        public double CurvatureTo(Tangent other) => Vec.DistanceSquared(other.Point, Point) is > 0 and var squared
            ? (Vec.DotDifference(other.Gradient, other.Point, Point) - Vec.DotDifference(Gradient, other.Point, Point)) / squared
            : 0;
    }
}

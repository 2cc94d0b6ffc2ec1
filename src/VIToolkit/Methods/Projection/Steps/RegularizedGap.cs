namespace VIToolkit;

/// <summary>
/// Fukushima's gap g(x) = F(x)·e − ‖e‖²/(2α), with y = P(x − αF(x)) and e = x − y, and a line search on it from the run's start.
/// </summary>
internal sealed class RegularizedGap(Run run)
{
    private readonly Iterate _candidate = run.NewIterate();
    private Iterate _y = run.NewIterate();
    private Iterate _candidateY = run.NewIterate();
    private double _alpha;

    public Iterate X => run.Start;

    /// <summary>g(x).</summary>
    public double Value { get; private set; }

    /// <summary>‖e‖²/(2α).</summary>
    public double Quadratic => Vec.DistanceSquared(X.X, _y.X) / (2 * _alpha);

    /// <summary>Computes y and g at x for this α.</summary>
    public void Measure(double alpha)
    {
        _alpha = alpha;
        Value = At(X, _y, alpha);
    }

    /// <summary>x ← x − te for the first t among 1, 1/2, 1/4, … at which g falls by t·rate. False if none does.</summary>
    public bool TryDescend(double rate)
    {
        for (var t = 1.0; t > 1e-12 && Value > 0; t /= 2)
        {
            Vec.Interpolate(X.X, _y.X, t, _candidate.Edit());
            var value = _candidate.IsDefined ? At(_candidate, _candidateY, _alpha) : double.NaN;
            if (value <= Value - t * rate)
            {
                X.CopyFrom(_candidate);
                (_y, _candidateY) = (_candidateY, _y);
                Value = value;
                return true;
            }
        }

        return false;
    }

    /// <summary>x ← x − te, with no search.</summary>
    public void Move(double t)
    {
        Vec.Interpolate(X.X, _y.X, t, _candidate.Edit());
        run.Advance(X, _candidate);
    }

    private double At(Iterate x, Iterate y, double alpha)
    {
        run.ProjectStep(x.X, alpha, x.F, y);
        return Descent.Of(x.F, x.X, y.X, alpha) - Vec.DistanceSquared(x.X, y.X) / (2 * alpha);
    }
}

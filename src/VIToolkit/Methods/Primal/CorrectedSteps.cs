namespace VIToolkit;

/// <summary>
/// The adaptive rule: y = x + ηv(F(x)), then x ← x + ηv(F(y)), both on the velocity polytope at x with α = 1/η.
/// That is an extragradient step on a polyhedron around the set, and η is cut until η²‖F(x) − F(y)‖², together with the
/// constraints' curvature along the step, is at most a fixed share of ‖x − y‖².
/// </summary>
internal sealed class CorrectedSteps(Run run, Velocity velocity, double? firstStep)
{
    private const double MostStrain = 0.7;
    private const double MostGrowth = 1.2;

    private readonly Iterate _y = run.NewIterate();
    private readonly Iterate _next = run.NewIterate();
    private readonly double[] _free = run.NewVector();
    private double _eta;

    public IEnumerable<Iterate> Take()
    {
        var (x, restarts) = (run.Start, new RestartRule(run.Mean, Residual));
        _eta = firstStep ?? run.StepSize ?? GuessStep(x);
        while (true)
        {
            velocity.Draw(x.X);
            var strain = Predict(x);
            velocity.Aim(x.X, _y.F, 1 / _eta, _next.Edit(), looksAhead: true);
            run.AddToMean(_y.X, _eta);
            if (!velocity.IsDefinedAt(_next.X))
            {
                _next.CopyFrom(_y);
            }

            velocity.Move(x, _next, 1);
            var mayGrow = _eta * Vec.Norm(x.F) < 1e6 * (1 + Vec.Norm(x.X)) && _eta < 1e200;
            _eta *= Math.Min(mayGrow ? MostGrowth : 1, Relief(strain));
            run.StepSize = _eta;
            yield return x;

            if (restarts.Choose(x) is { } start)
            {
                x.CopyFrom(start);
                run.RestartMean();
            }
        }
    }

    /// <summary>A step that moves x by a tenth of its size.</summary>
    private static double GuessStep(Iterate x)
    {
        var force = Vec.Norm(x.F);
        return 0.1 * Math.Max(1, Vec.Norm(x.X)) / (force > 1e-100 ? force : 1);
    }

    /// <summary>The factor on η that brings a strain to a little below the most allowed.</summary>
    private static double Relief(double strain) => 0.9 * Math.Sqrt(MostStrain / strain);

    /// <summary>Finds y and a short enough η, and returns the strain of that step.</summary>
    private double Predict(Iterate x)
    {
        // The way back to the set is as long for any η, so where F is not finite on it only a share of it is taken.
        var share = 1.0;
        while (_eta > 1e-290 && share > 1e-30)
        {
            velocity.Aim(x.X, x.F, 1 / _eta, _y.Edit(), looksAhead: true);
            if (share < 1)
            {
                Vec.Interpolate(x.X, _y.X, share, _y.Edit());
            }

            var strain = velocity.IsDefinedAt(_y.X) && _y.IsDefined ? Strain(x) : double.NaN;
            if (strain <= MostStrain)
            {
                return strain;
            }

            if (double.IsNaN(strain))
            {
                _eta /= 2;
                share *= 0.9;
            }
            else
            {
                _eta *= Math.Clamp(Relief(strain), 1e-3, 0.7);
            }
        }

        run.Stop(SolveStatus.OperatorUndefined, "F or a constraint is not finite, or not continuous, however short the step.");
        return double.NaN;
    }

    private double Strain(Iterate x)
    {
        var (length, force) = (Vec.Distance(x.X, _y.X), _eta * Vec.Norm(x.F));
        if (length <= 4 * Vec.Epsilon * Vec.Norm(x.X))
        {
            return 0;
        }

        // The constraints push back against F and against a violation. Only the first part falls with η, so only it counts.
        Vec.AddScaled(x.X, -_eta, x.F, _free);
        var curvature = velocity.Curvature(x.X, _y.X);
        if (curvature != 0)
        {
            curvature *= Math.Min(1, force / Vec.Distance(_free, _y.X));
        }

        return Math.Pow(_eta * Vec.Distance(x.F, _y.F) / length, 2) + Math.Max(0, curvature) / length / length;
    }

    /// <summary>The speed ‖v‖ at a point, by which restarts compare points.</summary>
    private double Residual(Iterate point)
    {
        velocity.Draw(point.X);
        velocity.Aim(point.X, point.F, 1 / _eta, _free, looksAhead: true);
        return Vec.Distance(point.X, _free) / _eta;
    }
}

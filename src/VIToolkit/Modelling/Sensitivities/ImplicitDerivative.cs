namespace VIToolkit;

/// <summary>
/// du/dθ from G′·du/dθ = −∂G/∂θ. Differences of G along the answer then check it: they find the kinks that it crosses, and correct
/// a Jacobian that was itself a rough difference.
/// </summary>
/// <param name="equation">The equation at the solution.</param>
/// <param name="problemAt">The problem at any θ.</param>
/// <param name="theta">The present θ.</param>
internal sealed class ImplicitDerivative(SolutionEquation equation, Func<double, VariationalInequality> problemAt, double theta)
{
    private const string NotUnique =
        "The solution or its multipliers are not locally unique, so the derivative is one of many, or does not exist.";

    private const string Idle = "A constraint is active with a zero multiplier, so the derivative may differ on the two sides.";
    private const string Kink = "F or a constraint has a kink at the solution: the derivative fails on at least one side.";
    private const string Reshaped = "The parameter changes which variables or constraints there are, so there may be no derivative.";
    private const string Unresolved =
        "The derivative could not be resolved to five digits: the problem is not smooth in the parameter, or rounding hides its effect.";

    private const int MostCorrections = 3;

    private readonly VariationalInequality _problem = problemAt(theta);
    private readonly double _scale = Math.Max(Math.Abs(theta), 1);
    private readonly double _shortestStep = theta == 0 ? 1e-12 : Math.Max(1e-10 * Math.Abs(theta), 1e-100);
    private bool _changesShape;

    public Sensitivity Compute()
    {
        var g = equation.For(_problem)!;
        var uncertainty = Uncertainty(g);
        var ladder = (_shortestStep, _scale, Longest: 1e7 * _scale);
        var inTheta = new Slopes(value => Attempt(() => AtParameter(value)), theta, equation.Rounding, ladder);
        var change = equation.Solve([.. inTheta.Values.Select(slope => -slope)]);
        var errors = inTheta.Errors.ToArray();
        var kink = inTheta.FirstKink;
        for (var round = 0; round < MostCorrections && kink is null && equation.IsRegular && Vec.MaxAbs(change) > 0; round++)
        {
            var alongChange = SlopesAlong(g, change, uncertainty);
            kink = alongChange.FirstKink;
            if (kink is not null || !TryCorrect(change, errors, inTheta, alongChange))
            {
                break;
            }
        }

        var degeneracy = equation switch
        {
            _ when _changesShape => Reshaped,
            { IsRegular: false } => NotUnique,
            _ when equation.HasIdleConstraint(uncertainty, kink) => Idle,
            _ when kink is not null => Kink,
            _ => IsResolved(change, equation.Propagate(errors)) ? null : Unresolved,
        };
        return new(change[.._problem.Dimension], equation.Multipliers(change), degeneracy);
    }

    /// <summary>A problem need not exist for every θ, nor F at every x, and throwing is one way to say so.</summary>
    private static double[]? Attempt(Func<double[]?> sample)
    {
        try
        {
            return sample();
        }
        catch (Exception error) when (Run.IsOperatorFault(error))
        {
            return null;
        }
    }

    /// <summary>
    /// Corrects the change for the part of dG/dθ that is not error, and raises the errors to match. False if there is no such part.
    /// </summary>
    private bool TryCorrect(double[] change, double[] errors, Slopes inTheta, Slopes alongChange)
    {
        var defect = new double[change.Length];
        for (var i = 0; i < change.Length; i++)
        {
            var total = inTheta.Values[i] + alongChange.Values[i];
            var error = inTheta.Errors[i] + alongChange.Errors[i];
            defect[i] = Math.Abs(total) > error ? total : 0;
            errors[i] = Math.Abs(total) > error || errors[i] > inTheta.Errors[i] ? Math.Max(Math.Abs(total), error) : errors[i];
        }

        var correction = equation.Solve(defect);
        Vec.Subtract(change, correction, change);
        return Vec.MaxAbs(correction) > 1e-12 * Vec.MaxAbs(change);
    }

    /// <summary>A generous bound on each component's distance from the exact solution: ten Newton steps, and rounding.</summary>
    private double[] Uncertainty(Func<double[], double[]?> g)
    {
        var step = equation.Solve(g(equation.Point) ?? equation.Rounding);
        return [.. step.Zip(equation.Propagate(equation.Rounding), (move, noise) => 10 * Math.Abs(move) + 100 * noise + 1e-15)];
    }

    private double[]? AtParameter(double value)
    {
        var problem = problemAt(value);
        var g = problem.Dimension == _problem.Dimension ? equation.For(problem) : null;
        _changesShape |= g is null && Math.Abs(value - theta) < 2 * _shortestStep;
        return g?.Invoke(equation.Point);
    }

    /// <summary>The steps begin beyond the uncertainty of u, since a kink within that may lie at the exact solution.</summary>
    private Slopes SlopesAlong(Func<double[], double[]?> g, double[] change, double[] uncertainty)
    {
        var moving = Enumerable.Range(0, change.Length).Where(i => Math.Abs(change[i]) > 1e-3 * Vec.MaxAbs(change)).ToList();
        var shortest = moving.Select(i => uncertainty[i] / Math.Abs(change[i])).DefaultIfEmpty(_shortestStep).Min();
        var scale = Math.Max(Vec.MaxAbs(equation.Point), 1) / Vec.MaxAbs(change);
        return new(t => Attempt(() => g(Moved(t))), 0, equation.Rounding, (shortest, scale, scale));

        double[] Moved(double t) => [.. equation.Point.Zip(change, (u, du) => u + t * du)];
    }

    /// <summary>Each entry has five digits, or is negligible beside the largest, or is zero to within the rounding of u.</summary>
    private bool IsResolved(double[] change, double[] errors)
    {
        var negligible = 1e-3 * Vec.MaxAbs(change);
        return Enumerable.Range(0, change.Length).All(i =>
            errors[i] <= 1e-5 * Math.Max(Math.Abs(change[i]), negligible)
            || (Math.Abs(change[i]) <= errors[i] && errors[i] * _scale <= 1e-9 + 1e-12 * Math.Abs(equation.Point[i])));
    }
}

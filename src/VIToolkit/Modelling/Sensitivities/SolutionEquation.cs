namespace VIToolkit;

/// <summary>An equation G(u) = 0 that holds at a solution, and at the solutions of nearby problems. The first part of u is x.</summary>
internal abstract class SolutionEquation
{
    /// <summary>u at the solution.</summary>
    public abstract double[] Point { get; }

    /// <summary>The rounding error of each component of G, judged by the size of its terms.</summary>
    public abstract double[] Rounding { get; }

    /// <summary>Whether G′ is far from singular.</summary>
    public abstract bool IsRegular { get; }

    /// <summary>G for a nearby problem of the same size; null if that has other constraints. G is null where undefined.</summary>
    public abstract Func<double[], double[]?>? For(VariationalInequality problem);

    /// <summary>The d with G′d = target, regularised if G′ is singular; NaN if there is none.</summary>
    public abstract double[] Solve(double[] target);

    /// <summary>Whether a constraint is active with a zero multiplier, given the errors of u and a component of G with a kink.</summary>
    public abstract bool HasIdleConstraint(double[] uncertainty, int? kink);

    /// <summary>The change in the multipliers that a change in u holds; null if u has none.</summary>
    public abstract double[]? Multipliers(double[] change);

    /// <summary>About how far errors of these sizes in G move each component of u.</summary>
    public double[] Propagate(double[] errors)
    {
        var random = new SeededRandom(1);
        var largest = new double[errors.Length];
        for (var trial = 0; trial < 3; trial++)
        {
            var response = Solve([.. errors.Select(error => Math.CopySign(error, random.Normal()) * random.Uniform(1, 2))]);
            largest = [.. largest.Zip(response, (a, b) => Math.Max(a, Math.Abs(b)))];
        }

        return largest;
    }

    protected static Run RunAt(VariationalInequality problem, RealVector x)
    {
        var run = new Run(problem, new Newton(), new SolveOptions());
        x.Span.CopyTo(run.Start.Edit());
        return run;
    }
}

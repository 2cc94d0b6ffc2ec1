using VIToolkit.Quadratic;

namespace VIToolkit.Optimization;

/// <summary>
/// Minimises a convex quadratic or linear objective over a polyhedron, to rounding and in one iteration: by the dual active-set
/// method (Goldfarb and Idnani 1983) if it is small and strictly convex, and by polished ADMM (Stellato et al. 2020) otherwise.
/// The residual is the error in stationarity, relative to its terms where they exceed 1.
/// </summary>
public sealed record QuadraticProgramming : Minimizer
{
    /// <inheritdoc/>
    public override string? Obstacle(OptimizationProblem problem) => problem switch
    {
        { Set.Constraints: not { IsLinear: true } } => "needs a set of bounds and linear rows",
        { Objective: not QuadraticObjective { IsConvex: true } } => "needs a convex quadratic objective",
        _ => null,
    };

    internal override IEnumerable<Candidate> Steps(Search search)
    {
        var objective = (QuadraticObjective)search.Problem.Objective;
        var constraints = search.Problem.Set.Constraints!.Linear;
        var x = search.NewStart();
        var solver = QuadraticSolver.For(constraints, objective.Hessian, () => search.Interruption.IsCancellationRequested);
        switch (solver.Solve(objective.Linear, x))
        {
            case QuadraticStatus.Optimal:
                search.LowerBound = objective.Evaluate(x);
                search.Ending = (SolveStatus.AlmostSolved, "Rounding at this scale cannot confirm the tolerance.");
                yield return search.Measure(x, Stationarity(objective, constraints, x, solver.Multipliers));
                break;
            case QuadraticStatus.Infeasible:
                search.EndAsEmpty();
                break;
            case QuadraticStatus.Unbounded:
                search.Ending = (SolveStatus.NoSolution, "The objective falls without bound along a ray of the set.");
                break;
            default:
                search.Ending = (SolveStatus.Stalled, "The QP solver reached its limit of work. Rescaling the variables may help.");
                yield return search.Measure(x);
                break;
        }
    }

    private static double Stationarity(QuadraticObjective objective, LinearConstraints constraints, double[] x, ReadOnlySpan<double> y)
    {
        var gradient = objective.Gradient.Evaluate(x);
        var push = new double[x.Length];
        constraints.Combine(y, push);
        var size = Math.Max(1, Math.Max(Vec.MaxAbs(gradient), Vec.MaxAbs(objective.Linear)));
        Vec.Add(gradient, push, gradient);
        return Vec.MaxAbs(gradient) / size;
    }
}

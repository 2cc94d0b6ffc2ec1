namespace VIToolkit;

/// <summary>
/// The derivative of a solution with respect to a parameter θ, by the implicit function theorem with the active constraints held
/// active.
/// </summary>
/// <remarks>
/// The problem's own dependence on θ is found by extrapolating differences on each side, with steps from 1e-10·|θ| to
/// 1e7·max(|θ|, 1) for as far as the problem can be built. Each equation takes the steps that give it the least error.
/// </remarks>
public sealed class Sensitivity
{
    private const string MultipliersAtKink =
        "dx/dθ holds, but the multipliers have no derivative: a constraint has a kink or is redundant.";

    // The most variables for which a dense KKT system is built for the multipliers alone.
    private const int MostForMultipliers = 2000;

    internal Sensitivity(RealVector x, double[]? multipliers, string? degeneracy)
    {
        X = x;
        Multipliers = multipliers is null ? null : RealVector.Wrap(multipliers);
        Degeneracy = degeneracy;
    }

    /// <summary>dx/dθ; NaN where it could not be computed.</summary>
    public RealVector X { get; }

    /// <summary>
    /// The derivatives of the multipliers of the rows and then the inequalities. Null if the solution has no multipliers, if
    /// <see cref="Degeneracy"/> gives a reason, or above 2,000 variables where Newton's method does not use the KKT system.
    /// </summary>
    public RealVector? Multipliers { get; }

    /// <summary>Why the derivative is not to be trusted; null if it is, and then its estimated error is within five digits.</summary>
    public string? Degeneracy { get; }

    /// <summary>Whether the solution is degenerate, or the derivative could not be resolved.</summary>
    public bool IsDegenerate => Degeneracy is not null;

    /// <summary>At a solution of the problem at θ.</summary>
    internal static Sensitivity At(SolveResult solution, Func<double, VariationalInequality> problemAt, double theta)
    {
        var problem = problemAt(theta);
        Sensitivity ByKktSystem() => new ImplicitDerivative(new KktEquation(problem, solution.X), problemAt, theta).Compute();

        // A solution at a kink of a constraint has no multipliers, and satisfies no KKT system.
        var hasMultipliers = problem.Set.Constraints is { IsLinear: true } ? problem.Term is null : solution.Multipliers is not null;
        if (new Newton().FormFor(problem) == NewtonForm.Kkt && (hasMultipliers || !problem.Registry.CanProject(problem.Set)))
        {
            return ByKktSystem();
        }

        var sensitivity = new ImplicitDerivative(new NormalMapEquation(problem, solution.X), problemAt, theta).Compute();
        return hasMultipliers && !sensitivity.IsDegenerate && problem.Dimension <= MostForMultipliers
            ? sensitivity.WithMultipliersOf(ByKktSystem())
            : sensitivity;
    }

    /// <summary>The KKT system holds away from the constraints' kinks, and then gives the same dx/dθ.</summary>
    private Sensitivity WithMultipliersOf(Sensitivity other) =>
        !other.IsDegenerate && Vec.Distance(X, other.X) <= 1e-4 * Vec.Norm(X) + 1e-9 ? other : new(X, null, MultipliersAtKink);
}

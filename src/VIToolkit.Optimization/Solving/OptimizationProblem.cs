namespace VIToolkit.Optimization;

/// <summary>Minimise an objective over a set. A problem is immutable, and threads may share it.</summary>
public sealed record OptimizationProblem
{
    /// <summary>A problem from an objective and a set of its dimension. Several constraints make an <see cref="Intersection"/>.</summary>
    public OptimizationProblem(Objective objective, FeasibleSet set)
    {
        ArgumentNullException.ThrowIfNull(objective);
        ArgumentNullException.ThrowIfNull(set);
        if (objective.Dimension != set.Dimension)
        {
            throw new ArgumentException(
                Invariant($"The objective has {objective.Dimension} variables, but the set has dimension {set.Dimension}."));
        }

        Objective = objective;
        Set = set;
    }

    /// <summary>The objective.</summary>
    public Objective Objective { get; }

    /// <summary>The set.</summary>
    public FeasibleSet Set { get; }

    /// <summary>The number of variables.</summary>
    public int Dimension => Set.Dimension;

    /// <summary>The registry that supplies projections.</summary>
    public ProjectionRegistry Registry
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = OptimizationRegistry.Default;

    /// <summary>Lets a method for convex sets run on one that is not, as a heuristic. It then never reports a solution.</summary>
    public bool AllowNonconvexSet { get; init; }

    /// <summary>The sets that <see cref="Set"/> is the intersection of.</summary>
    internal IReadOnlyList<FeasibleSet> Parts => Intersection.PartsOf(Set);

    /// <summary>The intersection of some sets, in its plainest form.</summary>
    internal static FeasibleSet Intersect(int dimension, IEnumerable<FeasibleSet> parts) =>
        parts.Where(part => part is not WholeSpace).ToList() switch
        {
            [] => new WholeSpace(dimension),
            [var only] => only,
            var several => new Intersection(several),
        };
}

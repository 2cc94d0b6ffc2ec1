using VIToolkit.Quadratic;

namespace VIToolkit;

/// <summary>A set read as a product of easy blocks, cut by coupling constraints.</summary>
/// <param name="Easy">The blocks, each with a projection. All bounds belong to them.</param>
/// <param name="Coupling">The rows and inequalities that join them.</param>
/// <param name="SubproblemBlocks">How many leading blocks the subproblem solves; the master holds the rest.</param>
internal sealed record CoupledSet(Product Easy, Constraints Coupling, int SubproblemBlocks)
{
    /// <summary>The number of leading variables that the subproblem solves for.</summary>
    public int SubproblemSize => Easy.RangeOf(SubproblemBlocks - 1).End.Value;

    /// <summary>The number of coupling rows and inequalities.</summary>
    public int CouplingCount => Coupling.Matrix.Rows + Coupling.Functions.Count;

    /// <summary>The structure, or what the set lacks for it.</summary>
    public static (CoupledSet? Set, string? Obstacle) Read(VariationalInequality problem, int blockSize, int masterBlocks)
    {
        var n = problem.Dimension;
        var parts = Intersection.PartsOf(problem.Set).ToList();
        var easy = parts.Find(part => part is Product) ?? parts.Find(part => part.Constraints is null);
        parts.Remove(easy!);
        if (parts.Find(part => part.Constraints is null) is { } opaque)
        {
            return (null, $"needs coupling constraints that are rows or inequalities, which {opaque} lacks");
        }

        var product = easy switch
        {
            null => new Product([.. Enumerable.Range(0, n).Chunk(blockSize).Select(run => new WholeSpace(run.Length))]),
            Product given => given,
            _ => new Product(easy),
        };

        // A block with no projection keeps its bounds, and its other constraints join the coupling ones.
        var joining = parts.ConvertAll(part => (part.Constraints!, Offset: 0));
        var blocks = product.Blocks.ToArray();
        for (var b = 0; b < blocks.Length; b++)
        {
            if (!problem.Registry.CanProject(blocks[b]) && blocks[b].Constraints is { } constraints)
            {
                joining.Add((constraints, product.RangeOf(b).Start.Value));
                blocks[b] = new WholeSpace(blocks[b].Dimension);
            }
        }

        var coupling = Constraints.Combine(n, joining);
        var bounded = new Product([.. blocks.Select((block, b) => Bound(block, coupling.Linear, product.RangeOf(b)))]);
        var set = new CoupledSet(bounded, coupling, blocks.Length - masterBlocks);
        return set.Obstacle(problem.Registry) is { } obstacle ? (null, obstacle) : (set, null);
    }

    /// <summary>The constraints of the blocks that the master holds, in all the variables.</summary>
    public Constraints MasterOnly() => ConstraintsFrom(SubproblemBlocks);

    /// <summary>The explicit constraints of the blocks from a given one on, in all the variables.</summary>
    public Constraints ConstraintsFrom(int firstBlock)
    {
        var parts = Easy.Blocks.Index()
            .Skip(firstBlock)
            .Where(block => block.Item.Constraints is not null)
            .Select(block => (block.Item.Constraints!, Easy.RangeOf(block.Index).Start.Value));
        return Constraints.Combine(Easy.Dimension, [.. parts]);
    }

    private string? Obstacle(ProjectionRegistry registry)
    {
        if (Coupling.IsBox)
        {
            return "needs coupling constraints: an intersection of a product or a box with rows or inequalities";
        }

        if (Easy.Blocks.FirstOrDefault(block => !registry.CanProject(block)) is { } hard)
        {
            return $"needs a projection on each block, and the registry has none for {hard}";
        }

        if (SubproblemBlocks < 1)
        {
            return Invariant($"needs more blocks than the {Easy.Blocks.Count - SubproblemBlocks} that MasterBlocks keeps in the master");
        }

        var opaque = Easy.Blocks.Skip(SubproblemBlocks).FirstOrDefault(block => block.Constraints is null);
        return opaque is null ? null : $"cannot keep {opaque} in the master, as it has no explicit constraints";
    }

    private static FeasibleSet Bound(FeasibleSet block, LinearConstraints bounds, Range range)
    {
        var limits = LinearConstraints.OfBounds(bounds.Lower[range], bounds.Upper[range]);
        if (!limits.HasBounds())
        {
            return block;
        }

        // Bounds that cross make an empty set, which a box would refuse and the driver reports.
        var box = new Polyhedron(new Constraints(limits));
        return block is WholeSpace ? box : block.Intersect(box);
    }
}

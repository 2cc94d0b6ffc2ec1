using VIToolkit.Cli;

namespace VIToolkit.Tests;

/// <summary>What the registry chooses, and what holds for every kind of set in it.</summary>
public class RegistryTests
{
    private static readonly Box Cube = new(3, -1, 1);
    private static readonly Halfspace Cut = new([1, 1, 0], 0.5);
    private static readonly Inequalities Discs =
        new([.. new Ball([1, 0, 0], 2).Constraints!.Functions, .. new Ball([-1, 0, 0], 2).Constraints!.Functions]);

    private static readonly Polyhedron ManyCuts =
        new(new RowMajorMatrix(60, 3, (i, j) => Math.Cos(i * (j + 1))), upper: RealVector.Constant(60, 1.2));

    private static readonly Dictionary<string, FeasibleSet[]> Choices = new()
    {
        ["clip"] = [Cube.Intersect(new Orthant(3))],
        ["condat"] = [new Simplex(3), new L1Ball(3, 1), new Simplex(3).Intersect(new WholeSpace(3))],
        ["knapsack-newton"] = [Cut, Cube.Intersect(Cut), new Simplex(3).Intersect(Cube), new SimplexTangentCone([0, 1, 0])],
        ["top-k-selection"] = [new Cvar(3, 0.5, 1), new KNormBall(3, 2, 1)],
        ["halfspace-search"] = [new Simplex(3).Intersect(Cut), new L1Ball(3, 1).Intersect(new Hyperplane([1, 1, 1], 0.5))],
        ["ball-search"] =
        [
            new Ball(3, 1).Intersect(Cube),
            new Intersection(Cube, new Ball(3, 1), Cut),
            new Intersection(Cube, new Ball(3, 1), new Ball([1, 0, 0], 1)),
        ],
        ["l1-knapsack"] = [new L1Ball([0.5, 0, 1.2], 1.5).Intersect(Cube)],
        ["qr"] = [new Hyperplane([1, 0, 1], 1).Intersect(new Hyperplane([0, 1, 1], 1))],
        ["goldfarb-idnani"] = [new Intersection(Cube, Cut, new Simplex(3))],
        ["tangent-bundle"] = [Discs, Discs.Intersect(Cut)],
        ["linearization"] = [Discs.Intersect(ManyCuts), new Intersection(Discs, Cut, ManyCuts)],
        ["dykstra-bundle"] =
        [
            new Cvar(3, 0.5, 0.6).Intersect(new Simplex(3)),
            Discs.Intersect(new TopKSum(3, 2, 1)),
            new SecondOrderCone(3).Intersect(Cube),
        ],
    };

    public static TheoryData<string> Kinds() => [.. ProjectionRegistry.Default.Kinds.Select(kind => kind.Name)];

    public static TheoryData<string> Defaults() => [.. Choices.Keys];

    [Theory]
    [MemberData(nameof(Defaults))]
    public void The_default_is_the_fastest_that_applies_and_obeys_the_laws(string algorithm) => Assert.All(Choices[algorithm], set =>
    {
        Assert.Equal(algorithm, ProjectionRegistry.Default.AlgorithmsFor(set)[0].Name);
        Assert.Empty(new ProjectionChecker { Samples = 12, Tolerance = 1e-8 }.Check(set));
    });

    [Fact]
    public void An_algorithm_that_is_not_the_default_for_a_set_can_still_be_named()
    {
        var registry = ProjectionRegistry.Default.With(
            BallProjector.Algorithm with { Name = "large", Rank = 100, IsDefaultFor = set => set.Dimension > 5 });
        Assert.Equal(["large", "radial"], registry.AlgorithmsFor(new Ball(6, 1)).Select(algorithm => algorithm.Name));
        Assert.Equal(["radial", "large"], registry.AlgorithmsFor(new Ball(2, 1)).Select(algorithm => algorithm.Name));
        Check.Close([1, 0], registry.Project(new Ball(2, 1), [3, 0], "large"));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_default_projection_allocates_nothing(string kind) => Assert.Equal(0, BytesAllocated(Example(kind)));

    [Theory]
    [MemberData(nameof(Defaults))]
    public void Nor_does_it_on_an_intersection(string algorithm) =>
        Assert.All(Choices[algorithm], set => Assert.Equal(0, BytesAllocated(set)));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Newtons_method_and_the_extragradient_method_agree_on_every_kind(string kind) => Check.ForAll(3, random =>
    {
        var set = Example(kind);
        var twist = random.Normals(set.Dimension);
        var matrix = new RowMajorMatrix(set.Dimension, set.Dimension, (i, j) => i == j ? 2 : 0.3 * (twist[i] - twist[j]));
        var problem = new VariationalInequality(matrix, random.Normals(set.Dimension, 3), set);
        Check.Close(Check.Solved(problem.Solve(new Korpelevich())).X,
            Check.Solved(problem.Solve(new Newton { Form = NewtonForm.NormalMap })).X, 1e-6);
    });

    [Fact]
    public void The_listing_shows_each_algorithm_with_its_cost()
    {
        var listing = Vitk.Run("list", "sets").Out;
        Assert.All(Toolkit.Registry.Kinds, kind => Assert.Contains(kind.Name, listing, StringComparison.Ordinal));
        Assert.All(Toolkit.Registry.Kinds.SelectMany(kind => Toolkit.Registry.AlgorithmsFor(kind.Example())), algorithm =>
            Assert.Contains($"{algorithm.Name}: {(algorithm.IsExact ? "exact" : "iterative")}, {algorithm.Cost}".TrimEnd(',', ' '),
                listing, StringComparison.Ordinal));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        (string Message, Action Act)[] cases =
        [
            ("k must be from 1 to the dimension, 3, but is 4", () => _ = new TopKSum(3, 4, 1)),
            ("k must be from 1", () => _ = new KNormBall(3, double.NaN, 1)),
            ("level must be at least 0 and below 1", () => _ = new Cvar(3, 1, 1)),
            ("radius must be zero or a positive number", () => _ = new L1Ball(3, -1)),
            ("the limits allow only 0 to 0.75", () => _ = new BoundedSimplex([0, 0], [0.25, 0.5])),
            ("Group 1 must sum to between 2 and 3", () => _ = new TwoLevelSimplex(new([0, 0], [1, 1]), [0, -1], [2], [3])),
            ("the limits allow only 0 to 0.5", () => _ = new TwoLevelSimplex(new([0, 0], [1, 1]), [0, 0], [0], [0.5])),
            ("Groups must be numbered from 0 to 0", () => _ = new TwoLevelSimplex(new([0, 0], [1, 1]), [0, 1], [0], [1])),
            ("no negative entry", () => _ = new SimplexTangentCone([0, 0])),
            ("at least one point", () => _ = new ConvexHull(Array.Empty<double[]>())),
            ("positive semidefinite", () => new ConicHull(new double[,] { { 1 } }).Nearest([1], new double[,] { { -1 } })),
            ("Each weight must be zero or a positive number", () => _ = new L1Norm([1, -1])),
            ("The length of the ℓ1 term's weights is 2, but must be 3", () => new L1Norm([1, 1]).Evaluate([1, 2, 3])),
            ("Entry 2 of point is NaN", () => ProjectionRegistry.Default.Project(new TopKSum(2, 1, 1), [0, double.NaN])),
            ("wolfe cannot project on this set", () => ProjectionRegistry.Default.CreateProjector(Cube, "wolfe")),
            ("Art3 needs a set of bounds and linear rows", () => new Art3().Find(new Ball(2, 1))),
            ("at least one term or set", () => new DykstraSplitting().Prox([1])),
            ("must visit all of the blocks 0 to 1", () => new DykstraSplitting { Sets = [Cube, Cut], Order = _ => [0] }.Prox([1, 1, 1])),
        ];
        Assert.All(cases, entry =>
            Assert.Contains(entry.Message, Assert.ThrowsAny<ArgumentException>(entry.Act).Message, StringComparison.Ordinal));
    }

    private static FeasibleSet Example(string kind) => ProjectionRegistry.Default.Kinds.Single(other => other.Name == kind).Example();

    /// <summary>In the third round over the same points, when every buffer has grown.</summary>
    private static long BytesAllocated(FeasibleSet set)
    {
        var projector = ProjectionRegistry.Default.CreateProjector(set);
        var random = new SeededRandom(1);
        var x = new double[set.Dimension];
        var bytes = 0L;
        double[][] points = [.. Enumerable.Range(0, 8).Select(_ => random.Normals(set.Dimension, 2))];
        for (var round = 0; round < 3; round++)
        {
            bytes = -GC.GetAllocatedBytesForCurrentThread();
            foreach (var point in points)
            {
                projector.Project(point, x);
            }

            bytes += GC.GetAllocatedBytesForCurrentThread();
        }

        return bytes;
    }
}

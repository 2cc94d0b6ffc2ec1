namespace VIToolkit.Problems;

/// <summary>The saddle problems of Nemirovski (2004), §§5–6.</summary>
internal static class NemirovskiProblems
{
    private const string Source = "Nemirovski 2004";
    private const double MaxDenseEntries = 4e8;
    private const double MaxSparseEntries = 1e8;

    public static ProblemFamily MatrixGame { get; } = new(
        "matrix-game", "A random zero-sum game, dense or sparse; monotone, but not strictly", Source,
        a => Standard(SaddleProblem.MatrixGame(Payments(a.Count("p", 10, most: 1_000_000), a.Number("density", 1), a.Seed))));

    public static ProblemFamily MaximalEigenvalue { get; } = new(
        "max-eigenvalue", "The mixture of p random symmetric n × n matrices with the least maximal eigenvalue", Source, a =>
        {
            var p = a.Count("p", 5, most: 1000);
            var n = a.Count("n", 4, most: 500);
            var random = new SeededRandom(a.Seed);
            return Standard(SaddleProblem.LeastMaximalEigenvalue([.. Enumerable.Range(0, p).Select(_ => RandomSymmetric(n, random))]));
        });

    public static ProblemFamily EnclosingBall { get; } = new(
        "enclosing-ball", "The smallest ball around m random points, as the minimum of a maximum of squared distances", Source, a =>
        {
            var n = a.Count("n", 3, most: 2000);
            var m = a.Count("m", 8, most: 10_000);
            var random = new SeededRandom(a.Seed);
            var identity = CsrMatrix.Identity(n);
            var distances = Enumerable.Range(0, m).Select(_ => HalfSquaredDistance(random.Uniforms(n, -1, 1)));
            return Standard(SaddleProblem.MinimumOfMaximum(new Box(n, -1, 1), [.. distances]));

            ConvexFunction HalfSquaredDistance(double[] point) =>
                new(x => Vec.DistanceSquared(x, point) / 2, new AffineOperator(identity, [.. point.Select(value => -value)]));
        });

    public static ProblemFamily Lovasz { get; } = new(
        "lovasz", "The Lovász number of a graph: n nodes in a cycle or with m random edges, or words of some length in a Hamming graph",
        Source, a => Standard(LovaszCapacity.Problem(ChooseGraph(a))));

    /// <summary>A p × p matrix in which each entry is, with the given probability, uniform on (−1, 1), and otherwise zero.</summary>
    public static RealMatrix Payments(int p, double density, int seed)
    {
        if (density is not (> 0 and <= 1) || density * p * p > (density == 1 ? MaxDenseEntries : MaxSparseEntries))
        {
            throw new ArgumentException(
                "The parameter density must be above 0 and at most 1, and leave a matrix that can be stored, "
                + Invariant($"but is {density} with p = {p}."));
        }

        var random = new SeededRandom(seed);
        if (density == 1)
        {
            return new RowMajorMatrix(p, p, (_, _) => random.Uniform(-1, 1));
        }

        // The gaps between entries are geometric. Rounding the logarithms to single precision hides how platforms differ in them.
        var entries = new List<(int, int, double)>();
        double rate = (float)Math.Log(1 - Math.Max(density, 1e-15));
        for (var cell = NextGap(); cell < (double)p * p; cell += 1 + NextGap())
        {
            entries.Add(((int)((long)cell / p), (int)((long)cell % p), random.Uniform(-1, 1)));
        }

        return CsrMatrix.FromEntries(p, p, entries);

        double NextGap() => Math.Floor((float)Math.Log(1 - random.Uniform()) / rate);
    }

    private static Graph ChooseGraph(ProblemArguments arguments)
    {
        // Every parameter is asked for, whatever the kind, so that all are listed.
        var kind = arguments.Choice("graph", "cycle", "petersen", "random", "hamming");
        var n = arguments.Count("n", 5, least: 2, most: 4096);
        var m = arguments.Count("m", 5);
        var seed = arguments.Seed;
        var length = arguments.Count("length", 2);
        var letters = arguments.Count("letters", 3, least: 2);
        var distance = arguments.Count("distance", 1);
        return kind switch
        {
            "cycle" => Graph.Cycle(n),
            "petersen" => Graph.Petersen,
            "random" => Graph.Random(n, m, seed),
            _ => Graph.Hamming(length, letters, distance),
        };
    }

    private static RowMajorMatrix RandomSymmetric(int n, SeededRandom random)
    {
        var values = random.Uniforms(n * n, -1, 1);
        return new RowMajorMatrix(n, n, (i, j) => values[Math.Max(i, j) * n + Math.Min(i, j)]);
    }

    private static StandardProblem Standard(SaddleProblem problem) => new(problem.Inequality);
}

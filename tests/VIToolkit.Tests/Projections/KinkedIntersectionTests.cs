using VIToolkit.Optimization;

namespace VIToolkit.Tests;

/// <summary>Sets with both kinks and curves, against answers planted by choosing the point from the normal cone.</summary>
public class KinkedIntersectionTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Kinks_and_curves_together_are_projected_on_to_ten_digits(bool withTopK) => Check.ForAll(60, random =>
    {
        var n = 3 + random.Next(8);
        var answer = random.Normals(n);
        var (smooth, first) = Through(answer, random, kinks: 0, curvature: 1);
        var (kinked, second) = Through(answer, random, kinks: 1 + random.Next(n - 1), curvature: random.Next(2));
        FeasibleSet set = new Inequalities(smooth, kinked);
        List<double[]> normals = [first, second];
        if (withTopK)
        {
            var largest = answer.OrderDescending().Take(2).ToList();
            set = set.Intersect(new TopKSum(n, 2, largest.Sum()));
            normals.Add([.. answer.Select(value => largest.Contains(value) ? 1.0 : 0)]);
        }

        var projector = ProjectionRegistry.Default.CreateProjector(set);
        projector.Tolerance = 1e-12;
        for (var count = 0; count < 3; count++)
        {
            projector.Gives(normals.Aggregate(answer, (z, normal) => z.Plus(random.Uniform(0.1, 1), normal)), answer, 1e-10);
        }
    });

    [Fact]
    public void A_semidefinite_cone_that_meets_a_polyhedron_at_a_small_angle_is_projected_on() => Check.ForAll(20, random =>
    {
        // At e₁e₁ᵀ the cone's outward normals are minus the semidefinite matrices on the other two axes.
        double[] answer = [1, 0, 0, 0, 0, 0, 0, 0, 0];
        double[] ofCone = [0, 0, 0, 0, -1, -0.3, 0, -0.3, -2];
        double[][] rows = [.. Enumerable.Range(0, 3).Select(_ => Symmetric(random.Normals(9)))];
        foreach (var row in rows)
        {
            row[0] = random.Uniform(0.02, 0.04);
            row[1] = row[3] = random.Uniform(-0.03, 0.03);
            row[2] = row[6] = random.Uniform(-0.03, 0.03);
        }

        var polyhedron = new Polyhedron(new RowMajorMatrix(3, 9, (i, j) => rows[i][j]), upper: [.. rows.Select(row => row[0])]);
        var z = rows.Aggregate(answer.Plus(1, ofCone), (point, row) => point.Plus(random.Uniform(0.5, 1), row));
        ProjectionRegistry.Default.CreateProjector(new SemidefiniteCone(3).Intersect(polyhedron)).Gives(z, answer, 1e-9);

        static double[] Symmetric(double[] m) => [.. Enumerable.Range(0, 9).Select(k => m[k] + m[3 * (k % 3) + k / 3])];
    });

    [Fact]
    public void A_problem_on_kinks_curves_and_a_risk_limit_is_solved() => Check.ForAll(3, random =>
    {
        const int N = 5;
        var answer = random.Normals(N);
        var (smooth, first) = Through(answer, random, kinks: 0, curvature: 1);
        var (kinked, second) = Through(answer, random, kinks: 2, curvature: 0);

        // The mean of the two worst of ten losses is at its limit.
        double[][] scenarios = [.. Enumerable.Range(0, 10).Select(_ => random.Normals(N).Select(value => 1 + value).ToArray())];
        var worst = scenarios.OrderByDescending(row => Vec.Dot(row, answer)).Take(2).Aggregate((a, b) => a.Plus(1, b).Times(0.5));
        var risk = new CvarConstraint(new RowMajorMatrix(10, N, (i, j) => scenarios[i][j]), 0.8, Vec.Dot(worst, answer));
        var target = answer.Plus(1, first).Plus(1, second).Plus(1, worst);
        var problem = new VariationalInequality((x, f) => Vec.Subtract(x, target, f), new Inequalities(smooth, kinked).Intersect(risk))
        {
            Registry = OptimizationRegistry.Default,
        };
        Check.Close(answer, Check.Solved(problem.Solve()).X, 1e-7);
    });

    /// <summary>
    /// A function that is zero at a point, with kinks there in its first few variables, and a subgradient inside its subdifferential.
    /// Its slopes exceed its kinks, so it falls in every variable and any two such functions leave an interior.
    /// </summary>
    private static (ConvexFunction Function, double[] Subgradient) Through(double[] point, SeededRandom random, int kinks, double curvature)
    {
        var slopes = random.Uniforms(point.Length, 0.6, 2);
        var bends = random.Uniforms(point.Length, 0.1 * curvature, curvature);
        double[] corners = [.. point.Select((_, j) => j < kinks ? random.Uniform(0.1, 0.5) : 0)];
        var function = new ConvexFunction(
            point.Length,
            x => x.ToArray().Plus(-1, point).Select((d, j) => (slopes[j] + bends[j] * d / 2) * d + corners[j] * Math.Abs(d)).Sum(),
            (x, gradient) => x.ToArray().Plus(-1, point)
                .Select((d, j) => slopes[j] + bends[j] * d + corners[j] * Math.Sign(d)).ToArray().CopyTo(gradient));
        return (function, [.. slopes.Select((slope, j) => slope + random.Uniform(-0.9, 0.9) * corners[j])]);
    }
}

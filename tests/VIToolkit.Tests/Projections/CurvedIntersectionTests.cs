using VIToolkit.Experiments;

namespace VIToolkit.Tests;

/// <summary>Intersections and inequalities with curved boundaries, against planted answers.</summary>
public class CurvedIntersectionTests
{
    [Theory]
    [InlineData(1.0, false)]
    [InlineData(1e8, false)]
    [InlineData(1e-8, false)]
    [InlineData(1.0, true)]
    [InlineData(1e8, true)]
    [InlineData(1e-8, true)]
    public void Every_algorithm_finds_a_planted_projection(double scale, bool asInequalities) => Check.ForAll(40, random =>
    {
        var (set, answer, normals) = Plant(random, 1 + random.Next(8), scale, asInequalities);
        double[][] points =
            [.. Enumerable.Range(0, 3).Select(_ => normals.Aggregate(answer, (z, normal) => z.Plus(scale * random.Uniform(0, 2), normal)))];
        foreach (var (name, projector) in Projecting.All(set))
        {
            // The two that keep old halfspaces to the end are good to the square root of rounding only, and Pang's block can stall there.
            var (x, allowed) = (new double[answer.Length], projector.IsExact ? 1e-11 : name is "shqp" or "dykstra-shqp" ? 3e-6 : 1e-9);
            projector.Tolerance = 1e-10 * scale;
            foreach (var z in points)
            {
                var (status, error) = (projector.Project(z, x), Vec.Distance(x, answer) / scale);
                var mayStall = (name, status) is ("dykstra-shqp", ProjectionStatus.LimitReached);
                Assert.True(error <= allowed && (status == ProjectionStatus.Converged || mayStall), $"{name}: {status}, off by {error}.");
            }
        }
    });

    [Fact]
    public void The_laws_and_the_derivative_hold_on_intersections() => Check.ForAll(25, random =>
    {
        var set = Plant(random, 2 + random.Next(4), 1, asInequalities: false).Set;
        var name = ProjectionRegistry.Default.CanProjectExactly(set) ? null : "dykstra-bundle";
        Assert.True(ProjectionRegistry.Default.CreateProjector(set, name).HasDerivative);
        Assert.Empty(new ProjectionChecker { Algorithm = name, Samples = 6, Tolerance = 1e-8 }.Check(set));
    });

    [Theory]
    [InlineData(40, 1e-3)]
    [InlineData(40, 1)]
    [InlineData(40, 1e4)]
    [InlineData(400, 10)]
    public void Inequalities_in_many_variables_converge_from_near_and_far(int n, double distance) => Check.ForAll(5, random =>
    {
        var (set, answer, normals) = Plant(random, n, 1, asInequalities: true);
        var z = normals.Aggregate(answer, (point, normal) => point.Plus(distance * random.Uniform(), normal));
        ProjectionRegistry.Default.CreateProjector(set).Gives(z, answer, 1e-9);
    });

    [Fact]
    public void An_inequality_with_kinks_is_projected_on_too() => Check.ForAll(20, random =>
    {
        var n = 1 + random.Next(6);
        var l1 = new ConvexFunction(
            n,
            x => x.ToArray().Sum(Math.Abs) - 1,
            (x, gradient) => x.ToArray().Select(value => (double)Math.Sign(value)).ToArray().CopyTo(gradient));
        var z = random.Normals(n);
        ProjectionRegistry.Default.CreateProjector(new Inequalities(l1)).Gives(
            z, ProjectionRegistry.Default.Project(new L1Ball(n, 1), z).ToArray(), 1e-9);
    });

    [Fact]
    public void The_second_order_cone_obeys_Moreaus_identity() => Check.ForAll(200, random =>
    {
        var cone = new SecondOrderCone(1 + random.Next(4));
        var z = SmallSet.Point(random, cone.Dimension).Times(Math.Pow(1e8, random.Next(3) - 1));
        var (p, q) = (ProjectionRegistry.Default.Project(cone, z), ProjectionRegistry.Default.Project(cone, z.Times(-1)));
        var rounding = 1e-15 * Vec.Norm(z);
        Check.Close(z, p.ToArray().Plus(-1, q.ToArray()), rounding);
        Assert.True(cone.Contains(p, rounding) && Math.Abs(Vec.Dot(p, q)) <= rounding * Vec.Norm(z));
    });

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void Disjoint_balls_are_proved_so(int n)
    {
        var balls = new Ball([2, .. new double[n - 1]], 1).Intersect(new Ball([-2, .. new double[n - 1]], 1));
        foreach (var (name, projector) in Projecting.All(balls).Concat(Projecting.All(new Inequalities(balls.Constraints!.Functions))))
        {
            Assert.Equal((name, ProjectionStatus.Empty), (name, projector.Project(Vec.Filled(n, 1), new double[n])));
        }
    }

    [Fact]
    public void Discs_that_only_touch_give_their_point_or_an_honest_limit()
    {
        var discs = new Ball([1, 0], 1).Intersect(new Ball([-1, 0], 1));
        ProjectionRegistry.Default.CreateProjector(discs).Gives([0, 1], [0, 0], 1e-7);
        foreach (var (name, projector) in Projecting.All(discs))
        {
            var x = new double[2];
            var status = projector.Project([0, 1], x);
            Assert.True(status == ProjectionStatus.LimitReached || (status == ProjectionStatus.Converged && Vec.Norm(x) < 1e-6),
                $"{name}: {status} at {RealVector.Create(x)}");
        }
    }

    [Fact]
    public void Haugazeaus_method_reports_its_limit_and_meets_a_loose_tolerance()
    {
        var projector = ProjectionRegistry.Default.CreateProjector(TwoDiscs.Set, "haugazeau");
        Assert.Equal(ProjectionStatus.LimitReached, projector.Project(TwoDiscs.Start, new double[2]));
        projector = ProjectionRegistry.Default.CreateProjector(new Ball(2, 1).Intersect(new Box(2, -2, 0.6)), "haugazeau");
        projector.Tolerance = 0.2;
        projector.Gives([3, 0.5], [0.6, 0.5], 0.2);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("shqp")]
    [InlineData("dykstra")]
    [InlineData("dykstra-bundle")]
    [InlineData("linearization")]
    [InlineData("tangent-bundle")]
    public void The_extragradient_method_solves_a_problem_on_two_discs(string? projection)
    {
        var top = TwoDiscs.Answer[1];
        var matrix = new double[,] { { 1, 0.5 }, { -0.5, 1 } };
        var problem = new VariationalInequality(matrix, [-0.5 * top, -top - 1], TwoDiscs.Set) { Projection = projection };
        Check.Close(TwoDiscs.Answer, Check.Solved(problem.Solve(new Korpelevich { Step = 0.5 })).X, 1e-7);
    }

    /// <summary>Sets whose boundaries pass through one point, with normals there that leave them a common interior.</summary>
    private static (FeasibleSet Set, double[] Answer, double[][] Normals) Plant(
        SeededRandom random, int n, double scale, bool asInequalities)
    {
        var (answer, count) = (random.Normals(n, scale), 2 + random.Next(3));
        double[] Unit(double[] v) => v.Times(1 / Vec.Norm(v));
        double[][] normals = [.. Enumerable.Range(0, count).Select(_ => Unit([1, .. random.Normals(n - 1, 1 / Math.Sqrt(n))]))];
        if (asInequalities)
        {
            return (new Inequalities([.. normals.Select(normal => Quadric(answer, normal, random.Uniforms(n, 0.1 / scale, 2 / scale)))]),
                answer, normals);
        }

        FeasibleSet Through(double[] normal, int kind, double radius) => kind switch
        {
            0 => new Halfspace(normal, Vec.Dot(normal, answer)),
            1 => new L1Ball(answer.Plus(-radius, normal), radius * normal.Sum(Math.Abs)),
            _ => new Ball(answer.Plus(-radius, normal), radius),
        };

        int[] kinds = [2, .. normals.Skip(1).Select(_ => random.Next(4))];
        normals = [.. normals.Select((normal, i) => kinds[i] == 1 ? Unit([.. normal.Select(value => Math.CopySign(1, value))]) : normal)];
        var parts = normals.Select((normal, i) => Through(normal, kinds[i], scale * random.Uniform(0.5, 3)));
        return (new Intersection([.. parts]), answer, normals);
    }

    /// <summary>normal·d + ½Σ curvatureᵢ·dᵢ², with d = x − point.</summary>
    private static ConvexFunction Quadric(double[] point, double[] normal, double[] curvatures) => new(
        point.Length,
        x =>
        {
            var sum = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                sum += (x[i] - point[i]) * (normal[i] + 0.5 * curvatures[i] * (x[i] - point[i]));
            }

            return sum;
        },
        (x, gradient) =>
        {
            for (var i = 0; i < x.Length; i++)
            {
                gradient[i] = normal[i] + curvatures[i] * (x[i] - point[i]);
            }
        });
}

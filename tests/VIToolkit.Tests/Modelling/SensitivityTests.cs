using VIToolkit.Problems;

namespace VIToolkit.Tests;

public class SensitivityTests
{
    private static readonly SolveOptions Tight = new() { Tolerance = 1e-13 };

    public static TheoryData<string, string> Cases() =>
    [
        .. from set in new[] { "box", "simplex", "polyhedron", "ball", "l1 ball", "term" }
            from parameter in new[] { "force", "size" }
            select (set, parameter),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Sensitivities_agree_with_differences_of_the_solution(string set, string parameter)
    {
        var family = new ParametricProblem(new Dictionary<string, double> { ["force"] = 2, ["size"] = 1.1 }, p => new VariationalInequality(
            (x, f) => (f[0], f[1], f[2]) =
                (x[0] * x[0] * x[0] + x[0] + x[1] - p["force"] * p["force"], 2 * x[1] - x[0] - p["force"] / 2, x[2] + 0.3 * x[1] - 0.9),
            set switch
            {
                "box" => new Box(3, 0, p["size"]),
                "simplex" => new Simplex(3, 2 * p["size"]),
                "polyhedron" => new Polyhedron(new[,] { { p["size"], 1, 1 }, { 1, -1, 0 } }, upper: [2, p["size"] / 4]),
                "ball" => new Ball(3, p["size"]),
                "l1 ball" => new L1Ball(3, 2 * p["size"]),
                _ => new WholeSpace(3),
            })
        { Term = set == "term" ? new L1Norm(p["size"]) : null });
        var (value, sensitivity) = (family.Parameters[parameter], family.SensitivityTo(parameter, family.Problem.Solve(Tight)));
        var behind = family.With(parameter, value - 1e-4).Problem.Solve(Tight);
        var ahead = family.With(parameter, value + 1e-4).Problem.Solve(Tight);

        Assert.False(sensitivity.IsDegenerate, sensitivity.Degeneracy);
        Check.Close([.. ahead.X.Zip(behind.X, (a, b) => (a - b) / 2e-4)], sensitivity.X, 1e-5);
        if (sensitivity.Multipliers is { } change)
        {
            double[] All(SolveResult result) => [.. result.Multipliers!.Rows, .. result.Multipliers.Inequalities];
            Check.Close([.. All(ahead).Zip(All(behind), (a, b) => (a - b) / 2e-4)], change, 1e-5);
        }
    }

    [Fact]
    public void Degenerate_solutions_are_flagged()
    {
        var parameters = new Dictionary<string, double> { ["a"] = 0 };
        var atKink = new ParametricProblem(parameters, p => new VariationalInequality((x, f) => f[0] = x[0] - p["a"], new Orthant(1)));
        var onSegment = new ParametricProblem(parameters, p =>
            new VariationalInequality((x, f) => f.Fill(x[0] + x[1] - 1 - p["a"]), new Orthant(2)));
        var atBend = new ParametricProblem(
            parameters, p => new VariationalInequality((x, f) => f[0] = 2 * x[0] + Math.Abs(x[0]) - p["a"], new WholeSpace(1)));
        Assert.Contains("kink", atBend.SensitivityTo("a", atBend.Problem.Solve()).Degeneracy, StringComparison.Ordinal);
        Assert.Contains("zero multiplier", atKink.SensitivityTo("a", atKink.Problem.Solve()).Degeneracy, StringComparison.Ordinal);
        Assert.Contains("not locally unique", onSegment.SensitivityTo("a", onSegment.Problem.Solve()).Degeneracy, StringComparison.Ordinal);
    }

    [Fact]
    public void A_result_that_is_no_solution_is_refused()
    {
        var market = ProblemFile.ReadParametric(TestData.InRepository("problems/market.json"));
        Assert.Throws<ArgumentException>(() => market.SensitivityTo("tax", market.With("tax", 9).Problem.Solve()));
    }

    [Fact]
    public void A_sweep_starts_each_run_from_the_last()
    {
        var market = ProblemFile.ReadParametric(TestData.InRepository("problems/market.json"));
        var sweep = market.Sweep("tax", [5, 5.01, 5.02]).ToList();
        Assert.All(sweep, step => Check.Close(market.With("tax", step.Value).Problem.Solve().X, Check.Solved(step.Result).X, 1e-6));
        Assert.All(sweep.Skip(1), step => Assert.InRange(step.Result.Iterations, 1, 2));
    }

    [Fact]
    public void A_result_of_a_sweep_is_differentiated_at_its_own_parameters()
    {
        var family = new ParametricProblem(new Dictionary<string, double> { ["a"] = 1, ["b"] = 2 }, p =>
            new VariationalInequality((x, f) => f[0] = x[0] - p["b"] * p["a"] * p["a"], new Orthant(1)));
        Assert.All(family.Sweep("a", [1, 3, 5]).ToList(), step =>
        {
            Check.Close([4 * step.Value], family.SensitivityTo("a", step.Result).X, 1e-8);
            Check.Close([step.Value * step.Value], family.SensitivityTo("b", step.Result).X, 1e-8);
        });
    }

    [Fact]
    public void The_multiplier_of_a_second_order_cone_has_a_derivative()
    {
        // The projection of (0, 3a, 4a) is (2.5a, 1.5a, 2a), with the multiplier 2.5a.
        var family = new ParametricProblem(new Dictionary<string, double> { ["a"] = 2 }, p =>
            new VariationalInequality((x, f) => Vec.Subtract(x, [0, 3 * p["a"], 4 * p["a"]], f), new SecondOrderCone(3)));
        var sensitivity = family.SensitivityTo("a", family.Problem.Solve());
        Assert.Null(sensitivity.Degeneracy);
        Check.Close([2.5, 1.5, 2], sensitivity.X, 1e-6);
        Check.Close([2.5], sensitivity.Multipliers!, 1e-6);
    }
}

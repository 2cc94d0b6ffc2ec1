namespace VIToolkit.Tests;

/// <summary>Sensitivities against derivatives known in closed form, where scale, rounding or a limited domain make them hard.</summary>
public class SensitivityScaleTests
{
    private static readonly Dictionary<string, (Func<double, double> Solution, double At, double Slope)> Smooth = new()
    {
        ["a tiny parameter"] = (a => 40 + 3 * a, 1e-11, 3),
        ["a huge offset"] = (a => (7e10 + a) / 1e3, 0, 1e-3),
        ["a curve on a large offset"] = (a => 1e5 + Math.Sin(a), 1e-3, Math.Cos(1e-3)),
        ["a pole nearby"] = (a => 1 / (2 - a), 1.999, 1e6),
        ["a high power"] = (a => Math.Pow(a, 800), 0.995, 800 * Math.Pow(0.995, 799)),
        ["a calendar year"] = (a => Math.Exp(a - 2040), 2041, Math.E),
        ["a tiny unit"] = (a => Math.Tanh(1e7 * a), 0, 1e7),
        ["a logarithm near zero"] = (Math.Log, 1e-9, 1e9),
        ["terms that cancel"] = (a => Math.Exp(a) - 1, 1e-18, 1),
        ["large terms that cancel"] = (a => 1e6 + a - 1e6, 1e-9, 1),
        ["a kink nearby"] = (a => Math.Max(a, 2), 1.9999, 0),
        ["a dead zone"] = (a => a - Math.Clamp(a, -0.01, 0.01), 0, 0),
        ["a fine ripple"] = (a => a + 1e-2 * Math.Sin(1e3 * a), 0, 11),
        ["a minimum"] = (a => 1 + a * a, 0, 0),
        ["the edge of the domain"] = (a => a >= 0 ? 1e4 + Math.Exp(a) : throw new InvalidOperationException(), 0, 1),
    };

    private static readonly Dictionary<string, Func<double, double>> WithoutSlopeAtZero = new()
    {
        ["a root"] = Math.Sqrt,
        ["a root on one side"] = a => Math.Sqrt(Math.Max(a, 0)),
        ["a jump"] = a => a > 0 ? a + 1 : a,
        ["a kink on a large offset"] = a => 1e7 + Math.Abs(a),
        ["a curve lost in rounding"] = a => 1e13 + Math.Sin(a),
    };

    public static TheoryData<string> SmoothCases() => [.. Smooth.Keys];

    public static TheoryData<string> RoughCases() => [.. WithoutSlopeAtZero.Keys];

    [Theory]
    [MemberData(nameof(SmoothCases))]
    public void A_smooth_dependence_is_resolved(string name)
    {
        var (solution, at, slope) = Smooth[name];
        var sensitivity = Of(solution, at);
        Assert.Null(sensitivity.Degeneracy);
        Assert.Equal(slope, sensitivity.X[0], 1e-6 * Math.Abs(slope) + 1e-10);
    }

    [Theory]
    [MemberData(nameof(RoughCases))]
    public void A_derivative_that_cannot_be_had_is_flagged(string name) => Assert.True(Of(WithoutSlopeAtZero[name], 0).IsDegenerate);

    [Fact]
    public void At_any_scale_a_derivative_is_right_or_flagged()
    {
        var flagged = 0;
        Check.ForAll(1000, random =>
        {
            double Magnitude(double low, double high) => Math.Pow(10, random.Uniform(low, high));
            var (offset, height, width) = (Magnitude(-3, 6), Magnitude(-2, 3), Magnitude(-4, 4));
            var at = width * Magnitude(-12, 0);
            var (curve, slope) = random.Next(3) switch
            {
                0 => ((Func<double, double>)Math.Exp, Math.Exp(at / width)),
                1 => (Math.Atan, 1 / (1 + at / width * at / width)),
                _ => (Math.Sin, Math.Cos(at / width)),
            };
            var sensitivity = Of(a => offset + height * curve(a / width), at);
            flagged += sensitivity.IsDegenerate ? 1 : 0;
            Assert.True(sensitivity.IsDegenerate || Math.Abs(sensitivity.X[0] * width / (height * slope) - 1) <= 1e-5);
        });
        Assert.InRange(flagged, 0, 20);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-5)]
    public void A_market_in_large_units_answers_a_small_subsidy(double subsidy)
    {
        // Supply is p = 30 − s + 2e-6·q, and demand q = 5e7 − 2e5·p.
        var sensitivity = Of(subsidy, s => new VariationalInequality(
            (x, f) => (f[0], f[1]) = (30 - s + 2e-6 * x[0] - x[1], x[0] - (5e7 - 2e5 * x[1])), new Orthant(2)));
        Assert.Null(sensitivity.Degeneracy);
        Assert.Equal(2e5 / 1.4, sensitivity.X[0], 1e-2);
        Assert.Equal(-1 / 1.4, sensitivity.X[1], 1e-7);
    }

    [Fact]
    public void A_large_bound_moves_with_a_small_parameter() =>
        Check.Close([1], Of(1e-5, a => new VariationalInequality((x, f) => f[0] = x[0] - 1e8, new Box(1, 0, 3e6 + a))).X, 1e-8);

    [Fact]
    public void Bounds_that_are_equal_open_towards_the_force() =>
        Check.Close([1], Of(0, a => new VariationalInequality((x, f) => f[0] = x[0] - 2, new Box(1, 0, a))).X, 1e-8);

    [Fact]
    public void A_small_variable_beside_a_large_one_is_not_taken_to_be_at_its_bound()
    {
        var sensitivity = Of(1e-3, a => new VariationalInequality((x, f) => (f[0], f[1]) = (x[0] - 4e7, x[1] - 2 * a), new Orthant(2)));
        Assert.Null(sensitivity.Degeneracy);
        Check.Close([0, 2], sensitivity.X, 1e-8);
    }

    [Fact]
    public void A_parameter_that_changes_the_constraints_is_flagged()
    {
        var sensitivity = Of(1, a =>
            new VariationalInequality((x, f) => x.CopyTo(f), new Polyhedron(new double[,] { { 1, 1 } }, lower: [1], upper: [a])));
        Assert.Contains("changes which", sensitivity.Degeneracy, StringComparison.Ordinal);
    }

    [Fact]
    public void A_parameter_that_changes_the_size_only_far_away_is_not()
    {
        var sensitivity = Of(2.5, a =>
            new VariationalInequality((x, f) => Vec.Subtract(x, Vec.Filled(x.Length, a), f), new Orthant((int)a)));
        Assert.Null(sensitivity.Degeneracy);
        Check.Close([1, 1], sensitivity.X, 1e-8);
    }

    [Fact]
    public void A_kink_of_a_projection_is_flagged_only_where_the_solution_sits_on_it()
    {
        // The projection of (2, a) on the ℓ1 ball leaves the vertex (1, 0) at a = 1.
        VariationalInequality Nearest(double a) => new((x, f) => Vec.Subtract(x, [2, a], f), new L1Ball(2, 1));
        Assert.Contains("zero multiplier", Of(1, Nearest).Degeneracy, StringComparison.Ordinal);
        Assert.Null(Of(1.001, Nearest).Degeneracy);
        Check.Close([-0.5, 0.5], Of(1.001, Nearest).X, 1e-8);
    }

    private static Sensitivity Of(Func<double, double> solution, double at) =>
        Of(at, a => new VariationalInequality((x, f) => f[0] = x[0] - solution(a), new WholeSpace(1)));

    private static Sensitivity Of(double at, Func<double, VariationalInequality> build)
    {
        var family = new ParametricProblem(new Dictionary<string, double> { ["a"] = at }, p => build(p["a"]));
        return family.SensitivityTo("a", family.Problem.Solve());
    }
}

namespace VIToolkit.Tests;

public class NashGameTests
{
    [Fact]
    public void A_game_built_from_costs_has_the_published_equilibrium()
    {
        double[] linear = [0.10, 0.12, 0.15], quadratic = [0.01, 0.05, 0.01];
        PlayerCost Cost(int i) => x => (linear[i] + quadratic[i] * x[i] - 3 + 0.01 * (x[0] + x[1] + x[2])) * x[i];
        var game = new NashGame(
            [.. Enumerable.Range(0, 3).Select(i => new Player($"firm {i}", new Orthant(1), Cost(i)))],
            new Polyhedron(new[,] { { 3.25, 1.25, 4.125 }, { 2.2915, 1.5625, 2.8125 } }, upper: [100, 100]));
        var result = Check.Solved(game.Problem.Solve());
        Check.Close([21.14479602, 16.02785345, 2.725962701], result.X, 1e-7);
        Check.Close([16.02785345], game.Strategy(1, result.X), 1e-7);
        Assert.Equal((0.10 + 0.01 - 3 + 0.06) * 1, game.Cost(0, [1, 2, 3]), 1e-12);
        Assert.Empty(game.NonconvexPlayers(result.X));
    }

    [Fact]
    public void A_player_left_at_a_maximum_is_named()
    {
        var game = new NashGame(
        [
            new Player("calm", new Box(1, -2, 2), x => x[0] * x[0] - 5 * x[1] * x[1]),
            new Player("restless", new Box(1, -2, 2), x => Dual.Cos(x[1]) + x[0]),
        ]);
        var x = Check.Solved(game.Problem.Solve()).X;
        Assert.True(game.Cost(1, [x[0], 2]) < game.Cost(1, x));
        Assert.Equal("restless", Assert.Single(game.NonconvexPlayers(x)).Name);
    }

    [Fact]
    public void A_quadratic_cost_is_nonconvex_exactly_when_it_has_a_negative_eigenvalue() => Check.ForAll(100, random =>
    {
        // Σ λₖ⟨vₖ, x⟩² with independent vₖ has the signs of the λₖ.
        var n = 1 + random.Next(4);
        double[][] axes = [.. Enumerable.Range(0, n).Select(k => random.Normals(n, 0.2).Select((v, j) => j == k ? 1 : v).ToArray())];
        double[] weights = [.. axes.Select(_ => random.Next(5) - 1.0)];
        FeasibleSet set = random.Next(2) == 0 ? new Orthant(n) : new Ball(n, 10);
        var game = new NashGame([new Player("alone", set, Cost)]);
        RealVector x = [.. random.Normals(n).Select(value => Math.Max(value, 0))];
        Assert.Equal(weights.Min() < 0, game.NonconvexPlayers(x).Count > 0);

        Dual Cost(ReadOnlySpan<Dual> point)
        {
            var copy = point.ToArray();
            var products = axes.Select(axis => axis.Zip(copy, (a, b) => a * b).Aggregate((a, b) => a + b));
            return products.Zip(weights, (product, weight) => weight * product * product).Aggregate((a, b) => a + b);
        }
    });

    [Fact]
    public void Only_the_directions_of_the_players_set_count()
    {
        // Along x₁ + x₂ = 1, −x₁x₂ is convex.
        PlayerCost cost = x => -x[0] * x[1];
        Assert.Empty(new NashGame([new Player("mixer", new Simplex(2), cost)]).NonconvexPlayers([0.5, 0.5]));
        Assert.Single(new NashGame([new Player("free", new Box(2, 0, 1), cost)]).NonconvexPlayers([0.5, 0.5]));
    }

    [Fact]
    public void A_kink_written_with_one_more_variable_is_solved()
    {
        // The first player minimises |x₁ − 2| + x₁x₃/4, with x₂ for the absolute value.
        var above = new Polyhedron(new double[,] { { -1, 1 }, { 1, 1 } }, lower: [-2, 2]);
        var game = new NashGame(
        [
            new Player("kinked", above, x => x[1] + x[0] * x[2] / 4),
            new Player("smooth", new Orthant(1), x => (x[2] - x[0]) * (x[2] - x[0])),
        ]);
        Check.Close([2, 0, 2], Check.Solved(game.Problem.Solve()).X, 1e-7);
    }
}

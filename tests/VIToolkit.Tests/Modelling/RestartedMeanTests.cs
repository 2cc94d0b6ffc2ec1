namespace VIToolkit.Tests;

public class RestartedMeanTests
{
    private static readonly VariationalInequality Rotation =
        new(new double[,] { { 0, 1 }, { -1, 0 } }, [-0.2, 0.3], new Box(2, -1, 1)) { Start = [1, 1] };

    private static readonly MirrorProx Averaging = new() { Restarts = false, Judged = JudgedPoint.Last };

    [Fact]
    public void Before_the_first_restart_the_mean_is_that_of_the_inner_method_alone()
    {
        var options = new SolveOptions { MaxIterations = 15 };
        Check.Close(Rotation.Solve(Averaging, options).Mean!, Rotation.Solve(new Restarted { Inner = Averaging }, options).Mean!);
    }

    [Fact]
    public void The_certificate_bounds_the_gap_of_the_reported_mean() => Assert.All(Enumerable.Range(1, 70), steps =>
    {
        var result = Rotation.Solve(new Restarted { Inner = Averaging }, new SolveOptions { MaxIterations = steps });
        Assert.InRange(Rotation.Measure(result.Mean!).Gap!.Value, 0, result.Certificate!.Value + 1e-12);
    });
}

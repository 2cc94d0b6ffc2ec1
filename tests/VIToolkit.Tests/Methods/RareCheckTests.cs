using VIToolkit.Problems;

namespace VIToolkit.Tests;

public class RareCheckTests
{
    [Theory]
    [InlineData("auto")]
    [InlineData("dantzig-wolfe")]
    public void The_longest_period_between_checks_does_not_end_a_run_at_once(string method)
    {
        var options = new SolveOptions { CheckEvery = int.MaxValue, MaxIterations = 2 };
        Assert.Equal(2, ProblemLibrary.Get("nash10").Problem.Solve(MethodCatalogue.Parse(method), options).Iterations);
    }
}

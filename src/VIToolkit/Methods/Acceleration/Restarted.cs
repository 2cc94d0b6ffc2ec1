namespace VIToolkit;

/// <summary>
/// Restarts a first-order method, now and then, from the mean of its iterates if that is better than the last one. Where
/// iterates circle a solution, their mean lies near it.
/// </summary>
/// <remarks>
/// The mean of points that approach every solution is no farther from any, so it converges wherever an extragradient-type inner
/// method does; on rotations and matrix games it is seen to do so much faster. After Applegate, Hinder, Lu and Lubin (2023).
/// The mean that it restarts from is its own: a result's mean and certificate are those of the inner method since its last start.
/// </remarks>
public sealed record Restarted : Method
{
    /// <summary>The method to restart.</summary>
    public Method Inner { get; init; } = new HeLiaoWang();

    /// <inheritdoc/>
    public override string Description => "Restarts a first-order method from its mean (Applegate, Hinder, Lu and Lubin 2023)";

    /// <inheritdoc/>
    public override bool SupportsTerm => Inner.SupportsTerm;

    /// <inheritdoc/>
    public override string? Obstacle(VariationalInequality problem) => base.Obstacle(problem) ?? Inner.Obstacle(problem);

    /// <inheritdoc/>
    public override IEnumerable<Iterate> Steps(Run run)
    {
        var mean = run.NewIterate();
        var count = 0;
        var rule = new RestartRule(mean, new ResidualGauge(run).At);
        for (var isRestart = true; isRestart;)
        {
            isRestart = false;
            foreach (var x in Inner.Steps(run))
            {
                count++;
                Vec.Interpolate(count == 1 ? x.X : mean.X, x.X, 1.0 / count, mean.Edit());
                yield return x;
                if (rule.Choose(x) is not { } start)
                {
                    continue;
                }

                count = 0;
                if (start != x)
                {
                    run.RestartMean();
                    run.Start.CopyFrom(start);
                    isRestart = true;
                    break;
                }
            }
        }
    }
}

namespace VIToolkit;

/// <summary>One method's turn within <see cref="Auto"/>. It leaves its last point in the run's start.</summary>
/// <param name="Method">The method.</param>
/// <param name="Reason">Why it was chosen, for the notes.</param>
/// <param name="From">Where it starts.</param>
internal sealed record Stage(Method Method, string Reason, Iterate From)
{
    /// <summary>The turn ends after this many iterations in which the residual has not fallen by <see cref="Gain"/>.</summary>
    public int Patience { get; init; } = 300;

    public double Gain { get; init; } = 0.5;

    public IEnumerable<Iterate> Steps(Run run)
    {
        run.Start.CopyFrom(From);
        (run.ActiveMethod, run.StepSize) = (Method, null);
        run.Note($"{Method.Name}: {Reason}.");

        var (last, horizon) = (run.NewIterate(run.Start), 1e15 * (1 + Vec.Norm(run.Start.X)));
        var (milestone, idle, repeats) = (double.PositiveInfinity, 0, 0);
        using var steps = Method.Steps(run).GetEnumerator();

        // A point that would end the whole run, as diverged, undefined or stuck, ends only this turn.
        while (idle++ < (long)Patience + run.Options.CheckEvery && repeats < 20
            && TryNext(run, steps) is { } x && Vec.Norm(x.X) < horizon && Vec.IsFinite(x.UncountedF))
        {
            repeats = Vec.AreSame(x.X, last.X) ? repeats + 1 : 0;
            if (repeats > 1)
            {
                continue;
            }

            last.CopyFrom(x);
            yield return x;
            if (run.Referee.Collapses > 2)
            {
                break;
            }

            (milestone, idle) = run.Residual < Gain * milestone ? (run.Residual, 0) : (milestone, idle);
        }

        run.Start.CopyFrom(last);
    }

    private static Iterate? TryNext(Run run, IEnumerator<Iterate> steps)
    {
        try
        {
            return steps.MoveNext() ? steps.Current : null;
        }
        catch (RunStoppedException stop) when (stop.Run == run
            && stop is { InnerException: null, Status: SolveStatus.Stalled or SolveStatus.Diverged or SolveStatus.OperatorUndefined })
        {
            return null;
        }
    }
}

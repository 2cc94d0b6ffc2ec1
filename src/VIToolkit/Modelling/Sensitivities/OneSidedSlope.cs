namespace VIToolkit;

/// <summary>The slope of a function on one side of a point, by Richardson's extrapolation of its difference quotients.</summary>
/// <param name="Best">The estimate of least error, among those that shorter steps do not contradict.</param>
/// <param name="Rival">A steady estimate from longer steps that the best one does contradict, if there is one.</param>
/// <param name="IsRough">Whether the best estimate's error is more than rounding explains.</param>
internal readonly record struct OneSidedSlope(Estimate Best, Estimate? Rival, bool IsRough)
{
    private const int Nodes = 4;

    // One discrepancy can be small by chance, so the first few only measure the noise.
    private const int FirstTrusted = 2;

    /// <param name="steps">The steps, of one sign and growing length.</param>
    /// <param name="changes">The change in the function over each.</param>
    /// <param name="rounding">The rounding error that the function is known to have.</param>
    /// <param name="scale">The longest step to take for any reason but to outgrow that rounding.</param>
    public static OneSidedSlope From(ReadOnlySpan<double> steps, ReadOnlySpan<double> changes, double rounding, double scale)
    {
        var slope = new OneSidedSlope(Estimate.Unknown, null, false);
        var noise = 0.0;
        for (var k = 0; k + Nodes <= steps.Length && double.IsFinite(changes[k + Nodes - 1]); k++)
        {
            // Whatever spoiled shorter steps, be it rounding or a bend, lies within this one too.
            var length = Math.Abs(steps[k]);
            var (value, discrepancy) = Extrapolate(steps.Slice(k, Nodes), changes.Slice(k, Nodes));
            noise = Math.Max(noise, discrepancy * length);

            var floor = 4 * (rounding + Vec.Epsilon * Math.Abs(changes[k]));
            var candidate = new Estimate(value, Math.Max(noise, floor) / length);
            var isRough = noise > 25 * floor;
            if (k < FirstTrusted || !candidate.IsKnown || (isRough && length > scale))
            {
                continue;
            }

            if (!slope.Best.IsKnown || candidate.AgreesWith(slope.Best))
            {
                slope = candidate.Error < slope.Best.Error ? slope with { Best = candidate, IsRough = isRough } : slope;
            }
            else if (length <= scale && candidate.Error < Math.Min(1e-3 * Math.Abs(value), slope.Rival?.Error ?? double.MaxValue))
            {
                slope = slope with { Rival = candidate };
            }
        }

        return slope;
    }

    /// <summary>
    /// For a rival that both sides support, as they do when a large term that cancels swallows the short steps. Short steps that
    /// changed nothing at all are overruled; otherwise either may be right.
    /// </summary>
    public OneSidedSlope HeedRival() => Rival switch
    {
        { } rival when Best.Value == 0 => new(rival, null, false),
        { } rival => new(Best with { Error = Math.Abs(Best.Value - rival.Value) }, null, true),
        null => this,
    };

    /// <summary>Neville's scheme, to a step of zero. The discrepancy is what the shortest step adds to the others.</summary>
    private static (double Value, double Discrepancy) Extrapolate(ReadOnlySpan<double> steps, ReadOnlySpan<double> changes)
    {
        Span<double> table = stackalloc double[Nodes];
        for (var k = 0; k < Nodes; k++)
        {
            table[k] = changes[k] / steps[k];
        }

        for (var order = 1; order < Nodes; order++)
        {
            for (var k = 0; k + order < Nodes; k++)
            {
                table[k] += (table[k] - table[k + 1]) * steps[k] / (steps[k + order] - steps[k]);
            }
        }

        return (table[0], Math.Abs(table[0] - table[1]));
    }
}

namespace VIToolkit;

/// <summary>
/// The derivative of a vector function of one number. Each side is sampled on a ladder of steps over many orders of magnitude, and
/// each component takes the steps that suit it.
/// </summary>
internal sealed class Slopes
{
    // No round number, so that the rounding errors of one step do not repeat in the next.
    private const double Ratio = 3.3166247903554;

    /// <param name="function">The function, which returns null where it is undefined. Each side's ladder ends there.</param>
    /// <param name="at">The point.</param>
    /// <param name="rounding">The rounding error that each component is known to have.</param>
    /// <param name="ladder">The shortest step, the longest that could be called local, and the longest of all.</param>
    public Slopes(Func<double, double[]?> function, double at, double[] rounding, (double Shortest, double Scale, double Longest) ladder)
    {
        Values = new double[rounding.Length];
        Errors = new double[rounding.Length];
        var centre = function(at) ?? Vec.Filled(rounding.Length, double.NaN);
        var (left, right) = (Side(-1), Side(1));
        for (var i = 0; i < rounding.Length; i++)
        {
            var (estimate, isKink) = Join(left[i], right[i]);
            (Values[i], Errors[i]) = estimate;
            FirstKink ??= isKink ? i : null;
        }

        OneSidedSlope[] Side(int sign)
        {
            var (steps, samples) = Sample(function, at, sign * ladder.Shortest, ladder.Longest);
            var slopes = new OneSidedSlope[centre.Length];
            var changes = new double[steps.Length];
            for (var i = 0; i < centre.Length; i++)
            {
                for (var k = 0; k < steps.Length; k++)
                {
                    changes[k] = samples[k][i] - centre[i];
                }

                slopes[i] = OneSidedSlope.From(steps, changes, rounding[i], ladder.Scale);
            }

            return slopes;
        }
    }

    /// <summary>The slopes: at a kink the mean of the two sides, and NaN where neither side has one.</summary>
    public double[] Values { get; }

    public double[] Errors { get; }

    /// <summary>The first component whose two sides have different slopes; null if none has.</summary>
    public int? FirstKink { get; }

    private static (double[] Steps, List<double[]> Samples) Sample(
        Func<double, double[]?> function, double at, double first, double longest)
    {
        var steps = new List<double>();
        var samples = new List<double[]>();
        for (var step = first; Math.Abs(step) < longest && function(at + step) is { } sample; step *= Ratio)
        {
            steps.Add(at + step - at);
            samples.Add(sample);
        }

        return ([.. steps], samples);
    }

    private static (Estimate Estimate, bool IsKink) Join(OneSidedSlope left, OneSidedSlope right)
    {
        if (!left.Best.IsKnown || !right.Best.IsKnown)
        {
            return ((left.Best.IsKnown ? left : right).HeedRival().Best, false);
        }

        // A rival on one side alone is the slope beyond a kink nearby.
        if ((left.Rival ?? left.Best).AgreesWith(right.Rival ?? right.Best))
        {
            (left, right) = (left.HeedRival(), right.HeedRival());
        }

        var (better, worse) = left.Best.Error <= right.Best.Error ? (left, right) : (right, left);
        var jump = Math.Abs(left.Best.Value - right.Best.Value);
        if (!left.Best.AgreesWith(right.Best) && jump > 1e-6 * Math.Abs(better.Best.Value))
        {
            return (new((left.Best.Value + right.Best.Value) / 2, jump), true);
        }

        // A side that is merely short or noisy takes nothing from the other, but a rough one may have no slope at all.
        return (worse.IsRough ? better.Best with { Error = Math.Max(jump, worse.Best.Error) } : better.Best, false);
    }
}

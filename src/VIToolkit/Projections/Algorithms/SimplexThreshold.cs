using System.Numerics;
using System.Runtime.CompilerServices;

namespace VIToolkit;

/// <summary>
/// The τ for which the entries max(yᵢ − τ, 0) have a given sum. It is held as Origin + Offset, with the origin at the
/// largest entry, so that a large part common to all entries costs no digits.
/// </summary>
internal readonly record struct SimplexThreshold(double Origin, double Offset)
{
    public bool IsFinite => double.IsFinite(Origin + Offset);

    /// <summary>
    /// Condat's (2016) method. The mean excess of any entries is a lower bound on τ, so one pass that keeps such a bound
    /// discards nearly all of them. The scratch is as long as y.
    /// </summary>
    [MethodImpl(Vec.Hot)]
    public static SimplexThreshold Condat(ReadOnlySpan<double> y, double sum, Span<double> scratch)
    {
        // The bound comes from the last few candidates; those before them wait for the second look.
        var origin = y[0];
        var total = -sum;
        var members = 0.0;
        var bound = double.NegativeInfinity;
        var count = 0;
        for (var i = 0; i < y.Length; i = SkipBelow(y, i, bound))
        {
            for (var end = Math.Min(y.Length, i + 4 * Vector<double>.Count); i < end; i++)
            {
                var value = y[i];
                if (!(value < bound))
                {
                    scratch[count++] = value;
                    total += value - origin;
                    members++;
                    if (total <= members * (value - origin - sum))
                    {
                        (origin, total, members) = (value, -sum, 1);
                    }

                    bound = origin + total / members;
                }
            }
        }

        return double.IsNaN(bound) ? new(double.NaN, double.NaN) : Michelot(scratch[..count], sum, scratch, bound);
    }

    /// <summary>
    /// Michelot's (1986) method: drops the entries below the mean excess until none is left to drop. The scratch may be y.
    /// </summary>
    public static SimplexThreshold Michelot(
        ReadOnlySpan<double> y, double sum, Span<double> scratch, double bound = double.NegativeInfinity)
    {
        var origin = Vec.Max(y);
        if (!double.IsFinite(origin))
        {
            return new(double.NaN, double.NaN);
        }

        var offset = -sum;
        var candidates = Selection.KeepAbove(y, Math.BitDecrement(Math.Min(origin, Math.Max(bound, origin - sum))), scratch);
        Vec.Shift(-origin, candidates, candidates);
        for (var before = int.MaxValue; candidates.Length < before;)
        {
            before = candidates.Length;
            offset = (Vec.Sum(candidates) - sum) / candidates.Length;
            candidates = Selection.KeepAbove(candidates, Math.BitDecrement(offset), candidates);
        }

        return new(origin, offset);
    }

    /// <summary>x = max(y − τ, 0). The spans may be the same.</summary>
    [MethodImpl(Vec.Hot)]
    public void Apply(ReadOnlySpan<double> y, Span<double> x)
    {
        x = x[..y.Length];
        var origin = new Vector<double>(Origin);
        var offset = new Vector<double>(Offset);
        var i = 0;
        for (; i <= y.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vec.Store(Vector.Max(Vec.Load(y, i) - origin - offset, Vector<double>.Zero), x, i);
        }

        for (; i < y.Length; i++)
        {
            x[i] = Math.Max(y[i] - Origin - Offset, 0);
        }
    }

    /// <summary>Passes over whole blocks of entries that are below the bound. NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipBelow(ReadOnlySpan<double> y, int i, double bound)
    {
        var (bounds, width) = (new Vector<double>(bound), Vector<double>.Count);
        while (i <= y.Length - 4 * width && Vector.AllWhereAllBitsSet(
            Vector.LessThan(Vec.Load(y, i), bounds) & Vector.LessThan(Vec.Load(y, i + width), bounds)
            & Vector.LessThan(Vec.Load(y, i + 2 * width), bounds) & Vector.LessThan(Vec.Load(y, i + 3 * width), bounds)))
        {
            i += 4 * width;
        }

        return i;
    }
}

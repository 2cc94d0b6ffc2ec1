namespace VIToolkit;

/// <summary>A number with an estimate of its error.</summary>
internal readonly record struct Estimate(double Value, double Error)
{
    public static Estimate Unknown => new(double.NaN, double.PositiveInfinity);

    public bool IsKnown => double.IsFinite(Error);

    /// <summary>Whether the two errors explain the difference, with a margin since they are only estimates.</summary>
    public bool AgreesWith(Estimate other) => Math.Abs(Value - other.Value) <= 4 * (Error + other.Error);
}

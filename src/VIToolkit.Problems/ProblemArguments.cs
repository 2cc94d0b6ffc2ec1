namespace VIToolkit.Problems;

/// <summary>The parameters after a problem's name. A generator asks for each with its default, which is also how they get listed.</summary>
internal sealed class ProblemArguments(IReadOnlyDictionary<string, string> given)
{
    /// <summary>The most variables of a generated dense problem: its matrix then takes 3.2 GB.</summary>
    public const int LargestDense = 20_000;

    public OrderedDictionary<string, string> Defaults { get; } = new(StringComparer.OrdinalIgnoreCase);

    public int Seed => Get("seed", 1);

    public int Count(string key, int fallback, int least = 1, int most = 20_000_000)
    {
        var count = Get(key, fallback);
        return count >= least && count <= most
            ? count
            : throw new ArgumentException(Invariant($"The parameter {key} must be from {least} to {most}, but is {count}."));
    }

    public double Number(string key, double fallback) => Require.Finite(Get(key, fallback), key);

    public bool Flag(string key, bool fallback) => Get(key, fallback);

    /// <summary>One of some words, the first by default.</summary>
    public string Choice(string key, params string[] choices)
    {
        var choice = Get(key, choices[0]).ToLowerInvariant();
        Defaults[key] = string.Join('|', choices);
        return choices.Contains(choice) ? choice : throw new ArgumentException(Names.Unknown($"value of {key},", choice, choices));
    }

    private T Get<T>(string key, T fallback)
    {
        Defaults[key] = Specification.Format(fallback);
        return given.TryGetValue(key, out var text) ? Specification.Convert<T>(key, text) : fallback;
    }
}

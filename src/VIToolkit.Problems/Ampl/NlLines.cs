namespace VIToolkit.Problems;

/// <summary>The lines of a text .nl file, without their comments, read one after another as fields.</summary>
internal sealed class NlLines(string path, string text) : IDisposable
{
    private readonly IEnumerator<(int Number, ReadOnlyMemory<char> Text)> _lines = TextFile.Lines(text).GetEnumerator();
    private int _number;

    /// <summary>The letter that starts the line; a blank if it starts with a number.</summary>
    public char Key { get; private set; }

    public string[] Fields { get; private set; } = [];

    public bool TryAdvance()
    {
        while (_lines.MoveNext())
        {
            _number = _lines.Current.Number;
            var line = _lines.Current.Text.Span;
            var comment = line.IndexOf('#');
            line = (comment < 0 ? line : line[..comment]).Trim();
            if (!line.IsEmpty)
            {
                Key = char.IsAsciiLetter(line[0]) ? line[0] : ' ';
                Fields = line[(Key == ' ' ? 0 : 1)..].ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
                return true;
            }
        }

        return false;
    }

    public NlLines Advance() => TryAdvance() ? this : throw Fault("The file ends too soon.");

    /// <summary>Moves to a line that must hold only numbers.</summary>
    public NlLines AdvanceToNumbers() => Advance().Key == ' ' ? this : throw Fault($"Expected numbers, but a segment '{Key}' starts here.");

    public double Number(int field)
    {
        if (field >= Fields.Length)
        {
            throw Fault("A number is missing.");
        }

        return TextFile.TryParseNumber(Fields[field], out var value) && !double.IsNaN(value)
            ? value
            : throw Fault($"{TextFile.Quote(Fields[field])} is not a number.");
    }

    public double Finite(int field) =>
        Number(field) is var value && double.IsFinite(value)
            ? value
            : throw Fault($"{TextFile.Quote(Fields[field])} is not a finite number.");

    /// <summary>A whole number from 0 to below the limit.</summary>
    public int Index(int field, int limit)
    {
        var value = Number(field);
        return double.IsInteger(value) && value >= 0 && value < limit
            ? (int)value
            : throw Fault(Invariant($"Expected a whole number from 0 to {limit - 1}, but found {TextFile.Quote(Fields[field])}."));
    }

    /// <summary>A count, which must be below the file's length, as each thing counted takes at least a character.</summary>
    public int Count(int field) => Index(field, text.Length);

    public InputFileException Fault(string cause) => new(path, Math.Max(1, _number), cause);

    public void Dispose() => _lines.Dispose();
}

namespace VIToolkit.Problems;

/// <summary>Reads matrices and vectors from Matrix Market or CSV files, telling the two apart by their content.</summary>
public static class MatrixFile
{
    /// <summary>The most rows or columns that a file may declare.</summary>
    internal const int MaxDimension = 50_000_000;

    /// <summary>Reads a matrix. One in coordinate form stays sparse unless a third of it is filled.</summary>
    /// <exception cref="InputFileException">The file is missing, malformed or ambiguous.</exception>
    public static RealMatrix ReadMatrix(string path)
    {
        var (rows, columns, values, entries) = Parse(path, TextFile.Read(path), allowInfinite: false);
        try
        {
            return values is not null ? RowMajorMatrix.Wrap(rows, columns, values) : CsrMatrix.FromEntries(rows, columns, entries!);
        }
        catch (ArgumentException error)
        {
            throw new InputFileException(path, null, error.Message, error);
        }
    }

    /// <summary>Reads a vector, saved as one row or one column. Entries may be infinite.</summary>
    /// <exception cref="InputFileException">The file is missing, malformed or ambiguous.</exception>
    public static RealVector ReadVector(string path) => ParseVector(path, TextFile.Read(path));

    /// <summary>Writes a matrix in Matrix Market's coordinate form, with every digit.</summary>
    public static void WriteMatrix(string path, RealMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var header = Invariant($"%%MatrixMarket matrix coordinate real general\n{matrix.Rows} {matrix.Columns} {matrix.Values.Length}\n");
        var lines = matrix.Entries().Select(entry => Invariant($"{entry.Row + 1} {entry.Column + 1} {entry.Value:R}\n"));
        AtomicFile.WriteText(path, string.Concat(lines.Prepend(header)));
    }

    /// <summary>Writes a vector as a Matrix Market column, with every digit.</summary>
    public static void WriteVector(string path, RealVector vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        var header = Invariant($"%%MatrixMarket matrix array real general\n{vector.Count} 1\n");
        var lines = vector.Select(value => Invariant($"{value:R}\n"));
        AtomicFile.WriteText(path, string.Concat(lines.Prepend(header)));
    }

    /// <summary>For a file that was read already, as a pipe can be only once.</summary>
    internal static RealVector ParseVector(string path, string text)
    {
        var numbers = Parse(path, text, allowInfinite: true);
        if (Math.Min(numbers.Rows, numbers.Columns) != 1)
        {
            var cause = Invariant($"A vector is one row or one column, but this has {numbers.Rows} rows and {numbers.Columns} columns.");
            var hint = " If its commas are decimal commas, write points; if the first column is an index, leave it out.";
            throw new InputFileException(path, null, numbers.Columns == 2 ? cause + hint : cause);
        }

        return RealVector.Wrap(numbers.ToDense());
    }

    private static Numbers Parse(string path, string text, bool allowInfinite)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputFileException(path, null, "The file is empty.");
        }

        if (MatrixMarketReader.Recognizes(text))
        {
            return new MatrixMarketReader(path, allowInfinite).Read(text);
        }

        if (path.EndsWith(".mtx", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputFileException(
                path, 1, "A Matrix Market file starts with a line such as '%%MatrixMarket matrix coordinate real general'.");
        }

        return new CsvReader(path, allowInfinite).Read(text);
    }
}

namespace VIToolkit.Optimization;

/// <summary>The product AᵀA, without a copy of A.</summary>
internal static class Gram
{
    private const int BlockRows = 256;

    /// <summary>scale·AᵀA, which is sparse if A is.</summary>
    public static RealMatrix Of(RealMatrix a, double scale) => a is CsrMatrix sparse ? Sparse(sparse, scale) : Dense(a, scale);

    /// <summary>Adds a matrix to a dense row-major one of the same shape.</summary>
    public static void AddTo(Span<double> dense, RealMatrix matrix)
    {
        foreach (var (row, column, value) in matrix.Entries())
        {
            dense[row * matrix.Columns + column] += value;
        }
    }

    private static RowMajorMatrix Dense(RealMatrix a, double scale)
    {
        var n = a.Columns;
        var gram = RowMajorMatrix.Allocate(n, n);
        var transposed = new double[n * BlockRows];
        for (var first = 0; first < a.Rows; first += BlockRows)
        {
            var count = Math.Min(BlockRows, a.Rows - first);
            var block = a.Values.Slice(first * n, count * n);
            for (var i = 0; i < count; i++)
            {
                for (var j = 0; j < n; j++)
                {
                    transposed[j * count + i] = block[i * n + j];
                }
            }

            Gemm.Add(n, n, count, scale, transposed, count, block, n, gram, n);
        }

        return RowMajorMatrix.Wrap(n, n, gram);
    }

    private static CsrMatrix Sparse(CsrMatrix a, double scale)
    {
        var columns = a.Transpose();
        var sums = new double[a.Columns];
        var touched = new HashSet<int>();
        List<(int, int, double)> entries = [];
        for (var j = 0; j < a.Columns; j++)
        {
            for (var k = columns.Pattern.RowStarts[j]; k < columns.Pattern.RowStarts[j + 1]; k++)
            {
                var row = columns.Pattern.ColumnIndices[k];
                a.AddRow(row, columns.Values[k], sums);
                foreach (var column in a.Pattern.Row(row))
                {
                    touched.Add(column);
                }
            }

            foreach (var i in touched)
            {
                entries.Add((j, i, scale * sums[i]));
                sums[i] = 0;
            }

            touched.Clear();
        }

        return CsrMatrix.FromEntries(a.Columns, a.Columns, entries);
    }
}

namespace VIToolkit;

/// <summary>
/// The polytope that is left, {d : Ad ≤ s}, in coordinates d about its centre, with the primal variables x of its rows.
/// Near a solution on the boundary it is far thinner than it is wide, so the coordinates are renewed to keep it round.
/// </summary>
internal sealed class LocalizationSet
{
    // So many rows at a time stay in the cache while every column takes its turn.
    private const int StripHeight = 32;

    private readonly Polytope _polytope;
    private readonly double[] _weights = new double[StripHeight];
    private readonly double[] _center;
    private readonly double[] _basis;
    private readonly double[] _column;
    private double[] _rows = [];
    private double[] _slacks = [];
    private double[] _primal = [];
    private double[] _cutPoints = [];

    public LocalizationSet(Polytope polytope)
    {
        _polytope = polytope;
        _center = polytope.Inside;
        Size = polytope.Basis.Count;
        _basis = [.. polytope.Basis.SelectMany(direction => direction)];
        _column = new double[Size];
        foreach (var (normal, slack) in polytope.Faces)
        {
            Reduce(normal, _column);
            Add(_column, slack);
        }
    }

    /// <summary>The number of coordinates.</summary>
    public int Size { get; }

    public int Count { get; private set; }

    public int Cuts => Count - _polytope.Faces.Count;

    public Span<double> Slacks => _slacks.AsSpan(0, Count);

    public Span<double> Primal => _primal.AsSpan(0, Count);

    /// <summary>The direction of one coordinate, in the problem's variables.</summary>
    public ReadOnlySpan<double> Axis(int k) => _basis.AsSpan(k * _center.Length, _center.Length);

    /// <summary>Writes a gradient in the coordinates.</summary>
    public void Reduce(ReadOnlySpan<double> gradient, Span<double> result) => MatVec.Multiply(_basis, gradient, result);

    /// <summary>result = A·d.</summary>
    public void Multiply(ReadOnlySpan<double> d, Span<double> result) => MatVec.Multiply(_rows, d, result[..Count]);

    /// <summary>Writes AᵀS⁻¹XA and AᵀS⁻¹e.</summary>
    public void WriteBarrier(Span<double> hessian, Span<double> gradient)
    {
        hessian.Clear();
        gradient.Clear();
        for (var first = 0; first < Count; first += StripHeight)
        {
            var weights = _weights.AsSpan(0, Math.Min(StripHeight, Count - first));
            var rows = _rows.AsSpan(first * Size, weights.Length * Size);
            for (var j = 0; j < Size; j++)
            {
                for (var i = 0; i < weights.Length; i++)
                {
                    var scaled = rows[i * Size + j] / _slacks[first + i];
                    weights[i] = scaled * _primal[first + i];
                    gradient[j] += scaled;
                }

                MatVec.AddTransposed(rows, 1, weights, hessian.Slice(j * Size, Size));
            }
        }
    }

    /// <summary>Moves the origin of the coordinates. The slacks are the caller's to update.</summary>
    public void Move(double length, ReadOnlySpan<double> d) => MatVec.AddTransposed(_basis, length, d, _center);

    /// <summary>Adds the cut that was made at a point, with its slack at the centre.</summary>
    public void AddCut(ReadOnlySpan<double> point, ReadOnlySpan<double> normal, double slack)
    {
        Grow(ref _cutPoints, (Cuts + 1) * point.Length);
        point.CopyTo(_cutPoints.AsSpan(Cuts * point.Length));
        Add(normal, slack);
    }

    /// <summary>Changes to the coordinates Lᵀd, in which the matrix that was factored becomes the identity.</summary>
    public void ChangeCoordinates(Cholesky factor)
    {
        for (var i = 0; i < Count; i++)
        {
            factor.SolveLower(_rows.AsSpan(i * Size, Size));
        }

        SolveColumns(factor, _basis, _column);
    }

    public void WriteCenter(Span<double> x) => Vec.Clip(_center, _polytope.Constraints.Lower, _polytope.Constraints.Upper, x);

    /// <summary>The mean of the points at which cuts were made, weighted by their primal variables.</summary>
    public void WriteMean(Span<double> x)
    {
        var weights = Primal[^Cuts..];
        x.Clear();
        MatVec.AddTransposed(_cutPoints, 1 / Vec.Sum(weights), weights, x);
        Vec.Clip(x, _polytope.Constraints.Lower, _polytope.Constraints.Upper, x);
    }

    /// <summary>matrix ← L⁻¹·matrix, with a buffer as long as a column.</summary>
    public static void SolveColumns(Cholesky factor, Span<double> matrix, Span<double> column)
    {
        var width = matrix.Length / column.Length;
        for (var j = 0; j < width; j++)
        {
            for (var k = 0; k < column.Length; k++)
            {
                column[k] = matrix[k * width + j];
            }

            factor.SolveLower(column);
            for (var k = 0; k < column.Length; k++)
            {
                matrix[k * width + j] = column[k];
            }
        }
    }

    public static void Grow(ref double[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, 2 * length);
        }
    }

    private void Add(ReadOnlySpan<double> normal, double slack)
    {
        Grow(ref _rows, (Count + 1) * Size);
        Grow(ref _slacks, Count + 1);
        Grow(ref _primal, Count + 1);
        normal.CopyTo(_rows.AsSpan(Count * Size));
        (_slacks[Count], _primal[Count]) = (slack, 1 / slack);
        Count++;
    }
}

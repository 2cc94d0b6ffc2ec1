namespace VIToolkit;

/// <summary>{x : (x − center)ᵀB(x − center) ≤ radius²}, for a symmetric positive definite B.</summary>
public sealed class Ellipsoid : FeasibleSet
{
    private readonly double[] _eigenvalues;
    private readonly RowMajorMatrix? _axes;
    private double[]? _spare;

    /// <summary>Makes the set, with one eigendecomposition of B unless that is diagonal. The centre is the origin by default.</summary>
    public Ellipsoid(RealMatrix matrix, RealVector? center = null, double radius = 1)
        : this(matrix, center, radius, Decompose(matrix))
    {
    }

    /// <summary>Takes B's eigenvalues and eigenvectors on trust; no eigenvectors stand for the coordinate axes.</summary>
    internal Ellipsoid(RealMatrix matrix, RealVector? center, double radius, (double[] Values, RowMajorMatrix? Vectors) eigen)
        : base(matrix.Rows)
    {
        Matrix = matrix;
        Radius = Require.Positive(radius, nameof(radius));
        (_eigenvalues, _axes) = eigen;
        Center = center is null ? RealVector.Constant(Dimension, 0) : Require.Finite(center);
        Require.Length(Center.Count, Dimension, nameof(center));
        var (least, largest) = (_eigenvalues.Min(), _eigenvalues.Max());
        if (!(least > (_axes is null ? 0 : Vec.Epsilon * largest)))
        {
            throw new ArgumentException(
                Invariant($"An ellipsoid's matrix must be positive definite, but its eigenvalues run from {least:G4} to {largest:G4}."));
        }
    }

    /// <summary>The matrix B.</summary>
    public RealMatrix Matrix { get; }

    /// <summary>The centre.</summary>
    public RealVector Center { get; }

    /// <summary>The radius, in the norm of B.</summary>
    public double Radius { get; }

    internal ReadOnlySpan<double> Eigenvalues => _eigenvalues;

    /// <inheritdoc/>
    public override double Violation(ReadOnlySpan<double> x) => Math.Max(0, Math.Sqrt(Math.Max(0, Form(x))) - Radius);

    /// <summary>The minimiser is center − radius·B⁻¹cost/√(costᵀB⁻¹cost).</summary>
    public override LinearMinimizer CreateLinearMinimizer()
    {
        var u = new double[Dimension];
        return (cost, y) =>
        {
            ToAxes(cost, u);
            var (scale, squared) = (Vec.MaxAbs(u), 0.0);
            for (var i = 0; i < u.Length && scale > 0; i++)
            {
                u[i] /= scale * _eigenvalues[i];
                squared += _eigenvalues[i] * u[i] * u[i];
            }

            FromAxes(u, y);
            Vec.AddScaled(Center, squared > 0 ? -Radius / Math.Sqrt(squared) : 0, y, y);
            return Vec.Dot(cost, y);
        };
    }

    /// <summary>Writes a vector's coordinates along the eigenvectors.</summary>
    internal void ToAxes(ReadOnlySpan<double> vector, Span<double> coordinates)
    {
        vector.CopyTo(coordinates);
        _axes?.Multiply(vector, coordinates);
    }

    internal void FromAxes(ReadOnlySpan<double> coordinates, Span<double> vector)
    {
        coordinates.CopyTo(vector);
        _axes?.MultiplyTransposed(coordinates, vector);
    }

    /// <summary>((x − center)ᵀB(x − center) − radius²)/2 ≤ 0.</summary>
    protected override Constraints DescribeConstraints()
    {
        var offset = new double[Dimension];
        Matrix.Multiply(Center, offset);
        Vec.Scale(-1, offset, offset);
        return Constraints.Inequalities(new ConvexFunction(x => (Form(x) - Radius * Radius) / 2, new AffineOperator(Matrix, offset)));
    }

    private double Form(ReadOnlySpan<double> x)
    {
        // The workspace is borrowed, so that threads can share the set and a run allocates it once.
        var work = Interlocked.Exchange(ref _spare, null) ?? new double[2 * Dimension];
        Span<double> difference = work.AsSpan(0, Dimension), image = work.AsSpan(Dimension);
        Vec.Subtract(x, Center, difference);
        Matrix.Multiply(difference, image);
        var form = Vec.Dot(difference, image);
        _spare = work;
        return form;
    }

    private static (double[], RowMajorMatrix?) Decompose(RealMatrix matrix)
    {
        var n = SymmetricMatrix.Require(matrix, "An ellipsoid's matrix").Rows;
        if (matrix.Entries().All(entry => entry.Row == entry.Column || entry.Value == 0))
        {
            return ([.. Enumerable.Range(0, n).Select(i => matrix[i, i])], null);
        }

        var eigen = new SymmetricEigen(n);
        eigen.Decompose(matrix.ToDense().Values);
        return (eigen.Values.ToArray(), new RowMajorMatrix(n, n, eigen.Vectors));
    }
}

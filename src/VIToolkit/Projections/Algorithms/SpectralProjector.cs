namespace VIToolkit;

/// <summary>Projects on a set of symmetric matrices: keeps the eigenvectors of the symmetric part, and projects its eigenvalues.</summary>
internal sealed class SpectralProjector(SpectralSet set, Projector spectrum) : Projector
{
    private readonly BlockEigen _eigen = new(set.Orders);
    private readonly double[] _projected = new double[set.Spectrum.Dimension];
    private readonly double[] _diagonal = new double[set.Spectrum.Dimension];
    private readonly double[] _diagonalChange = new double[set.Spectrum.Dimension];

    public static ProjectionAlgorithm Algorithm { get; } = new(
        "eigenvalues",
        (set, _) => set is SpectralSet,
        (set, registry) => new SpectralProjector((SpectralSet)set, registry.CreateProjector(((SpectralSet)set).Spectrum)))
    {
        Description = "Projects the eigenvalues, and keeps the eigenvectors.",
        Cost = "O(d³) for a d × d matrix",
        Rank = 80,
    };

    public override bool HasDerivative => spectrum.HasDerivative;

    private double[] Work => field ??= new double[set.Dimension];

    public override ProjectionStatus Project(ReadOnlySpan<double> point, Span<double> result)
    {
        if (!_eigen.Decompose(point))
        {
            return Refuse(result);
        }

        var status = spectrum.Project(_eigen.Values, _projected);
        _eigen.Compose(_projected, result);
        return status;
    }

    /// <summary>
    /// In the basis of the eigenvectors, the diagonal follows the derivative of the eigenvalues' projection p, and the entry
    /// (i, j) is scaled by (pᵢ − pⱼ)/(λᵢ − λⱼ) (Lewis and Sendov 2001).
    /// </summary>
    public override void ApplyDerivative(
        ReadOnlySpan<double> point, ReadOnlySpan<double> projection, ReadOnlySpan<double> direction, Span<double> result)
    {
        foreach (var (eigen, entries, values) in _eigen.Blocks)
        {
            SymmetricEigen.Symmetrize(direction[entries], eigen.Order, result[entries]);
            ChangeBasis(eigen, result[entries], toEigenvectors: true);
            for (var i = 0; i < eigen.Order; i++)
            {
                _diagonal[values.Start.Value + i] = result[entries][i * eigen.Order + i];
            }
        }

        spectrum.ApplyDerivative(_eigen.Values, _projected, _diagonal, _diagonalChange);
        foreach (var (eigen, entries, values) in _eigen.Blocks)
        {
            var block = result[entries];
            var (n, first) = (eigen.Order, values.Start.Value);
            for (var i = 0; i < n; i++)
            {
                for (var j = 0; j < n; j++)
                {
                    block[i * n + j] = i == j ? _diagonalChange[first + i] : block[i * n + j] * Slope(first + i, first + j);
                }
            }

            ChangeBasis(eigen, block, toEigenvectors: false);
        }
    }

    /// <summary>Two eigenvalues inside their limits move as one, so their quotient is 1 however close they are.</summary>
    private double Slope(int i, int j)
    {
        if (IsFree(i) && IsFree(j))
        {
            return 1;
        }

        var rise = _projected[i] - _projected[j];
        return rise == 0 ? 0 : Math.Clamp(rise / (_eigen.Values[i] - _eigen.Values[j]), 0, 1);
    }

    private bool IsFree(int i) => _projected[i] > set.Spectrum.Constraints!.Lower[i] && _projected[i] < set.Spectrum.Constraints.Upper[i];

    /// <summary>H ← VHVᵀ or VᵀHV, for a symmetric H and the eigenvectors as rows of V.</summary>
    private void ChangeBasis(SymmetricEigen eigen, Span<double> h, bool toEigenvectors)
    {
        var n = eigen.Order;
        var work = Work.AsSpan(0, n * n);
        for (var side = 0; side < 2; side++)
        {
            // Each side multiplies on the right and transposes.
            work.Clear();
            for (var i = 0; i < n; i++)
            {
                if (toEigenvectors)
                {
                    MatVec.Multiply(eigen.Vectors, h.Slice(i * n, n), work.Slice(i * n, n));
                }
                else
                {
                    MatVec.AddTransposed(eigen.Vectors, 1, h.Slice(i * n, n), work.Slice(i * n, n));
                }
            }

            for (var k = 0; k < h.Length; k++)
            {
                h[k] = work[k % n * n + k / n];
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace VIToolkit.Numerics;

/// <summary>
/// Householder's reduction to tridiagonal form, then the QL iteration with Wilkinson's shift (Golub and Van Loan, §8.3).
/// Eigenvectors are kept as rows, so every inner loop runs along memory.
/// </summary>
internal sealed class TridiagonalQl(int n)
{
    private readonly double[] _coupling = new double[n];
    private readonly double[] _work = new double[n];

    /// <summary>Overwrites a finite symmetric matrix with its eigenvectors, and writes the eigenvalues, rising.</summary>
    public bool Decompose(Span<double> a, Span<double> values, bool withVectors)
    {
        // A power of two brings the entries near 1 without rounding them, so that no square overflows.
        var exponent = Vec.MaxAbs(a) is > 0 and var largest ? Math.Clamp(Math.ILogB(largest), -1000, 1000) : 0;
        Vec.Scale(Math.ScaleB(1, -exponent), a, a);
        Reduce(a, values);
        if (withVectors)
        {
            MultiplyReflections(a);
        }

        var vectors = withVectors ? a : [];
        var isSolved = Diagonalize(values, vectors);
        Sort(values, vectors);
        Vec.Scale(Math.ScaleB(1, exponent), values, values);
        return isSolved;
    }

    /// <summary>Clears the rows from the last up. Row i keeps the u of its reflection I − uuᵀ left of the diagonal.</summary>
    [MethodImpl(Vec.Hot)]
    private void Reduce(Span<double> a, Span<double> diagonal)
    {
        _coupling[n - 1] = 0;
        for (var i = n - 1; i > 0; i--)
        {
            Span<double> u = a.Slice(i * n, i), p = _work.AsSpan(0, i);
            var length = Math.CopySign(Vec.Norm(u), u[^1]);
            diagonal[i] = a[i * n + i];
            if (Vec.Norm(u[..^1]) < 1e-100)
            {
                _coupling[i - 1] = u[^1];
                u.Clear();
                continue;
            }

            (_coupling[i - 1], u[^1]) = (-length, u[^1] + length);
            Vec.Scale(1 / Math.Sqrt(length * u[^1]), u, u);

            // A ← A − upᵀ − puᵀ, with p = Au − ½(uᵀAu)u, on the lower triangle alone.
            for (var j = 0; j < i; j++)
            {
                p[j] = DotAndAdd(a.Slice(j * n, j), u, u[j], p) + a[j * n + j] * u[j];
            }

            Vec.AddScaled(p, -0.5 * Vec.Dot(p, u), u, p);
            for (var j = 0; j < i; j++)
            {
                SubtractTwo(a.Slice(j * n, j + 1), u[j], p, p[j], u);
            }
        }

        diagonal[0] = a[0];
    }

    /// <summary>Replaces the stored reflections by their product, which grows from the top left corner.</summary>
    [MethodImpl(Vec.Hot)]
    private void MultiplyReflections(Span<double> a)
    {
        for (var i = 0; i < n; i++)
        {
            var u = a.Slice(i * n, i);
            for (var j = 0; j < i; j++)
            {
                var row = a.Slice(j * n, i);
                Vec.AddScaled(row, -Vec.Dot(row, u), u, row);
            }

            a.Slice(i * n, n).Clear();
            a[i * n + i] = 1;
        }
    }

    [MethodImpl(Vec.Hot)]
    private bool Diagonalize(Span<double> d, Span<double> vectors)
    {
        var e = _coupling.AsSpan();
        var negligible = 0.5 * Vec.Epsilon * Math.Max(Vec.MaxAbs(d), Vec.MaxAbs(e));
        for (var (first, sweeps) = (0, 0); first < n; sweeps++)
        {
            var last = first;
            while (Math.Abs(e[last]) > negligible)
            {
                last++;
            }

            if (last == first)
            {
                first++;
                continue;
            }

            if (sweeps > 50 * n)
            {
                return false;
            }

            // The shift is the eigenvalue of the leading 2 × 2 block nearer to d[first]; its bulge is chased up from the end.
            var half = (d[first + 1] - d[first]) / 2;
            var shift = d[first] - e[first] * e[first] / (half + Math.CopySign(Math.Sqrt(half * half + e[first] * e[first]), half));
            var (pivot, bulge) = (d[last] - shift, e[last - 1]);
            e[last] = 0;
            for (var i = last - 1; i >= first; i--)
            {
                var radius = Math.Sqrt(pivot * pivot + bulge * bulge);
                var (c, s) = radius > 1e-150 ? (pivot / radius, bulge / radius) : (1, 0);
                e[i + 1] = i + 1 < last ? c * pivot + s * bulge : 0;
                var mixed = s * (d[i] - d[i + 1]) + 2 * c * e[i];
                (d[i], d[i + 1], e[i]) = (d[i] - s * mixed, d[i + 1] + s * mixed, c * mixed - e[i]);
                if (i > first)
                {
                    (pivot, bulge, e[i - 1]) = (e[i], s * e[i - 1], c * e[i - 1]);
                }

                if (!vectors.IsEmpty)
                {
                    Vec.Rotate(vectors.Slice((i + 1) * n, n), vectors.Slice(i * n, n), c, s);
                }
            }
        }

        return true;
    }

    private void Sort(Span<double> values, Span<double> vectors)
    {
        for (var i = 0; i < n; i++)
        {
            var least = i;
            for (var k = i + 1; k < n; k++)
            {
                least = values[k] < values[least] ? k : least;
            }

            (values[i], values[least]) = (values[least], values[i]);
            if (least != i && !vectors.IsEmpty)
            {
                Vec.Swap(vectors.Slice(i * n, n), vectors.Slice(least * n, n));
            }
        }
    }

    /// <summary>Returns row·u, and adds scale·row to p.</summary>
    [MethodImpl(Vec.Hot)]
    private static double DotAndAdd(ReadOnlySpan<double> row, ReadOnlySpan<double> u, double scale, Span<double> p)
    {
        var (sums, scales, k) = (Vector<double>.Zero, new Vector<double>(scale), 0);
        for (; k <= row.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            sums += Vec.Load(row, k) * Vec.Load(u, k);
            Vec.Store(Vector.MultiplyAddEstimate(Vec.Load(row, k), scales, Vec.Load(p, k)), p, k);
        }

        var sum = Vector.Sum(sums);
        for (; k < row.Length; k++)
        {
            (sum, p[k]) = (sum + row[k] * u[k], p[k] + scale * row[k]);
        }

        return sum;
    }

    /// <summary>row −= a·x + b·y.</summary>
    [MethodImpl(Vec.Hot)]
    private static void SubtractTwo(Span<double> row, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y)
    {
        var k = 0;
        for (; k <= row.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            Vec.Store(Vec.Load(row, k) - (a * Vec.Load(x, k) + b * Vec.Load(y, k)), row, k);
        }

        for (; k < row.Length; k++)
        {
            row[k] -= a * x[k] + b * y[k];
        }
    }
}

using VIToolkit.Quadratic;

namespace VIToolkit;

/// <summary>
/// An affine VI on a polyhedron as the problem y ≥ 0, w = My + q ≥ 0, y·w = 0. Each variable is measured from a bound, or
/// split in two if it has none; rows and second bounds follow, with their multipliers. M is monotone if F is.
/// </summary>
internal sealed class StandardLcp
{
    private readonly double[] _origin;
    private readonly (int Variable, int Sign)[] _parts;

    public StandardLcp(Run run)
    {
        var linear = run.Problem.Set.Constraints!.Linear;
        var sides = Sides(linear);
        _origin = [.. linear.Lower.Zip(linear.Upper, (low, high) => double.IsFinite(low) ? low : double.IsFinite(high) ? high : 0)];
        _parts = Parts(linear);
        Size = _parts.Length + sides.Length;
        (M, Q) = (RowMajorMatrix.Allocate(Size, Size), new double[Size]);

        var (jacobian, f, normal) = (new Jacobian(run), run.NewVector(), run.NewVector());
        run.Evaluate(_origin, f);
        jacobian.Update(_origin, f);
        foreach (var (i, (row, rowSign)) in _parts.Index())
        {
            Q[i] = rowSign * f[row];
            foreach (var (j, (column, sign)) in _parts.Index())
            {
                M[i * Size + j] = rowSign * sign * jacobian.Matrix[row, column];
            }
        }

        // The constraints are given F's size, so that one tolerance serves every pivot.
        var stiffness = Magnitude.Or(Vec.MaxAbs(M), Magnitude.Or(Vec.MaxAbs(Q), 1));
        foreach (var (k, (index, side)) in sides.Index())
        {
            var (i, weight) = (Variables + k, side * stiffness / Magnitude.Or(linear.Norm(index), 1));
            linear.WriteNormal(index, weight, normal);
            Q[i] = weight * ((side > 0 ? linear.Limits(index).Upper : linear.Limits(index).Lower) - linear.Dot(index, _origin));
            foreach (var (j, (column, sign)) in _parts.Index())
            {
                (M[j * Size + i], M[i * Size + j]) = (sign * normal[column], -sign * normal[column]);
            }
        }
    }

    public int Size { get; }

    /// <summary>How many of the first entries of y stand for x; the rest are multipliers.</summary>
    public int Variables => _parts.Length;

    public double[] M { get; }

    public double[] Q { get; }

    public static int SizeOf(Constraints constraints) => Parts(constraints.Linear).Length + Sides(constraints.Linear).Length;

    public ReadOnlySpan<double> Row(int i) => M.AsSpan(i * Size, Size);

    public void WritePoint(ReadOnlySpan<double> y, Span<double> x)
    {
        _origin.CopyTo(x);
        for (var i = 0; i < _parts.Length; i++)
        {
            x[_parts[i].Variable] += _parts[i].Sign * y[i];
        }
    }

    /// <summary>Farkas's proof that no y ≥ 0 has My + q ≥ 0: a v ≥ 0 with Mᵀv ≤ 0 and q·v &lt; 0. Null if there is none.</summary>
    public RealVector? ProveInfeasible()
    {
        var matrix = RowMajorMatrix.Wrap(Size, Size, M);
        var (zeros, unbounded) = (new double[Size], Vec.Filled(Size, double.PositiveInfinity));
        double[] negated = [.. Q.Select(value => -value)];
        var solver = new GoldfarbIdnani(new LinearConstraints(zeros, unbounded, matrix.ToSparse(), negated, unbounded));
        if (solver.Solve(zeros, new double[Size]) != QuadraticStatus.Infeasible)
        {
            return null;
        }

        // The claim is checked here, entry by entry, against the rounding of its own sums.
        var v = Array.ConvertAll(solver.Multipliers[..Size].ToArray(), weight => Math.Max(0, -weight));
        var negligible = 1e-14 * Vec.MaxAbs(v);
        v = [.. v.Select(weight => weight < negligible ? 0 : weight)];
        bool IsBelow(Func<int, double> entry, double margin) =>
            v.Select((w, i) => w * entry(i)).Sum() <= margin * v.Select((w, i) => Math.Abs(w * entry(i))).Sum();
        var isProof = Vec.Dot(Q, v) < 0 && IsBelow(i => Q[i], -1e-10)
            && Enumerable.Range(0, Size).All(j => IsBelow(i => M[i * Size + j], 1e-14));
        return isProof ? RealVector.Wrap(v) : null;
    }

    private static (int, int)[] Parts(LinearConstraints linear) =>
    [
        .. Enumerable.Range(0, linear.Dimension).SelectMany<int, (int, int)>(j =>
            double.IsFinite(linear.Lower[j]) ? [(j, 1)] : double.IsFinite(linear.Upper[j]) ? [(j, -1)] : [(j, 1), (j, -1)]),
    ];

    /// <summary>The constraints that remain, each with +1 for its upper limit or −1 for its lower one.</summary>
    private static (int, int)[] Sides(LinearConstraints linear)
    {
        bool HasLower(int k) => double.IsFinite(linear.Limits(k).Lower);
        bool HasUpper(int k) => double.IsFinite(linear.Limits(k).Upper);
        return
        [
            .. Enumerable.Range(0, linear.Count).Where(k => HasUpper(k) && (k < linear.Rows.Rows || HasLower(k))).Select(k => (k, 1)),
            .. Enumerable.Range(0, linear.Rows.Rows).Where(HasLower).Select(k => (k, -1)),
        ];
    }
}

using VIToolkit.Quadratic;

namespace VIToolkit;

/// <summary>
/// Projects on a convex set cut by one row, lower ≤ a·x ≤ upper, given an exact projection P on the set. The answer is
/// P(z − μa) for the μ nearest zero that makes it meet the row, and a·P(z − μa) falls as μ grows.
/// </summary>
internal sealed class HalfspaceCutProjector : CutProjector
{
    // The certificate comes from a dense QP solver.
    private const int LargestCertified = 2000;

    private readonly FeasibleSet _whole;
    private readonly Func<double, double> _excess;
    private readonly double[] _normal;
    private readonly double[] _point;
    private readonly double _length;
    private readonly (double Lower, double Upper) _limits;
    private int _side;

    private HalfspaceCutProjector(FeasibleSet whole, (FeasibleSet Set, LinearConstraints Cut) parts, ProjectionRegistry registry)
        : base(registry.CreateProjector(parts.Set), whole.Dimension)
    {
        var (set, cut) = parts;
        _whole = whole;
        _excess = Excess;
        _normal = cut.DenseRow(0);
        _limits = cut.Limits(0);
        _point = new double[whole.Dimension];
        _length = Vec.Norm(_normal);
        var minimizer = set.CreateLinearMinimizer();
        MissesSet = Misses(minimizer, 1, _limits.Upper) || Misses(minimizer, -1, -_limits.Lower);
    }

    public static ProjectionAlgorithm Algorithm { get; } = new(
        "halfspace-search",
        (set, registry) => Split(set) is { Set.IsConvex: true } parts && registry.CanProjectExactly(parts.Set),
        (set, registry) => new HalfspaceCutProjector(set, Split(set)!.Value, registry))
    {
        Description = "Searches for the multiplier of a halfspace or hyperplane, projecting on the other set.",
        Cost = "about 10 projections on the other set",
        Rank = 60,
    };

    public override RealVector? EmptinessCertificate
    {
        get
        {
            if (!MissesSet || _whole.Constraints is not { IsLinear: true, Dimension: <= LargestCertified } constraints)
            {
                return null;
            }

            var general = new ActiveSetProjector(constraints.Linear);
            general.Project(new double[_point.Length], new double[_point.Length]);
            return general.EmptinessCertificate;
        }
    }

    public override ProjectionStatus Project(ReadOnlySpan<double> point, Span<double> result)
    {
        point.CopyTo(_point);
        _side = 1;
        var (excess, multiplier) = (Excess(0), 0.0);
        if (excess <= 0)
        {
            _side = -1;
            excess = Violation();
        }

        if (excess > 0 && !MissesSet)
        {
            multiplier = RootSearch.Decreasing(_excess, excess, excess / _length / _length);
        }

        _side = excess > 0 || _limits.Lower == _limits.Upper ? _side : 0;
        return Conclude(hasFailed: double.IsNaN(multiplier + excess), result);
    }

    public override void ApplyDerivative(
        ReadOnlySpan<double> point, ReadOnlySpan<double> projection, ReadOnlySpan<double> direction, Span<double> result)
    {
        // With D the inner derivative, a binding cut gives D − Da(Da)ᵀ/(aᵀDa).
        Inner.ApplyDerivative(Shifted, projection, direction, result);
        if (_side != 0)
        {
            Inner.ApplyDerivative(Shifted, projection, _normal, _point);
            var curvature = Vec.Dot(_normal, _point);
            Vec.AddScaled(result, curvature > 1e-14 * _length * _length ? -Vec.Dot(_normal, result) / curvature : 0, _point, result);
        }
    }

    private static (FeasibleSet Set, LinearConstraints Cut)? Split(FeasibleSet set) => set switch
    {
        Intersection { Parts: [var other, var cut] } when AsRow(cut) is { } row => (other, row),
        Intersection { Parts: [var cut, var other] } when AsRow(cut) is { } row => (other, row),
        _ => null,
    };

    private static LinearConstraints? AsRow(FeasibleSet set) =>
        set is Polyhedron { Constraints: { Matrix.Rows: 1, Linear: var linear } } && !linear.HasBounds() ? linear : null;

    private double Excess(double multiplier)
    {
        Vec.AddScaled(_point, -_side * multiplier, _normal, Shifted);
        return TryProject(multiplier) ? Violation() : double.NaN;
    }

    /// <summary>By how far the last projection passes the limit on the current side; zero if by rounding only.</summary>
    private double Violation()
    {
        var excess = _side * (Vec.Dot(_normal, Projection) - (_side > 0 ? _limits.Upper : _limits.Lower));
        return Math.Abs(excess) <= 4 * Vec.Epsilon * _length * Vec.Norm(Projection) ? 0 : excess;
    }

    private bool Misses(LinearMinimizer? minimizer, int side, double limit)
    {
        if (_length == 0)
        {
            return limit < 0;
        }

        if (minimizer is null || !double.IsFinite(limit))
        {
            return false;
        }

        Vec.Scale(side, _normal, Shifted);
        var least = minimizer(Shifted, Projection);
        return least > limit + 16 * Vec.Epsilon * _length * Vec.Norm(Projection);
    }
}

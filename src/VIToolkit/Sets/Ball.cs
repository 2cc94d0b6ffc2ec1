namespace VIToolkit;

/// <summary>{x : ‖x − center‖₂ ≤ radius}.</summary>
public sealed class Ball(RealVector center, double radius) : FeasibleSet(Require.Finite(center).Count)
{
    /// <summary>A ball about the origin.</summary>
    public Ball(int dimension, double radius)
        : this(RealVector.Constant(Require.AtLeast(dimension, 1, nameof(dimension)), 0), radius)
    {
    }

    /// <summary>The centre.</summary>
    public RealVector Center { get; } = center;

    /// <summary>The radius.</summary>
    public double Radius { get; } = Require.NonNegative(radius, nameof(radius));

    /// <inheritdoc/>
    public override double Violation(ReadOnlySpan<double> x) => Math.Max(0, Vec.Distance(x, Center) - Radius);

    /// <inheritdoc/>
    public override LinearMinimizer CreateLinearMinimizer() => (cost, y) =>
    {
        var length = Vec.Norm(cost);
        Vec.AddScaled(Center, length > 0 ? -Radius / length : 0, cost, y);
        return Vec.Dot(cost, y);
    };

    /// <summary>(‖x − center‖² − radius²)/(2·radius) ≤ 0, whose gradient has length 1 on the sphere.</summary>
    protected override Constraints DescribeConstraints() => Radius == 0 ? Constraints.Bounds(Center, Center) : Constraints.Inequalities(
        new ConvexFunction(
            x => (Vec.DistanceSquared(x, Center) - Radius * Radius) / (2 * Radius),
            new AffineOperator(CsrMatrix.Identity(Dimension, 1 / Radius), [.. Center.Select(c => -c / Radius)])));
}

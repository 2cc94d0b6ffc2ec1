namespace VIToolkit;

/// <summary>
/// Projects on a convex set within a ball, given an exact projection P on the set. The answer is P(c + (z − c)/(1 + μ)) for
/// the least μ ≥ 0 that brings it into the ball about c, and its distance from c falls as μ grows.
/// </summary>
internal sealed class BallCutProjector : CutProjector
{
    private readonly Ball _ball;
    private readonly Func<double, double> _excess;
    private readonly double[] _offset;
    private readonly double[] _work;
    private readonly double _rounding;
    private double _multiplier;

    private BallCutProjector((FeasibleSet Set, Ball Ball) parts, ProjectionRegistry registry)
        : base(registry.CreateProjector(parts.Set), parts.Ball.Dimension)
    {
        var n = parts.Ball.Dimension;
        _ball = parts.Ball;
        _excess = Excess;
        _offset = new double[n];
        _work = new double[n];
        _rounding = 2 * Vec.Epsilon * (Vec.Norm(_ball.Center) + _ball.Radius);
        var gap = Excess(0);
        MissesSet = gap > 16 * _rounding;

        // A ball that only touches the set may miss it by rounding.
        _rounding += gap > 0 ? gap : 0;
    }

    public static ProjectionAlgorithm Algorithm { get; } = new(
        "ball-search",
        (set, registry) => Split(set) is { Set.IsConvex: true } parts && registry.CanProjectExactly(parts.Set),
        (set, registry) => new BallCutProjector(Split(set)!.Value, registry))
    {
        Description = "Searches for the ball's multiplier, projecting on the other set.",
        Cost = "about 10 projections on the other set",
        Rank = 61,
    };

    public override ProjectionStatus Project(ReadOnlySpan<double> point, Span<double> result)
    {
        Vec.Subtract(point, _ball.Center, _offset);
        var excess = Excess(0);
        var guess = Math.Max(excess, Vec.Norm(_offset) - _ball.Radius) / _ball.Radius;
        _multiplier = excess > 0 && !MissesSet ? RootSearch.Decreasing(_excess, excess, guess) : 0;
        return Conclude(hasFailed: double.IsNaN(_multiplier + excess), result);
    }

    public override void ApplyDerivative(
        ReadOnlySpan<double> point, ReadOnlySpan<double> projection, ReadOnlySpan<double> direction, Span<double> result)
    {
        // With D the inner derivative, μ changes so that the result stays at right angles to x − c.
        Inner.ApplyDerivative(Shifted, projection, direction, result);
        if (_multiplier > 0)
        {
            Inner.ApplyDerivative(Shifted, projection, _offset, _work);
            var rate = Vec.DotDifference(_work, projection, _ball.Center);
            var isFlat = !(rate > 1e-14 * _ball.Radius * Vec.Norm(_offset));
            var change = isFlat ? 0 : -Vec.DotDifference(result, projection, _ball.Center) / rate;
            Vec.AddScaled(result, change, _work, result);
            Vec.Scale(1 / (1 + _multiplier), result, result);
        }
    }

    /// <summary>
    /// The other set may be an intersection that takes a search itself. A third level would cost more than splitting does.
    /// </summary>
    private static (FeasibleSet Set, Ball Ball)? Split(FeasibleSet set)
    {
        if (set is not Intersection { Parts: { Count: 2 or 3 } parts })
        {
            return null;
        }

        var index = parts.ToList().FindLastIndex(part => part is Ball { Radius: > 0 });
        return index < 0 ? null : (new Intersection([.. parts.Where((_, k) => k != index)]), (Ball)parts[index]);
    }

    private double Excess(double multiplier)
    {
        Vec.AddScaled(_ball.Center, 1 / (1 + multiplier), _offset, Shifted);
        if (!TryProject(multiplier))
        {
            return double.NaN;
        }

        var excess = Vec.Distance(Projection, _ball.Center) - _ball.Radius;
        return Math.Abs(excess) <= _rounding ? 0 : excess;
    }
}

namespace VIToolkit;

/// <summary>
/// Projects on a convex set within a ball, given an exact projection P on the set. The answer is P(c + (z − c)/(1 + μ)) for
/// the least μ ≥ 0 that brings it into the ball about c, and its distance from c falls as μ grows.
/// </summary>
internal sealed class BallCutProjector : Projector
{
    private readonly Ball _ball;
    private readonly Projector _inner;
    private readonly Func<double, double> _excess;
    private readonly double[] _offset;
    private readonly double[] _shifted;
    private readonly double[] _projection;
    private readonly double[] _work;
    private readonly double _rounding;
    private readonly bool _missesSet;
    private ProjectionStatus _status;
    private double _multiplier;

    private BallCutProjector((FeasibleSet Set, Ball Ball) parts, ProjectionRegistry registry)
    {
        var n = parts.Ball.Dimension;
        _ball = parts.Ball;
        _inner = registry.CreateProjector(parts.Set);
        _excess = Excess;
        _offset = new double[n];
        _shifted = new double[n];
        _projection = new double[n];
        _work = new double[n];
        _rounding = 2 * Vec.Epsilon * (Vec.Norm(_ball.Center) + _ball.Radius);
        var gap = Excess(0);
        _missesSet = gap > 16 * _rounding;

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

    public override bool HasDerivative => _inner.HasDerivative;

    public override ProjectionStatus Project(ReadOnlySpan<double> point, Span<double> result)
    {
        Vec.Subtract(point, _ball.Center, _offset);
        var excess = Excess(0);
        var guess = Math.Max(excess, Vec.Norm(_offset) - _ball.Radius) / _ball.Radius;
        _multiplier = excess > 0 && !_missesSet ? RootSearch.Decreasing(_excess, excess, guess) : 0;
        _projection.CopyTo(result);
        if (_missesSet)
        {
            return ProjectionStatus.Empty;
        }

        return double.IsNaN(_multiplier + excess) ? Worse(_status, ProjectionStatus.LimitReached) : _status;
    }

    public override void ApplyDerivative(
        ReadOnlySpan<double> point, ReadOnlySpan<double> projection, ReadOnlySpan<double> direction, Span<double> result)
    {
        // With D the inner derivative, μ changes so that the result stays at right angles to x − c.
        _inner.ApplyDerivative(_shifted, projection, direction, result);
        if (_multiplier > 0)
        {
            _inner.ApplyDerivative(_shifted, projection, _offset, _work);
            var rate = Vec.DotDifference(_work, projection, _ball.Center);
            var isFlat = !(rate > 1e-14 * _ball.Radius * Vec.Norm(_offset));
            var change = isFlat ? 0 : -Vec.DotDifference(result, projection, _ball.Center) / rate;
            Vec.AddScaled(result, change, _work, result);
            Vec.Scale(1 / (1 + _multiplier), result, result);
        }
    }

    internal override void InterruptWhen(Func<bool> condition)
    {
        base.InterruptWhen(condition);
        _inner.InterruptWhen(condition);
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
        Vec.AddScaled(_ball.Center, 1 / (1 + multiplier), _offset, _shifted);
        _status = multiplier > 0 && IsInterrupted ? ProjectionStatus.LimitReached : _inner.Project(_shifted, _projection);
        if (_status != ProjectionStatus.Converged)
        {
            return double.NaN;
        }

        var excess = Vec.Distance(_projection, _ball.Center) - _ball.Radius;
        return Math.Abs(excess) <= _rounding ? 0 : excess;
    }
}

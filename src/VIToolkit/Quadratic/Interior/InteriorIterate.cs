namespace VIToolkit.Quadratic;

/// <summary>
/// A point of an interior-point method for Px + q + Aᵀy = 0 with l ≤ Ax ≤ u, and its residuals. An equality's y is free; an
/// inequality's is the signed sum of its sides' forces.
/// </summary>
internal sealed class InteriorIterate(ScaledProgram program)
{
    private readonly KktMeter _meter = new(program);
    private double _ySize;

    public double[] X { get; } = new double[program.Variables];

    public double[] Y { get; } = new double[program.Rows];

    public Side[] Sides { get; } =
    [
        .. Enumerable.Range(0, program.Rows).Where(i => !program.IsEquality(i))
            .SelectMany(i => new Side[] { new(i, 1, program.Upper[i]), new(i, -1, program.Lower[i]) })
            .Where(side => double.IsFinite(side.Limit)),
    ];

    public double[] Ax => _meter.Ax;

    /// <summary>Px + q + Aᵀy.</summary>
    public ReadOnlySpan<double> Imbalance => _meter.Imbalance;

    /// <summary>The largest relative error in the optimality conditions.</summary>
    public double Error { get; private set; }

    /// <summary>The size of x, never zero.</summary>
    public double XSize { get; private set; }

    /// <summary>The size of the forces over that of x, which converts between their units.</summary>
    public double Stiffness => _ySize / XSize;

    /// <summary>Takes X and Y as they are, and gives all sides the same product s·w, with slacks that are positive and not small.</summary>
    /// <param name="length">The least size to assume for x.</param>
    /// <param name="stiffness">The <see cref="Stiffness"/> to assume if there are no forces.</param>
    public void Centre(double length, double stiffness)
    {
        XSize = Magnitude.Or(Math.Max(Vec.MaxAbs(X), length), 1);
        _ySize = Magnitude.Or(Math.Max(Vec.MaxAbs(Y), Vec.MaxAbs(program.Q)), stiffness * XSize);

        program.A.Multiply(X, Ax);
        var leastSlack = Sides.Select(side => -1.5 * side.Room(Ax)).Append(0.1 * XSize).Max();
        foreach (ref var side in Sides.AsSpan())
        {
            side.Slack = Math.Max(side.Room(Ax), leastSlack);
            side.Force = _ySize * leastSlack / side.Slack;
        }

        Measure();
    }

    /// <summary>Goes part of the way along a step in (x, y) and the sides' own steps.</summary>
    public void Move(double length, ReadOnlySpan<double> step)
    {
        Vec.AddScaled(X, length, step, X);
        Vec.AddScaled(Y, length, step[X.Length..], Y);
        foreach (ref var side in Sides.AsSpan())
        {
            side.Slack += length * side.SlackStep;
            side.Force += length * side.ForceStep;
        }

        Measure();
    }

    /// <summary>The length at which the first slack or force would reach zero.</summary>
    public double LongestStep()
    {
        var fastest = 0.0;
        foreach (ref var side in Sides.AsSpan())
        {
            fastest = Math.Max(fastest, Math.Max(-side.SlackStep / side.Slack, -side.ForceStep / side.Force));
        }

        return 1 / fastest;
    }

    /// <summary>μ, the mean of s·w, after a step of some length.</summary>
    public double MeanProduct(double length)
    {
        var sum = 0.0;
        foreach (ref var side in Sides.AsSpan())
        {
            sum += side.ProductAfter(length);
        }

        return sum / Math.Max(1, Sides.Length);
    }

    /// <summary>Writes y with zeros on the rows that have more slack than force, which is the guess at the active rows.</summary>
    public void WriteActiveMultipliers(Span<double> y) => SumForces(y, leastWeight: Stiffness);

    private void SumForces(Span<double> y, double leastWeight)
    {
        for (var i = 0; i < y.Length; i++)
        {
            y[i] = program.IsEquality(i) ? Y[i] : 0;
        }

        foreach (ref var side in Sides.AsSpan())
        {
            y[side.Row] += side.Weight >= leastWeight ? side.Sign * side.Force : 0;
        }
    }

    private void Measure()
    {
        SumForces(Y, leastWeight: 0);
        _meter.Measure(X, Y);

        // The sizes follow the point down only by degrees, since it may pass near the origin.
        XSize = Math.Max(Vec.MaxAbs(X), 0.1 * XSize);
        _ySize = Math.Max(_meter.DualSize, 0.1 * _ySize);

        var violation = Math.Max(Vec.MaxDifference(program.Lower, Ax), Vec.MaxDifference(Ax, program.Upper));
        Error = Math.Max(violation / XSize, Vec.MaxAbs(Imbalance) / Math.Max(_ySize, program.HessianSize * XSize));
        foreach (ref var side in Sides.AsSpan())
        {
            side.Residual = side.Room(Ax) - side.Slack;
            Error = Math.Max(Error, Math.Min(side.Room(Ax) / XSize, side.Force / _ySize));
        }
    }
}

namespace VIToolkit;

/// <summary>The normal map, for any set with a projection and any convex term: u = (x, z) and G = (x − P(z), Φ(z)).</summary>
internal sealed class NormalMapEquation : SolutionEquation
{
    private readonly NormalMap _map;
    private readonly int _n;

    public NormalMapEquation(VariationalInequality problem, RealVector x)
    {
        var run = RunAt(problem, x);
        _n = problem.Dimension;
        _map = new NormalMap(run);
        _map.Rescale();
        Point = [.. _map.X.X, .. _map.Z];

        // A projection mixes the components, and so their errors.
        Rounding = Vec.Filled(2 * _n, (run.Map!.IsExact ? 4 : 100) * Vec.Epsilon * Vec.Norm(Point));

        var probe = new SeededRandom(1).Normals(_n);
        var response = new double[_n];
        IsRegular = _map.Solve(probe, 0, 1e-8, response) < 1e-6 && Vec.Norm(response) < 1e6 * Vec.Norm(probe);
    }

    public override double[] Point { get; }

    public override double[] Rounding { get; }

    public override bool IsRegular { get; }

    public override Func<double[], double[]?>? For(VariationalInequality problem) =>
        problem.CreateProximalMap() is { } proximal ? u => Evaluate(proximal, problem.Operator, u) : null;

    public override double[] Solve(double[] target)
    {
        var dz = new double[_n];
        var dx = new double[_n];
        if (!Vec.IsFinite(target))
        {
            return Vec.Filled(2 * _n, double.NaN);
        }

        _map.Solve(target.AsSpan(_n), IsRegular ? 0 : 1e-7, 1e-12, dz);
        _map.ApplyProjectionDerivative(dz, dx);
        Vec.Add(dx, target.AsSpan(0, _n), dx);
        return [.. dx, .. dz];
    }

    /// <summary>Such a constraint is a kink of the projection.</summary>
    public override bool HasIdleConstraint(double[] uncertainty, int? kink) => kink < _n;

    public override double[]? Multipliers(double[] change) => null;

    private double[]? Evaluate(ProximalMap proximal, IOperator map, double[] u)
    {
        var z = u[_n..];
        var projection = new double[_n];
        var f = new double[_n];
        proximal.Tolerance = 1e-14;
        if (proximal.Apply(z, _map.Alpha, projection) != ProjectionStatus.Converged)
        {
            return null;
        }

        map.Evaluate(projection, f);
        return [.. projection.Select((p, i) => u[i] - p), .. projection.Select((p, i) => z[i] - p + _map.Alpha * f[i])];
    }
}

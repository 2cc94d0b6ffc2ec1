namespace VIToolkit;

/// <summary>
/// Looks next to a point for proof that a function is not convex on a convex set: two points of the set between which its slope falls.
/// </summary>
/// <param name="gradient">The function's gradient.</param>
/// <param name="projector">The projection on the set.</param>
/// <param name="x">The point, which is in the set.</param>
/// <param name="noise">The rounding error of the gradient, beyond that of its own size.</param>
internal sealed class ConvexityProbe(Func<double[], double[]> gradient, Projector projector, double[] x, double noise)
{
    private readonly double[] _atX = gradient(x);

    public bool CurvesDownward()
    {
        var neighbours = Neighbours().ToList();
        var count = neighbours.Count;
        if (count == 0)
        {
            return false;
        }

        // The Hessian in the basis of the moves to the neighbours, which span the set's own directions.
        var curvatures = RowMajorMatrix.Allocate(count, count);
        for (var k = 0; k < curvatures.Length; k++)
        {
            curvatures[k] = Vec.DotDifference(neighbours[k / count].Move, neighbours[k % count].Gradient, _atX);
        }

        var eigen = new SymmetricEigen(count);
        return eigen.Decompose(curvatures) && FallsAlong([.. neighbours.Select(neighbour => neighbour.Move)], eigen.Vectors[..count]);
    }

    /// <summary>The projections of a short step each way along each axis, where the gradient is finite.</summary>
    private IEnumerable<(double[] Move, double[] Gradient)> Neighbours()
    {
        for (var k = 0; k < 2 * x.Length; k++)
        {
            var (stepped, point) = (x.ToArray(), new double[x.Length]);
            stepped[k / 2] += (k % 2 == 0 ? 1e-3 : -1e-3) * Math.Max(Math.Abs(x[k / 2]), 1);
            if (projector.Project(stepped, point) == ProjectionStatus.Converged && gradient(point) is var slopes && Vec.IsFinite(slopes))
            {
                Vec.Subtract(point, x, point);
                yield return (point, slopes);
            }
        }
    }

    /// <summary>The positive weights lead to one point of the set and the negative ones to another, each by a convex combination.</summary>
    private bool FallsAlong(double[][] moves, ReadOnlySpan<double> weights)
    {
        var (ahead, behind) = (x.ToArray(), x.ToArray());
        var total = weights.ToArray().Sum(Math.Abs);
        for (var k = 0; k < moves.Length; k++)
        {
            var end = weights[k] > 0 ? ahead : behind;
            Vec.AddScaled(end, Math.Abs(weights[k]) / total, moves[k], end);
        }

        var (atAhead, atBehind) = (gradient(ahead), gradient(behind));
        var rise = Vec.DotDifference(atAhead, ahead, behind) - Vec.DotDifference(atBehind, ahead, behind);
        var length = Vec.Distance(ahead, behind);

        // Points that differ only by the projection's error may differ in a direction that the set does not have.
        return length > 1e-7 * (1 + Vec.Norm(x)) && rise < -(noise + 1e-12 * (Vec.Norm(atAhead) + Vec.Norm(atBehind))) * length;
    }
}

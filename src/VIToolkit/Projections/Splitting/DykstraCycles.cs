namespace VIToolkit;

/// <summary>
/// Dykstra splitting (Pang 2021, Algorithm 2.1) for the minimiser of step·Σhᵢ(x) + ½‖x − centre‖². It is block ascent on the
/// dual variables zᵢ, with x = centre − Σzᵢ throughout.
/// </summary>
internal sealed class DykstraCycles(SplittingBlock[] blocks, int dimension, DykstraAcceleration acceleration)
{
    private const int LargestBundle = 100;

    private readonly double[] _centre = new double[dimension];
    private readonly double[] _x = new double[dimension];
    private readonly double[] _target = new double[dimension];
    private readonly double[] _extraDual = new double[dimension];
    private readonly double[] _extraPoint = new double[dimension];
    private readonly double[] _probe = new double[dimension];
    private readonly double[] _outward = new double[dimension];
    private readonly CutBundle _bundle = new(acceleration == DykstraAcceleration.None ? 0 : dimension);
    private double _step = 1;
    private int _last;

    public SplittingBlock[] Blocks => blocks;

    /// <summary>The blocks to visit in a cycle, given its number from 0; null for each once, in turn.</summary>
    public Func<int, IReadOnlyList<int>>? Order { get; init; }

    /// <summary>The point that the last block returned.</summary>
    public ReadOnlySpan<double> Point => blocks[_last].Point;

    /// <summary>The number of cycles since the last <see cref="Start"/>.</summary>
    public int Count { get; private set; }

    /// <summary>√Σ‖Δzᵢ‖² over the last cycle. Unlike the change in x, it does not vanish in a stall.</summary>
    public double Change { get; private set; }

    /// <summary>The size against which rounding is judged.</summary>
    public double Size { get; private set; }

    /// <summary>
    /// For sets alone, after a cycle: a lower bound on half the squared distance to their intersection, which never falls.
    /// </summary>
    public double DualValue
    {
        get
        {
            var value = 0.5 * Vec.DistanceSquared(_centre, _x) + Vec.DotDifference(_extraDual, _x, _extraPoint);
            foreach (var block in blocks)
            {
                value += Vec.DotDifference(block.Dual, _x, block.Point);
            }

            return value;
        }
    }

    /// <summary>The length of all the blocks' dual variables together.</summary>
    public int DualLength => blocks.Length * dimension;

    /// <summary>Whether the dual variables are likelier to help than to stall at a new centre.</summary>
    public bool IsNear(ReadOnlySpan<double> centre) => Vec.Distance(centre, _centre) < 0.5 * Vec.Distance(_centre, _x);

    public void Start(ReadOnlySpan<double> centre, double step, bool keepDuals)
    {
        if (!keepDuals)
        {
            Array.ForEach(blocks, static block => Array.Clear(block.Dual));
            Array.Clear(_extraDual);
            _bundle.Clear();
        }

        centre.CopyTo(_centre);
        SubtractDuals();
        (_step, Count) = (step, 0);
    }

    public void ReadDuals(Span<double> stacked)
    {
        for (var i = 0; i < blocks.Length; i++)
        {
            blocks[i].Dual.CopyTo(stacked[(i * dimension)..]);
        }
    }

    public void WriteDuals(ReadOnlySpan<double> stacked)
    {
        for (var i = 0; i < blocks.Length; i++)
        {
            stacked.Slice(i * dimension, dimension).CopyTo(blocks[i].Dual);
        }

        SubtractDuals();
    }

    /// <summary>Visits every block. The status is that of the projections.</summary>
    public ProjectionStatus Cycle()
    {
        var order = Order?.Invoke(Count);
        var change = 0.0;
        var status = ProjectionStatus.Converged;
        for (var visit = 0; visit < (order?.Count ?? blocks.Length) && status != ProjectionStatus.Empty; visit++)
        {
            _last = order?[visit] ?? visit;
            status = Projector.Worse(status, blocks[_last].Visit(_x, _step));
            change += Vec.DistanceSquared(_x, Point);
            Point.CopyTo(_x);
        }

        Count = Count + 1;
        Change = Math.Sqrt(change);
        Size = Vec.Norm(_centre) + Vec.Norm(_x);
        return status;
    }

    /// <summary>The step between cycles. False if the halfspaces prove the intersection empty.</summary>
    public bool TryAccelerate(CutUse use)
    {
        var isBundle = acceleration == DykstraAcceleration.Bundle;
        if (acceleration == DykstraAcceleration.None || (isBundle && use == CutUse.None))
        {
            return true;
        }

        var remembers = isBundle && use == CutUse.All && Change > 1e-6 * Vec.Norm(_x);
        _bundle.KeepActive();
        if (!remembers || _bundle.ActiveCount > LargestBundle + blocks.Length)
        {
            _bundle.Clear();
        }

        Vec.Add(_x, _extraDual, _target);
        if (IsNormal(_extraDual, _extraPoint))
        {
            _bundle.Add(-1, _extraDual, _extraPoint);
        }

        for (var i = 0; i < blocks.Length; i++)
        {
            if (use != CutUse.None && HasCut(blocks[i]))
            {
                _bundle.Add(i, blocks[i].Dual, blocks[i].Point);
                if (isBundle)
                {
                    Vec.Add(_target, blocks[i].Dual, _target);
                }
            }
        }

        var negligible = 4 * Vec.Epsilon * Size;
        if (!_bundle.TryProject(_target, negligible) || (remembers && !TryProbe(negligible)))
        {
            return !(_bundle.Gap > 1e-6 * Size);
        }

        if (isBundle)
        {
            foreach (var block in blocks)
            {
                if (HasCut(block))
                {
                    Array.Clear(block.Dual);
                }
            }

            _bundle.Distribute(blocks);
        }
        else
        {
            Change = double.Hypot(Change, Vec.Distance(_x, _bundle.X));
            Vec.Subtract(_target, _bundle.X, _extraDual);
            _bundle.X.CopyTo(_extraPoint);
        }

        _bundle.X.CopyTo(_x);
        return true;
    }

    /// <summary>Whether a block is a set that its last point supports a halfspace on.</summary>
    public bool HasCut(SplittingBlock block) => block.Set is not null && IsNormal(block.Dual, block.Point);

    private void SubtractDuals()
    {
        Vec.Subtract(_centre, _extraDual, _x);
        foreach (var block in blocks)
        {
            Vec.Subtract(_x, block.Dual, _x);
        }
    }

    /// <summary>
    /// Adds the cuts of a plain projection on each set. A long dual variable turns little in a cycle, so that its own cuts
    /// would take many cycles to find a face.
    /// </summary>
    private bool TryProbe(double negligible)
    {
        for (var i = 0; i < blocks.Length; i++)
        {
            if (blocks[i].Projector?.Project(_bundle.X, _probe) == ProjectionStatus.Converged)
            {
                Vec.Subtract(_bundle.X, _probe, _outward);
                if (IsNormal(_outward, _probe))
                {
                    _bundle.Add(i, _outward, _probe);
                }
            }
        }

        return _bundle.TryProject(_target, negligible);
    }

    /// <summary>Whether a vector is long enough for its direction to be more than rounding noise.</summary>
    private bool IsNormal(double[] outward, double[] point) => Vec.Norm(outward) > 1e-8 * Vec.Norm(point) + 1e-13 * Size;
}

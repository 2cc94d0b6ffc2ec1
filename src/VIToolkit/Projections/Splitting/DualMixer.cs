namespace VIToolkit;

/// <summary>
/// Anderson's extrapolation of the dual variables of Dykstra's cycles. It removes the few slow modes that halfspaces cannot, as where
/// a curved set meets another at a small angle. Dykstra's method converges from any dual variables, so a poor guess costs only time.
/// </summary>
internal sealed class DualMixer(DykstraCycles cycles)
{
    private readonly AndersonMixer _mixer = new(cycles.DualLength, memory: Math.Min(cycles.DualLength, cycles.DualLength < 1e4 ? 20 : 5));
    private readonly double[] _guess = new double[cycles.DualLength];
    private readonly double[] _image = new double[cycles.DualLength];
    private readonly double[] _residual = new double[cycles.DualLength];
    private double _leastChange;

    /// <summary>Starts afresh from the present dual variables.</summary>
    public void Start()
    {
        _mixer.Reset();
        _leastChange = double.PositiveInfinity;
        cycles.ReadDuals(_guess);
    }

    /// <summary>After a cycle: moves the dual variables on, or back if the last move did harm.</summary>
    public void Mix()
    {
        if (cycles.Change <= 10 * _leastChange)
        {
            _leastChange = Math.Min(_leastChange, cycles.Change);
            cycles.ReadDuals(_image);
            Vec.Subtract(_image, _guess, _residual);
            _mixer.Mix(_image, _residual, _guess);

            // Far longer dual variables would round the point away.
            if (Vec.Distance(_guess, _image) <= cycles.Size)
            {
                cycles.WriteDuals(_guess);
                return;
            }
        }

        cycles.WriteDuals(_image);
        Start();
    }
}

namespace Penstock.Model;

/// <summary>
/// An earlier solution to start from. Any values are allowed: missing ones count as 0, and flows are clamped.
/// </summary>
public sealed class WarmStart
{
    /// <summary>Starts from an optimum of a similar network, whose nodes and arcs have the same numbers.</summary>
    public WarmStart(OptimalFlow earlier)
        : this((earlier ?? throw new ArgumentNullException(nameof(earlier))).Flows, earlier.Potentials)
    {
    }

    /// <summary>Starts from saved flows and potentials. The potentials are what makes a repair short.</summary>
    public WarmStart(IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials)
    {
        ArgumentNullException.ThrowIfNull(flows);
        ArgumentNullException.ThrowIfNull(potentials);
        (Flows, Potentials) = (flows, potentials);
    }

    internal IReadOnlyList<Int128> Flows { get; }

    internal IReadOnlyList<Int128> Potentials { get; }
}

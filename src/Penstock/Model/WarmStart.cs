using System.ComponentModel;

namespace Penstock.Model;

/// <summary>
/// An earlier solution to start from. Any values are allowed: missing ones count as 0, and flows are clamped.
/// </summary>
public sealed class WarmStart
{
    /// <summary>Starts from an optimum of a similar network, whose nodes and arcs have the same numbers.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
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

    /// <summary>
    /// Starts from the optimal answer for a similar network, whose nodes and arcs have the same numbers.
    /// </summary>
    /// <exception cref="InvalidOperationException">The answer is not a cheapest flow.</exception>
    public static WarmStart From(FlowAnswer earlier)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        return new WarmStart(earlier.Flows, earlier.Potentials);
    }

    internal IReadOnlyList<Int128> Flows { get; }

    internal IReadOnlyList<Int128> Potentials { get; }
}

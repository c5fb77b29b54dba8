using Penstock.Model;

namespace Penstock.Reductions;

internal readonly record struct WholeMove(int From, int To, long Flow);

/// <summary>An optimal transport in whole numbers. No pair costs less than the sum of its two prices.</summary>
internal sealed record WholePlan(WholeMove[] Moves, long[] SourcePrices, long[] SinkPrices)
{
    /// <summary>What the engine added to the tolerance that it was given.</summary>
    public double Leeway { get; init; }
}

/// <summary>A transport in the caller's masses, with potentials in the steps of the true distances.</summary>
/// <param name="Plan">What moves, in the order of the sources.</param>
/// <param name="Potentials">For the sources, and then the sinks.</param>
/// <param name="Slack">The most by which the potentials of a pair may rise beyond its distance.</param>
internal sealed record StepPlan(Shipment[] Plan, double[] Potentials, double Slack);

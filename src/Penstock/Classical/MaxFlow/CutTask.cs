using System.Numerics;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow;

/// <summary>What every engine of one solve is to find, and how each gets a graph of its own.</summary>
internal sealed record CutTask<TFlow>(FlowNetwork Network, int Source, int Sink, CapacityLimit Limit, SourceSide Side)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    public bool NeedsFlow { get; init; }

    /// <summary>
    /// Whether pseudoflow sends the excess back, whichever engine found the cut. It gathers many small excesses on
    /// their way, which takes down to a quarter of the time of IBFS.
    /// </summary>
    public bool ReturnsByPseudoflow { get; init; }

    /// <summary>Whether capacities will be changed in the graph afterwards.</summary>
    public bool MayChange { get; init; }

    /// <summary>If a capacity was lowered to the limit, the least value that may be too low.</summary>
    public Int128? DoubtfulFrom { get; init; }

    /// <summary>A graph uses up its survey, so each needs a new one.</summary>
    public FoldedNetwork<TFlow> Fold(SolveMonitor monitor, ArcSurvey? survey = null) => new(
        survey ?? new(Network, Source, Sink, monitor),
        TFlow.CreateChecked(Limit.Value),
        keepsArcs: NeedsFlow || MayChange,
        monitor);
}

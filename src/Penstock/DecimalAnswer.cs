using System.Numerics;
using Penstock.Certificates;
using Penstock.Model;

namespace Penstock;

/// <summary>The answer for a network with decimals. Match on <see cref="DecimalOptimum"/> to reach the flows.</summary>
public class DecimalAnswer
{
    private readonly (int Source, int Sink)? terminals;

    private protected DecimalAnswer(FlowNetwork network, FlowAnswer scaled, (int Source, int Sink)? terminals = null) =>
        (Network, Scaled, this.terminals) = (network, scaled, terminals);

    /// <summary>The answer in scaled integers: the cut of an infeasible problem, say, or the statistics.</summary>
    public FlowAnswer Scaled { get; }

    /// <summary>
    /// What had to be done to the numbers: a balance that was mended, or digits that were rounded away.
    /// </summary>
    public IReadOnlyList<string> Notes => Network.Notation.Notes;

    internal FlowNetwork Network { get; }

    /// <summary>Puts the certificate before the checker, which tells what it proves.</summary>
    public Verdict Check() =>
        terminals is var (source, sink)
            ? Checker.CheckMaxFlow(Network, source, sink, Scaled)
            : Checker.Check(Network, Scaled);

    /// <summary>Converts a flow, supply or shortfall of <see cref="Scaled"/> back to the network's own units.</summary>
    public ExactNumber ToAmount(BigInteger scaled) => Network.Notation.Amount(scaled);

    internal static DecimalAnswer For(
        FlowNetwork network, FlowAnswer scaled, (int Source, int Sink)? terminals = null) =>
        scaled is OptimalFlow best ? new DecimalOptimum(network, best) : new DecimalAnswer(network, scaled, terminals);
}

/// <summary>A cheapest flow, in the network's own units.</summary>
public sealed class DecimalOptimum : DecimalAnswer
{
    private readonly OptimalFlow best;

    internal DecimalOptimum(FlowNetwork network, OptimalFlow best)
        : base(network, best) => this.best = best;

    /// <summary>Σ cost·flow.</summary>
    public ExactNumber Cost => Network.Notation.Total(best.Cost);

    /// <summary>
    /// 0, unless 128 bits could not hold all the digits. Then the true optimum is within this of the cost.
    /// </summary>
    public ExactNumber ErrorBound => Network.Notation.ErrorBound ?? 0;

    /// <summary>The flow on an arc.</summary>
    public ExactNumber Flow(int arc) => ToAmount(best.Flows[FlowNetwork.Existing(arc, Network.ArcCount, nameof(arc))]);

    /// <summary>
    /// The potential of a node. An arc's reduced cost is cost + potential of its tail − potential of its head.
    /// </summary>
    public ExactNumber Potential(int node) =>
        Network.Notation.Cost(best.Potentials[FlowNetwork.Existing(node, Network.NodeCount, nameof(node))]);
}

using System.ComponentModel;
using System.Numerics;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// Checks certificates against the caller's own network, exactly and in linear time. It shares no logic with any
/// engine, so it can vouch for Penstock's answers and for those of other solvers alike.
/// </summary>
/// <remarks>
/// An answer checks itself, with <see cref="FlowAnswer.Check"/>. These methods take the bare numbers of a claim. Where
/// nodes have capacities, they also sort the arcs that leave them.
/// </remarks>
public static class Checker
{
    /// <summary>
    /// Checks any answer to a min-cost flow problem. A stopped solve proves nothing, and is rejected.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Verdict Check(FlowNetwork network, FlowAnswer answer)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(answer);
        return Claims.Check(Asked(network, terminals: null), answer);
    }

    /// <summary>
    /// Checks that the flows are feasible, and that their cost and the dual bound both equal the cost.
    /// </summary>
    public static Verdict CheckOptimal(
        FlowNetwork network, BigInteger cost, IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials) =>
        new Claims(Asked(network, terminals: null)).Optimal(cost, flows, potentials, sent: null);

    /// <summary>Checks that a set of nodes must send out more than it can, by exactly the shortfall.</summary>
    public static Verdict CheckCut(FlowNetwork network, IReadOnlyList<int> cut, BigInteger shortfall) =>
        new Claims(new(network)).Blocked(cut, shortfall);

    /// <summary>Checks that the supplies add up to the imbalance, and that the network's balance forbids it.</summary>
    public static Verdict CheckImbalance(FlowNetwork network, BigInteger imbalance) =>
        new Claims(new(network)).Unbalanced(imbalance);

    /// <summary>Checks that the flows are feasible, and that the cycle is unlimited and of negative cost.</summary>
    public static Verdict CheckUnbounded(FlowNetwork network, IReadOnlyList<int> cycle, IReadOnlyList<Int128> flows) =>
        new Claims(new(network)).Endless(cycle, flows);

    /// <summary>Checks that the flows are feasible and cost at most the threshold.</summary>
    public static Verdict CheckWithin(FlowNetwork network, BigInteger threshold, IReadOnlyList<Int128> flows) =>
        new Claims(new(network)).Within(threshold, flows, claimedCost: null, sent: null);

    /// <summary>Checks that the dual bound of the potentials exceeds the threshold.</summary>
    public static Verdict CheckAbove(FlowNetwork network, BigInteger threshold, IReadOnlyList<Int128> potentials) =>
        new Claims(new(network)).Above(threshold, potentials, sent: null);

    /// <summary>Checks any answer to a max-flow problem, in which only the bounds of the network count.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Verdict CheckMaxFlow(FlowNetwork network, int source, int sink, FlowAnswer answer) =>
        CheckBetween(network, source, sink, answer, hasCosts: false);

    /// <summary>
    /// Checks any answer of <c>MaxFlow.SolveCheapest</c>: for an optimum, that no flow from the source to the sink
    /// sends more, and that none which sends as much costs less.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Verdict CheckCheapestMaxFlow(FlowNetwork network, int source, int sink, FlowAnswer answer) =>
        CheckBetween(network, source, sink, answer, hasCosts: true);

    private static Verdict CheckBetween(FlowNetwork network, int source, int sink, FlowAnswer answer, bool hasCosts)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(answer);
        FlowNetwork.Existing(source, network.NodeCount, nameof(source));
        FlowNetwork.Existing(sink, network.NodeCount, nameof(sink));
        return Claims.Check(Asked(network, (source, sink)) with { HasCosts = hasCosts }, answer);
    }

    /// <summary>
    /// Where the integers are the user's own, a flow on a curve is the best if no whole flow is better.
    /// </summary>
    private static Question Asked(FlowNetwork network, (int Source, int Sink)? terminals)
    {
        var question = new Question(network, terminals);
        return question with { IsWhole = question.Notation.AmountPlaces == 0 };
    }
}

using System.Numerics;
using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Reductions;

namespace Penstock.Tests.Support;

[Flags]
public enum Features
{
    None = 0,
    WaysBack = 1,
    NodeLimits = 2,
    Profits = 4,
    MaxFlow = 8,
    CheapestMaxFlow = 16,
}

/// <summary>
/// A small random problem with some features, kept as plain lists. It can be given to Penstock as it is stated, or
/// written out by hand in the textbook way and solved by the reference solver.
/// </summary>
internal sealed class StatedProblem
{
    private const long Endless = 1_000_000;

    public StatedProblem(int seed, Features features)
    {
        var random = new SeededRandom(seed);
        long? Capacity() => random.Below(4) == 0 ? null : random.Below(9);
        int count = random.Between(2, 6), sense = features.HasFlag(Features.Profits) ? -1 : 1;
        bool hasTerminals = (features & (Features.MaxFlow | Features.CheapestMaxFlow)) != 0;
        Features = features;
        Terminals = hasTerminals ? (0, count - 1) : null;
        Balance = hasTerminals || seed % 2 == 0 ? Balance.Exact : (Balance)(seed / 2 % 4);

        var supplies = new long[count];
        for (int moves = hasTerminals ? 0 : 2; moves > 0; moves--)
        {
            int amount = random.Below(5);
            supplies[random.Below(count)] += amount;
            supplies[random.Below(count)] -= amount + (Balance == Balance.Exact ? 0 : random.Below(3) - 1);
        }

        foreach (long supply in supplies)
        {
            bool isLimited = features.HasFlag(Features.NodeLimits) && random.Below(3) > 0;
            Nodes.Add((supply, isLimited ? Capacity() : null, isLimited ? sense * (random.Below(5) - 1) : 0));
        }

        for (int arcs = random.Between(1, 12); arcs > 0; arcs--)
        {
            int tail = random.Below(count), head = random.Below(count), cost = random.Below(12) - 3;
            long? capacity = Capacity();
            long lower = random.Below(10) == 0 ? Math.Min(random.Below(4), capacity ?? 3) : 0;

            // The least cost back at which no round trip pays.
            long least = -cost - Math.Min(0, sense * (Nodes[tail].Cost + Nodes[head].Cost));
            (long, long?)? back = features.HasFlag(Features.WaysBack) && lower == 0 && random.Below(3) > 0
                ? (sense * Math.Max(least, random.Below(12) - 3), Capacity())
                : null;
            Arcs.Add((tail, head, sense * cost, capacity, lower, back));
        }
    }

    public Features Features { get; }

    public Balance Balance { get; }

    public (int Source, int Sink)? Terminals { get; }

    public List<(long Supply, long? Capacity, long Cost)> Nodes { get; } = [];

    public List<(int Tail, int Head, long Cost, long? Capacity, long Lower, (long Cost, long? Capacity)? Back)> Arcs
    { get; } = [];

    public static IEnumerable<Features> Combinations =>
        from goal in (Features[])[Features.None, Features.MaxFlow, Features.CheapestMaxFlow]
        from others in Enumerable.Range(0, 8)
        select goal | (Features)others;

    /// <summary>With the point of each cost, and of each amount, moved to the left by some places.</summary>
    public Problem ToProblem(int costPlaces = 0, int amountPlaces = 0)
    {
        ExactNumber Cost(long value) => new ExactNumber(value, costPlaces).Trimmed();
        ExactNumber Amount(long value) => new ExactNumber(value, amountPlaces).Trimmed();
        ExactNumber? Limit(long? value) => value is { } limit ? Amount(limit) : null;

        var network = new FlowNetwork { Balance = Balance, Maximizes = Features.HasFlag(Features.Profits) };
        var scaling = new DecimalScaling(new ScaledNetwork(network, Notation.Plain));
        foreach (var (supply, capacity, cost) in Nodes)
        {
            int node = network.AddNode();
            scaling.SetSupply(node, Amount(supply));
            scaling.SetNode(node, Limit(capacity), Cost(cost));
        }

        foreach (var (tail, head, cost, capacity, lower, back) in Arcs)
        {
            int arc = network.AddArc(tail, head);
            scaling.SetArc(arc, Cost(cost), Limit(capacity), Amount(lower));
            if (back is var (backCost, backCapacity))
                scaling.SetWayBack(arc, Cost(backCost), Limit(backCapacity));
        }

        return new Problem(scaling.Finish(), Terminals) { HasCosts = Features.HasFlag(Features.CheapestMaxFlow) };
    }

    /// <summary>The objective is a cost or a profit, or for plain max flow the amount.</summary>
    /// <param name="amount">What to send in place of the most.</param>
    public (string Status, BigInteger? Objective) SolveByHand(long? amount = null)
    {
        int sense = Features.HasFlag(Features.Profits) ? -1 : 1;
        if (amount is null && (Terminals is not null || Balance == Balance.MaxFlow))
        {
            var (status, reward) = ReferenceSolver.Solve(WrittenOut(costFactor: 0, amount: null));
            amount = (long?)-reward;
            if (amount is null || amount > Endless / 2)
                return (amount is null ? status : "unbounded", null);
            if (Features.HasFlag(Features.MaxFlow))
                return (status, amount);
        }

        var cheapest = ReferenceSolver.Solve(WrittenOut(sense, amount));
        return (cheapest.Status, sense * cheapest.Cost);
    }

    /// <summary>
    /// A circulation. Node v is 2v on the way in and 2v + 1 on the way out, and all supply comes round over one arc
    /// from a drain to a spring. With a cost factor of 0, that arc pays 1 a unit.
    /// </summary>
    private FlowNetwork WrittenOut(int costFactor, long? amount)
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(2 * Nodes.Count);
        int spring = network.AddNode(), drain = network.AddNode();
        void Add(int tail, int head, long cost, long? capacity, long lower = 0) =>
            network.AddArc(tail, head, costFactor * cost, capacity ?? FlowNetwork.Unlimited, lower);

        network.AddArc(drain, spring, costFactor == 0 ? -1 : 0, amount ?? Endless, amount ?? 0);
        foreach (var (node, (supply, capacity, cost)) in Nodes.Index())
        {
            Add(2 * node, (2 * node) + 1, cost, capacity);
            if (supply > 0)
                Add(spring, 2 * node, 0, supply, Balance is Balance.Exact or Balance.Shortage ? supply : 0);
            if (supply < 0)
                Add(2 * node, drain, 0, -supply, Balance is Balance.Exact or Balance.Surplus ? -supply : 0);
        }

        foreach (var (tail, head, cost, capacity, lower, back) in Arcs)
        {
            Add((2 * tail) + 1, 2 * head, cost, capacity, lower);
            if (back is var (backCost, backCapacity))
                Add((2 * head) + 1, 2 * tail, backCost, backCapacity);
        }

        if (Terminals is var (source, sink))
        {
            Add(spring, 2 * source, 0, null);
            Add(2 * sink, drain, 0, null);
        }

        return network;
    }
}

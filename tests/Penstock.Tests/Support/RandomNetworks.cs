using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Tests.Support;

/// <summary>Small networks with every feature of the problem, at every width of number.</summary>
internal sealed class RandomNetworks
{
    private static readonly long[] Magnitudes =
        [2, 5, 5, 20, 1000, 1L << 29, 1L << 40, long.MaxValue >> 6, long.MaxValue];

    private readonly SeededRandom random;
    private readonly long mostCost;
    private readonly long mostAmount;
    private readonly int unlimitedShare;
    private readonly int lowerShare;
    private readonly int negativeShare;

    public RandomNetworks(int seed)
    {
        random = new SeededRandom(seed);
        mostCost = Magnitudes[random.Below(Magnitudes.Length)];
        mostAmount = Magnitudes[random.Below(Magnitudes.Length)];
        (unlimitedShare, lowerShare, negativeShare) = (random.Below(3), random.Below(3), random.Below(4));
    }

    public int Below(int limit) => random.Below(limit);

    /// <summary>Most have supplies that some flow meets; the others are disturbed.</summary>
    public FlowNetwork Network(int mostNodes = 8, int mostArcs = 20)
    {
        int nodes = random.Between(1, mostNodes);
        return Network(nodes, Enumerable.Range(0, random.Below(mostArcs + 1)).Select(_ => Arc(nodes)));
    }

    /// <summary>A network with random numbers on the given arcs.</summary>
    public FlowNetwork Network(int nodes, IEnumerable<(int Tail, int Head)> arcs) =>
        Network(nodes, arcs.Select(ends => Arc(nodes) with { Tail = ends.Tail, Head = ends.Head }));

    public (int Tail, int Head, long Cost, long Capacity, long Lower) Arc(int nodes)
    {
        long lower = random.Below(8) < lowerShare ? Amount() / 2 * (random.Below(3) == 0 ? -1 : 1) : 0;
        long capacity = random.Below(6) < unlimitedShare
            ? FlowNetwork.Unlimited
            : (long)Int128.Min((Int128)lower + Amount(), long.MaxValue);
        long cost = random.Below(8) < negativeShare ? -UpTo(mostCost) - random.Below(2) : UpTo(mostCost);
        return (random.Below(nodes), random.Below(nodes), cost, capacity, lower);
    }

    public long Amount() => UpTo(mostAmount);

    /// <summary>Any flows within the bounds, and any potentials.</summary>
    public Hint HintFor(NormalForm problem)
    {
        var hint = new Hint(new IntegerVector(problem.ArcCount), new IntegerVector(problem.NodeCount));
        for (int arc = 0; arc < problem.ArcCount; arc++)
            hint.Flows[arc] = problem.CapacityUpTo<Int128>(arc, Amount());
        for (int node = 0; node < problem.NodeCount; node++)
            hint.Potentials[node] = UpTo(mostCost);
        return hint;
    }

    private static void Move(FlowNetwork network, int from, int to, long amount)
    {
        Int128 sent = (Int128)network.Supply(from) + amount, taken = (Int128)network.Supply(to) - amount;
        if (from == to || sent != (long)sent || taken != (long)taken)
            return;
        network.SetSupply(from, (long)sent);
        network.SetSupply(to, (long)taken);
    }

    private FlowNetwork Network(int nodes, IEnumerable<(int, int, long, long, long)> arcs)
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(nodes);
        foreach (var (tail, head, cost, capacity, lower) in arcs)
        {
            network.AddArc(tail, head, cost, capacity, lower);
            Move(
                network,
                tail,
                head,
                Math.Clamp(Amount(), lower, capacity == FlowNetwork.Unlimited ? long.MaxValue : capacity));
        }

        if (random.Below(4) == 0)
            Move(network, random.Below(nodes), random.Below(nodes), Amount());
        if (random.Below(30) == 0)
            network.SetSupply(0, network.Supply(0) ^ 1);
        return network;
    }

    private long UpTo(long most) => random.Below(8) switch
    {
        0 => 0,
        1 => most,
        _ => (long)(((Int128)most + 1) * random.Below(int.MaxValue) / int.MaxValue),
    };
}

using Penstock.Model;

namespace Penstock.Classical.MinCost.Lopsided;

/// <summary>Successive shortest paths among the hubs, which balance them for one sample of the leaves.</summary>
internal sealed class HubPaths
{
    // Looking at a pair of spokes takes about as long as relaxing this many pairs of hubs.
    private const int RelaxationsAPair = 8;

    private readonly Sample sample;
    private readonly SolveMonitor monitor;
    private readonly Transfers transfers;
    private readonly long[] prices;
    private readonly long[] excesses;
    private readonly long[] distances;
    private readonly int[] parents;
    private readonly int[] order;
    private readonly List<Transfer> path = [];
    private long relaxations;

    /// <summary>The prices may be any to begin with, and are changed in place.</summary>
    public HubPaths(Sides sides, Sample sample, long[] hubSupplies, long[] prices, SolveMonitor monitor)
    {
        this.sample = sample;
        this.prices = prices;
        this.monitor = monitor;
        Flows = new LeafFlows(sides, prices, sample);
        transfers = new Transfers(sides, Flows);
        excesses = [.. hubSupplies];
        distances = new long[prices.Length];
        parents = new int[prices.Length];
        order = [.. Enumerable.Range(0, prices.Length)];
    }

    public LeafFlows Flows { get; }

    /// <summary>Whether every leaf has flows that meet its supply.</summary>
    public bool AreLeavesServed { get; private set; }

    /// <summary>In pairs of spokes looked at.</summary>
    public long Work => Flows.Work + transfers.Work + (relaxations / RelaxationsAPair);

    /// <summary>False if no flow exists, or if it takes more than so much work.</summary>
    public bool TryBalance(long mostWork)
    {
        AreLeavesServed = true;
        for (int place = 0; place < sample.Leaves.Length; place++)
        {
            monitor.Poll(place);
            AreLeavesServed &= Flows.TryServe(sample.Leaves[place], sample.Supplies[place], excesses);
            transfers.AddLeaf(sample.Leaves[place]);
            if (Work > mostWork)
                return AreLeavesServed = false;
        }

        bool isBalanced = AreLeavesServed;
        for (int origin = 0; origin < excesses.Length; origin++)
        {
            while (excesses[origin] > 0 && Work <= mostWork && FindNearestDeficit(origin) is { } target)
                Augment(origin, target);
            isBalanced &= excesses[origin] <= 0;
        }

        return isBalanced;
    }

    /// <summary>Dijkstra's algorithm. It shifts the prices so that the path has a reduced cost of 0.</summary>
    private int? FindNearestDeficit(int origin)
    {
        if (monitor.Statistics.Phases++ % 64 == 0)
            monitor.ThrowIfStopped();
        var (distance, price, unsettled) = (distances, prices, order);
        Array.Fill(distance, Transfers.NoWay / 2);
        distance[origin] = 0;
        int settled = 0, hub = origin;
        for (int nearestAt = Array.IndexOf(unsettled, origin); excesses[hub] >= 0; hub = unsettled[nearestAt])
        {
            (unsettled[settled], unsettled[nearestAt]) = (hub, unsettled[settled]);
            var costs = transfers.LeastCostsFrom(hub);
            long start = distance[hub] + price[hub], least = Transfers.NoWay / 2;
            nearestAt = -1;
            for (int at = ++settled; at < unsettled.Length; at++)
            {
                int next = unsettled[at];
                long via = start + costs[next] - price[next];
                if (via < distance[next])
                    (distance[next], parents[next]) = (via, hub);
                if (distance[next] < least)
                    (least, nearestAt) = (distance[next], at);
            }

            relaxations += unsettled.Length - settled;
            if (nearestAt < 0)
                return null;
        }

        foreach (int passed in unsettled.AsSpan(0, settled))
            price[passed] += distance[passed] - distance[hub];
        return hub;
    }

    /// <summary>Goes on while other leaves offer the same path at the same cost, as they do where costs tie.</summary>
    private void Augment(int origin, int target)
    {
        while (excesses[origin] > 0 && excesses[target] < 0)
        {
            long amount = Math.Min(excesses[origin], -excesses[target]);
            path.Clear();
            for (int hub = target; hub != origin; hub = parents[hub])
            {
                if (transfers.LeastCostsFrom(parents[hub])[hub] != prices[hub] - prices[parents[hub]])
                    return;
                var (leaf, entrance, exit) = transfers.Cheapest(parents[hub], hub);
                amount = Math.Min(amount, Flows.RoomOn(leaf, entrance, outwards: false));
                amount = Math.Min(amount, Flows.RoomOn(leaf, exit, outwards: true));
                path.Add(new Transfer(leaf, entrance, exit));
            }

            foreach (var transfer in path)
                transfers.Send(transfer, amount);
            excesses[origin] -= amount;
            excesses[target] += amount;
        }
    }
}

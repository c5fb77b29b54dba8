using Penstock.Collections;

namespace Penstock.Classical.MinCost.Lopsided;

/// <summary>
/// For each pair of hubs, a heap of the ways from one to the other through a leaf. What such a way costs does not
/// depend on the prices. A way that has closed stays in its heap until it comes to the top, so every top is open.
/// </summary>
internal sealed class Transfers(Sides sides, LeafFlows flows)
{
    public const long NoWay = long.MaxValue / 4;

    private readonly int hubCount = sides.Hubs.Length;
    private readonly Spoke[] spokes = sides.Spokes;
    private readonly PriorityQueue<Transfer, long>?[] heaps =
        new PriorityQueue<Transfer, long>?[sides.Hubs.Length * sides.Hubs.Length];

    private readonly long[] leastCosts = Arrays.Filled(sides.Hubs.Length * sides.Hubs.Length, NoWay);

    /// <summary>The pairs of spokes looked at so far.</summary>
    public long Work { get; private set; }

    public ReadOnlySpan<long> LeastCostsFrom(int hub) => leastCosts.AsSpan(hub * hubCount, hubCount);

    public Transfer Cheapest(int from, int to) => heaps[(from * hubCount) + to]!.Peek();

    public void AddLeaf(int leaf)
    {
        var (first, end) = sides.SpokesOf(leaf);
        int entrances = 0;
        for (int spoke = first; spoke < end; spoke++)
            entrances += flows.IsEntrance(spoke) ? 1 : 0;

        // Either loop finds every pair, and the one over the rarer kind is quicker.
        bool byEntrance = 2 * entrances <= end - first;
        for (int spoke = first; spoke < end; spoke++)
        {
            if (byEntrance ? flows.IsEntrance(spoke) : flows.IsExit(spoke))
                Update(leaf, spoke, asEntrance: byEntrance);
        }
    }

    /// <summary>Sends an amount into a leaf and out again, and brings the heaps up to date.</summary>
    public void Send(Transfer transfer, long amount)
    {
        Send(transfer.Leaf, transfer.Entrance, -amount);
        Send(transfer.Leaf, transfer.Exit, amount);
    }

    private void Send(int leaf, int spoke, long amount)
    {
        bool wasEntrance = flows.IsEntrance(spoke), wasExit = flows.IsExit(spoke);
        flows.Send(leaf, spoke, amount);
        if (flows.IsEntrance(spoke) != wasEntrance)
            Update(leaf, spoke, asEntrance: true);
        if (flows.IsExit(spoke) != wasExit)
            Update(leaf, spoke, asEntrance: false);
    }

    /// <summary>For a spoke that has just opened or closed in one role.</summary>
    private void Update(int leaf, int spoke, bool asEntrance)
    {
        var (first, end) = sides.SpokesOf(leaf);
        bool isOpen = asEntrance ? flows.IsEntrance(spoke) : flows.IsExit(spoke);
        Work += end - first;
        for (int other = first; other < end; other++)
        {
            var (entrance, exit) = asEntrance ? (spoke, other) : (other, spoke);
            if (!(asEntrance ? flows.IsExit(other) : flows.IsEntrance(other)) || spokes[other].Hub == spokes[spoke].Hub)
                continue;

            int pair = (spokes[entrance].Hub * hubCount) + spokes[exit].Hub;
            long cost = spokes[exit].Cost - spokes[entrance].Cost;
            if (isOpen)
            {
                (heaps[pair] ??= new()).Enqueue(new Transfer(leaf, entrance, exit), cost);
                leastCosts[pair] = Math.Min(leastCosts[pair], cost);
            }
            else if (cost == leastCosts[pair])
            {
                DropClosed(pair);
            }
        }
    }

    private void DropClosed(int pair)
    {
        var heap = heaps[pair]!;
        while (heap.TryPeek(out var top, out leastCosts[pair]))
        {
            if (flows.IsEntrance(top.Entrance) && flows.IsExit(top.Exit))
                return;
            heap.Dequeue();
        }

        leastCosts[pair] = NoWay;
    }
}

/// <summary>A way from one hub to another: into a leaf by one spoke, and out by another.</summary>
internal readonly record struct Transfer(int Leaf, int Entrance, int Exit);

using System.Numerics;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>
/// Lowers prices as far as ε-optimality allows, until the excesses have admissible paths to deficits. It is Dijkstra's
/// search from the deficits, in which a slot's length is its reduced cost + 1, and a node's distance is its fall.
/// </summary>
internal sealed class GlobalUpdate<TFlow>(
    int[] first, int[] heads, int[] backCosts, int[] prices, TFlow[] excess, SolveMonitor monitor, WorkMeter work)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    // The farthest excesses would take a search over most of the graph.
    private const double Share = 0.7;
    private const int LeastHorizon = 16;

    private readonly BatchQueue queue = new();
    private readonly int[] lowered = new int[prices.Length];

    /// <summary>No node further than this is queued. It follows the distances that recent searches needed.</summary>
    public int Horizon { get; private set; } = 4 * LeastHorizon;

    /// <summary>False if too many excesses were beyond the horizon. Prices then fall as far as that.</summary>
    public bool TryLower(int mostFall)
    {
        int horizon = Math.Min(Horizon, mostFall), waiting = 0;
        queue.Clear();
        for (int node = 0; node < prices.Length; node++)
        {
            bool isDeficit = TFlow.IsNegative(excess[node]);
            lowered[node] = prices[node] - Branchless.If(!isDeficit, horizon);
            waiting += excess[node] > TFlow.Zero ? 1 : 0;
            if (isDeficit)
                queue.Add(node, 0);
        }

        bool isDone = TrySearch((int)Math.Ceiling(Share * waiting), out int radius);
        radius = isDone ? radius : horizon;
        for (int node = 0; node < prices.Length; node++)
            prices[node] = lowered[node] + Branchless.PositivePart(prices[node] - radius - lowered[node]);
        work.Count(Step.Swept, prices.Length);
        Horizon = isDone ? Math.Max(horizon / 4 * 3, LeastHorizon + (2 * radius)) : 4 * Math.Min(Horizon, 1 << 27);
        return isDone;
    }

    private unsafe bool TrySearch(int waiting, out int radius)
    {
        int* batch = stackalloc int[BatchQueue.BatchLength];
        long settled = 0, scanned = 0;
        radius = 0;
        fixed (int* start = first, head = heads, cost = backCosts, price = prices, low = lowered)
        fixed (TFlow* held = excess)
        {
            var kernel = new SlotKernel(head, cost, low);
            for (int batches = 1; waiting > 0; batches++)
            {
                int taken = queue.Take(new Span<int>(batch, BatchQueue.BatchLength), out int distance), count = 0;
                if (taken == 0)
                    break;
                monitor.Poll(batches << 4);
                radius = distance;

                // A node that was queued again at a shorter distance has been scanned.
                for (int i = 0; i < taken; i++)
                {
                    int node = batch[count] = batch[i];
                    count += price[node] - low[node] == distance ? 1 : 0;
                }

                for (int i = 0; i < count; i++)
                {
                    int node = batch[i], slot = start[node], last = start[node + 1] - 1;
                    waiting -= held[node] > TFlow.Zero ? 1 : 0;
                    scanned += last - slot + 1;
                    Prefetch.At(head + slot);
                    Prefetch.At(cost + slot);
                    Prefetch.At(head + last);
                    Prefetch.At(cost + last);
                }

                settled += count;
                for (int i = 0; i < count; i++)
                {
                    int node = batch[i], floor = low[node] - 1;
                    for (int slot = start[node], end = start[node + 1]; slot < end; slot += Vector<int>.Count)
                    {
                        for (uint found = kernel.HeadsBelow(floor, slot, end); found != 0; found &= found - 1)
                        {
                            int way = slot + BitOperations.TrailingZeroCount(found);
                            int other = MarkedHead.Node(head[way]), level = floor + cost[way];
                            if (level <= low[other])
                                continue;
                            low[other] = level;
                            queue.Add(other, price[other] - level);
                        }
                    }
                }
            }
        }

        work.Count(Step.Found, settled);
        work.Count(Step.Lane, scanned);
        return waiting <= 0;
    }
}

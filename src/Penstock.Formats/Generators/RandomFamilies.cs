using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Networks whose arcs mostly join nodes at random.</summary>
internal static class RandomFamilies
{
    /// <summary>
    /// In the manner of NETGEN: √n sources and as many sinks, costs to 10,000 and capacities to 1,000. Each source has
    /// a chain of dear arcs to a sink, wide enough for all its supply, which makes the problem feasible.
    /// </summary>
    public static void Transshipment(FlowNetwork network, SeededRandom random, int degree)
    {
        const int MostCost = 10_000, MostCapacity = 1000;
        int nodes = network.NodeCount, sources = Family.SquareRoot(nodes), firstSink = nodes - sources;
        long[] supplies = random.Shares(sources, MostCapacity);

        var chainOf = new int[firstSink];
        var follower = new int[firstSink];
        int[] chainEnds = [.. Enumerable.Range(0, sources)];
        chainEnds.CopyTo(chainOf, 0);
        foreach (int node in random.Permutation(firstSink - sources).Select(offset => sources + offset))
        {
            int chain = chainOf[node] = random.Below(sources);
            chainEnds[chain] = follower[chainEnds[chain]] = node;
        }

        int[] sinkOf = random.Permutation(sources);
        for (int chain = 0; chain < sources; chain++)
        {
            follower[chainEnds[chain]] = firstSink + sinkOf[chain];
            network.SetSupply(chain, supplies[chain]);
            network.SetSupply(firstSink + sinkOf[chain], -supplies[chain]);
        }

        for (int tail = 0; tail < firstSink; tail++)
        {
            network.AddArc(tail, follower[tail], MostCost, supplies[chainOf[tail]]);
            while (network.ArcCount < (long)nodes * degree * (tail + 1) / firstSink)
            {
                int head = random.Between(sources, nodes - 1);
                if (head != tail)
                    network.AddArc(tail, head, random.Between(1, MostCost), random.Between(1, MostCapacity));
            }
        }
    }

    /// <summary>
    /// Multi-object tracking as a unit-capacity circulation. A detection is an arc, usually of negative cost, between
    /// two nodes. Tracks start and end at the hub, node 0, and link detections that lie close in the next two frames.
    /// </summary>
    public static void Tracking(FlowNetwork network, SeededRandom random)
    {
        const int Hub = 0, Links = 7, TrackEndCost = 1500;
        int detections = (network.NodeCount - 1) / 2, perFrame = Family.SquareRoot(detections);
        for (int detection = 0; detection < detections; detection++)
        {
            int entry = (2 * detection) + 1, exit = entry + 1;
            network.AddArc(Hub, entry, TrackEndCost, capacity: 1);
            network.AddArc(entry, exit, random.Between(-1000, 200), capacity: 1);
            network.AddArc(exit, Hub, TrackEndCost, capacity: 1);

            (int frame, int place) = Math.DivRem(detection, perFrame);
            for (int link = 0; link < Links; link++)
            {
                int skipped = link < 5 ? 0 : 1, drift = link < 5 ? link - 2 : (2 * link) - 11;
                int next = ((frame + 1 + skipped) * perFrame) + ((place + drift + (2 * perFrame)) % perFrame);
                int cost = random.Below(600) + (100 * Math.Abs(drift)) + (300 * skipped);
                if (next < detections)
                    network.AddArc(exit, (2 * next) + 1, cost, capacity: 1);
            }
        }
    }
}

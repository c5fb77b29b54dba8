using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Networks whose links cost more as they fill, each stated as parallel arcs.</summary>
internal static class TieredNetworks
{
    public const int PiecesARoad = 12, PiecesAChannel = 5, MostChannelsOpened = 50;

    /// <summary>Twenty towns send to twenty others over a grid of roads that slow down.</summary>
    public static FlowNetwork Roads(int side, long seed)
    {
        const int Trips = 20, Load = 1000, PieceWidth = 20;
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        network.AddEmptyNodes(side * side);
        void Link(int junction, int neighbour)
        {
            int rate = random.Between(5, 30);
            foreach (var (tail, head) in new[] { (junction, neighbour), (neighbour, junction) })
            {
                for (int piece = 0; piece < PiecesARoad; piece++)
                {
                    long width = piece + 1 < PiecesARoad ? PieceWidth : Shape.Ample;
                    network.AddArc(tail, head, rate * ((2 * piece) + 1), width);
                }
            }
        }

        for (int junction = 0; junction < network.NodeCount; junction++)
        {
            if ((junction + 1) % side != 0)
                Link(junction, junction + 1);
            if (junction + side < network.NodeCount)
                Link(junction, junction + side);
        }

        int[] towns = random.Permutation(network.NodeCount);
        for (int town = 0; town < Math.Min(2 * Trips, towns.Length & ~1); town++)
            network.SetSupply(towns[town], town % 2 == 0 ? Load : -Load);
        return network;
    }

    /// <summary>
    /// Large payments between the oldest nodes of a scale-free network. A channel is less sure to carry each further
    /// fifth of its size, and a payment may fall back on a dear direct transfer.
    /// </summary>
    public static FlowNetwork Channels(int nodes, long seed)
    {
        const int MostPayments = 200, Payment = 5000, DirectCost = 1_000_000;
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        network.AddEmptyNodes(nodes);
        List<int> ends = [0, 1];
        for (int node = 2; node < nodes; node++)
        {
            int opened = (int)Math.Min(MostChannelsOpened, 1.5 * random.Pareto(1.3));
            foreach (int peer in Enumerable.Range(0, opened).Select(_ => ends[random.Below(ends.Count)]).ToHashSet())
            {
                long size = PiecesAChannel + (long)Math.Exp(random.Normal(5, 1.5));
                foreach (var (tail, head) in new[] { (node, peer), (peer, node) })
                {
                    long fee = (long)Math.Exp(random.Normal(4, 1.5));
                    for (int piece = 1; piece <= PiecesAChannel; piece++)
                        network.AddArc(tail, head, fee + (piece * 100_000 / size), size / PiecesAChannel);
                }

                ends.AddRange(node, peer);
            }
        }

        int[] wallets = random.Permutation(Math.Max(2, nodes / 50));
        for (int payment = 0; payment < Math.Min(MostPayments, wallets.Length / 2); payment++)
        {
            int payer = wallets[2 * payment], payee = wallets[(2 * payment) + 1];
            network.SetSupply(payer, Payment);
            network.SetSupply(payee, -Payment);
            network.AddArc(payer, payee, DirectCost, Shape.Ample);
        }

        return network;
    }
}

using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Hides the order in which a network was made, so that only its structure can help a solver.</summary>
internal static class Shuffling
{
    /// <summary>The same generated problem, with its nodes renumbered and its arcs reordered at random.</summary>
    public static Problem Shuffled(Problem problem, long seed)
    {
        // The generator used the seed itself, and the new order must not echo its choices.
        var random = new SeededRandom(~seed);
        var given = problem.Network;
        int[] numberOf = random.Permutation(given.NodeCount);
        var network = new FlowNetwork();
        network.AddEmptyNodes(given.NodeCount);
        network.ReserveArcs(given.ArcCount);
        for (int node = 0; node < given.NodeCount; node++)
            network.SetSupply(numberOf[node], given.Supply(node));
        foreach (int arc in random.Permutation(given.ArcCount))
        {
            int tail = numberOf[given.Tail(arc)], head = numberOf[given.Head(arc)];
            network.AddArc(tail, head, given.Cost(arc), given.Capacity(arc), given.Lower(arc));
        }

        return new Problem(
            network, problem.Terminals is var (source, sink) ? (numberOf[source], numberOf[sink]) : null);
    }
}

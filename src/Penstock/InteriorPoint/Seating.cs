using System.Numerics;
using Penstock.Model;

namespace Penstock.InteriorPoint;

/// <summary>
/// A point to start a descent from: a flow within the bounds on each arc, and an extension whose artificial edges take
/// up whatever that flow leaves over at the nodes.
/// </summary>
internal sealed class Seating
{
    private const int MostBitsInInt128 = 125;

    /// <summary>Seats the flows that <paramref name="flowOf"/> gives, in grains of the scale.</summary>
    private Seating(NormalForm problem, Scale scale, bool isAnchored, Func<int, BigInteger> flowOf)
    {
        int bits = scale.FractionBits;
        var arcFlows = new BigInteger[problem.ArcCount];
        var excess = Array.ConvertAll(problem.Supplies.ToArray(), supply => (BigInteger)supply << bits);
        for (int arc = 0; arc < arcFlows.Length; arc++)
        {
            arcFlows[arc] = flowOf(arc);
            excess[problem.Tails[arc]] -= arcFlows[arc];
            excess[problem.Heads[arc]] += arcFlows[arc];
        }

        Graph = new Extension(problem, scale);
        foreach (var left in excess)
        {
            int vertex = Graph.AddNode();
            if (!left.IsZero)
            {
                var (tail, head) = left > 0 ? (vertex, Extension.Root) : (Extension.Root, vertex);
                Graph.AddArtificial(tail, head, (Int128)((2 * BigInteger.Abs(left)) >> bits) + 1);
                Flows.Add(BigInteger.Abs(left));
            }

            if (isAnchored)
            {
                Graph.AddAnchors(vertex);
                Flows.AddRange(BigInteger.One << (bits - 1), BigInteger.One << (bits - 1));
            }
        }

        foreach (var flow in arcFlows)
        {
            if (Graph.AddArc())
                Flows.Add(flow);
        }
    }

    public Extension Graph { get; }

    /// <summary>By edge, in grains.</summary>
    public List<BigInteger> Flows { get; } = [];

    public bool FitsInt128
    {
        get
        {
            // Edges that come later are no wider than the anchors.
            Int128 most = 0;
            foreach (ref readonly var edge in Graph.Edges)
                most = Int128.Max(most, edge.Capacity);
            return Scale.BitsOf(most) + Graph.Scale.FractionBits <= MostBitsInInt128;
        }
    }

    /// <summary>Every arc half full: the barrier's own minimum.</summary>
    public static Seating AtCentre(NormalForm problem, Scale scale, bool isAnchored) =>
        new(problem, scale, isAnchored, arc => (BigInteger)Extension.CapacityOf(problem, scale, arc) << (scale.FractionBits - 1));

    /// <summary>The flow that a run has reached, on a larger scale. Arcs that it has not seen are empty.</summary>
    public static Seating Keeping(NormalForm problem, Scale scale, BigInteger[] arcFlows, int fractionBits) =>
        new(problem, scale, isAnchored: true, arc => arc < arcFlows.Length
            ? BigInteger.Min(
                arcFlows[arc] << (scale.FractionBits - fractionBits),
                (BigInteger)Extension.CapacityOf(problem, scale, arc) << scale.FractionBits)
            : 0);
}

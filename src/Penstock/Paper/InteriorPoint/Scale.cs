using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

/// <summary>The three constants that must be large enough for a problem.</summary>
/// <param name="ArtificialCost">
/// Going through the root takes two artificial arcs, and must cost more than any path.
/// </param>
/// <param name="MostFlow">The capacity given to unlimited arcs. It exceeds every basic flow.</param>
/// <param name="FractionBits">
/// At the end a tight arc's slack is about 1 / (edges × reduced cost), which must still be many grains.
/// </param>
internal readonly record struct Scale(Int128 ArtificialCost, Int128 MostFlow, int FractionBits)
{
    private const int SpareBits = 24;
    private const int MostBitsInInt128 = 125;

    // Sums of a few fractional potentials must fit in 128 bits.
    private const int MostCostBitsInAStream = 84;

    // A growing network gets headroom, so that it outgrows its scale only a few times. It gets the most of these that
    // still lets flows fit in 128 bits.
    private static readonly int[] HeadroomBits = [12, 6, 2];

    public Int128 AnchorCost => 4 * ArtificialCost;

    public static Scale For(NormalForm problem) =>
        With(problem, (problem.PathCostBound / 2) + 1, problem.BasicFlowBound + 1);

    /// <summary>For a problem that has outgrown this scale. Null if its costs are too wide for a stream.</summary>
    public Scale? WidenedFor(NormalForm problem)
    {
        var needed = For(problem);
        Scale? widest = null;
        foreach (int bits in HeadroomBits)
        {
            var cost = Int128.Max(ArtificialCost, needed.ArtificialCost << bits);
            if (BitsOf(cost) > MostCostBitsInAStream)
                continue;
            var wider = With(problem, cost, Int128.Max(MostFlow, needed.MostFlow << bits), edgeHeadroomBits: bits);
            if (wider.FitsInt128(problem))
                return wider;
            widest ??= wider;
        }

        return widest;
    }

    public Scale WithDearerRoot() => this with { ArtificialCost = ArtificialCost << HeadroomBits[0] };

    private static Scale With(NormalForm problem, Int128 artificialCost, Int128 mostFlow, int edgeHeadroomBits = 0)
    {
        long edges = problem.ArcCount + (2L * problem.NodeCount) + 1;
        return new Scale(
            artificialCost, mostFlow, BitsOf(edges) + edgeHeadroomBits + BitsOf(artificialCost) + SpareBits);
    }

    private static int BitsOf(Int128 value) => 128 - (int)Int128.LeadingZeroCount(value);

    /// <summary>
    /// Whether 128 bits hold every edge's capacity in grains. An artificial edge has twice what its node has left over,
    /// and edges that come later are no wider than <see cref="MostFlow"/>.
    /// </summary>
    public bool FitsInt128(NormalForm problem)
    {
        var atNode = Array.ConvertAll(problem.Supplies.ToArray(), supply => Doubles.From(Int128.Abs(supply)));
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            double capacity = Doubles.From(Extension.CapacityOf(problem, this, arc));
            atNode[problem.Tails[arc]] += capacity;
            atNode[problem.Heads[arc]] += capacity;
        }

        double most = atNode.Append(Doubles.From(MostFlow)).Max();
        return Math.Log2((2 * most) + 1) + FractionBits < MostBitsInInt128;
    }

    public bool Covers(NormalForm problem)
    {
        var needed = For(problem);
        return needed.ArtificialCost <= ArtificialCost
            && With(problem, ArtificialCost, MostFlow).FractionBits <= FractionBits
            && needed.MostFlow <= MostFlow;
    }
}

// Potentials that stand from one insertion to the next, with their exact dual bound.
//
// An edge's share of the gap is its reduced cost times the flow that this cost wants moved. Each edge is allowed a
// share, which gives each of its two darts a tolerance:
//
//     weight(dart) = reduced cost + allowance / room
//
// A dart of negative weight is a debtor. With no debtors the gap is at most the allowance for each edge. A dart along
// an unlimited arc has no tolerance, and nothing is proved while it is a debtor.

using System.Numerics;
using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

internal sealed class MendedCertificate(NormalForm problem, Extension graph)
{
    private const int Bits = PotentialRounding.FractionBits;

    // An anchor's tolerance is at most its cost, so potentials stay within twice that. A tolerance of this many
    // anchors' costs is then as good as infinite.
    private const int MostTolerance = 16;

    private readonly double anchorCost = Doubles.From(graph.Scale.AnchorCost);
    private readonly MinHeap<double> debtors = new();
    private readonly Stack<Dart> unlimitedDebtors = [];
    private Vertex[] vertices = [];
    private Side[] sides = [];
    private int vertexCount;
    private int edgeCount;
    private ExactSum bound;

    /// <summary>The share of the gap that each edge may have.</summary>
    public double Allowance { get; private set; }

    /// <summary>In fixed point.</summary>
    public Int128[] Potentials => [.. vertices.Take(vertexCount).Select(vertex => vertex.Potential)];

    /// <summary>No flow costs less. Null while an unlimited arc has a negative reduced cost.</summary>
    public BigInteger? Bound()
    {
        for (; unlimitedDebtors.TryPeek(out var dart); unlimitedDebtors.Pop())
        {
            if (WeightOf(dart) < 0)
                return null;
            sides[dart.Code].IsListed = false;
        }

        // Costs of flows are whole, so the bound is rounded up.
        return -(-bound.Value >> Bits);
    }

    public Int128 PotentialOf(int vertex) => vertices[vertex].Potential;

    public ReadOnlySpan<Exit> ExitsOf(int vertex) => vertices[vertex].Exits.AsSpan(0, vertices[vertex].Degree);

    public int EndOf(Dart dart) => dart.IsBackward ? graph.Edges[dart.Edge].Tail : graph.Edges[dart.Edge].Head;

    /// <summary>A dart's weight if both of its ends had the same potential.</summary>
    public Int128 LimitOf(Dart dart) => sides[dart.Code].Limit;

    public Int128 WeightOf(Dart dart) => LimitOf(dart) + PotentialOf(EndOf(dart.Reversed)) - PotentialOf(EndOf(dart));

    public bool IsUnlimited(Dart dart) => sides[dart.Code].IsUnlimited;

    /// <summary>Takes in the graph's next vertex.</summary>
    public void AddVertex(Int128 potential)
    {
        Arrays.Cover(ref vertices, vertexCount);
        vertices[vertexCount] = new Vertex { Potential = potential, Exits = [] };
        AddSupply(vertexCount, graph.Supplies[vertexCount]);
        vertexCount++;
    }

    public void AddSupply(int vertex, Int128 amount) => bound.AddProduct(PotentialOf(vertex), -amount);

    /// <summary>Takes in the graph's next edge, with its slacks.</summary>
    public void AddEdge((double Down, double Up) slacks)
    {
        var dart = Dart.Forward(edgeCount++);
        ref readonly var edge = ref graph.Edges[dart.Edge];
        Arrays.Cover(ref sides, dart.Reversed.Code);
        sides[dart.Code].IsUnlimited = edge.Arc != Extension.Artificial && problem.IsUnlimited(edge.Arc);
        if (edge.Tail != edge.Head)
        {
            AddExit(edge.Tail, new Exit(dart, edge.Head));
            AddExit(edge.Head, new Exit(dart.Reversed, edge.Tail));
        }

        bound.AddProduct(Int128.Min(0, ReducedCost(edge)), edge.Capacity);
        SetSlacks(dart.Edge, slacks);
    }

    public void SetSlacks(int edge, (double Down, double Up) slacks)
    {
        var dart = Dart.Forward(edge);
        (sides[dart.Reversed.Code].Room, sides[dart.Code].Room) = slacks;
        Review(dart);
        Review(dart.Reversed);
    }

    /// <summary>A pass over the edges.</summary>
    public void SetAllowance(double allowance)
    {
        Allowance = allowance;
        debtors.Clear();
        unlimitedDebtors.Clear();
        for (int code = 0; code < 2 * edgeCount; code++)
        {
            sides[code].IsListed = false;
            Review(new Dart(code));
        }
    }

    /// <summary>Takes the nodes' whole potentials, times a factor from ½ to 1½, in place of its own.</summary>
    public void Adopt(IntegerVector potentials, double factor)
    {
        Int128 most = graph.Scale.AnchorCost, fineFactor = (long)Math.Round(Math.ScaleB(factor, Bits));
        for (int node = 0; node < potentials.Count; node++)
            vertices[node + 1].Potential = Int128.Clamp(potentials[node], -most, most) * fineFactor;
        Recount();
        SetAllowance(Allowance);
    }

    /// <summary>Sums the bound afresh.</summary>
    public void Recount()
    {
        bound = default;
        for (int vertex = 0; vertex < vertexCount; vertex++)
            AddSupply(vertex, graph.Supplies[vertex]);
        foreach (ref readonly var edge in graph.Edges)
            bound.AddProduct(Int128.Min(0, ReducedCost(edge)), edge.Capacity);
    }

    /// <summary>Moves one potential. The shifts of a mending must together make no new debtor.</summary>
    public void Shift(int vertex, Int128 amount)
    {
        var edges = graph.Edges;
        foreach (var (dart, _) in ExitsOf(vertex))
        {
            ref readonly var edge = ref edges[dart.Edge];
            Int128 before = ReducedCost(edge), after = dart.IsBackward ? before - amount : before + amount;
            if (Int128.IsNegative(before | after))
                bound.AddProduct(Int128.Min(0, after) - Int128.Min(0, before), edge.Capacity);
        }

        bound.AddProduct(amount, -graph.Supplies[vertex]);
        vertices[vertex].Potential += amount;
    }

    /// <summary>An unlimited debtor, or else the one that had the largest share when it was listed.</summary>
    public bool TryTakeDebtor(out Dart dart)
    {
        do
        {
            if (!unlimitedDebtors.TryPop(out dart))
            {
                if (!debtors.TryTake(out int code, out _))
                    return false;
                dart = new Dart(code);
            }

            sides[dart.Code].IsListed = false;
        }
        while (WeightOf(dart) >= 0);

        return true;
    }

    /// <summary>Works out a dart's tolerance, and lists it if it is a debtor.</summary>
    public void Review(Dart dart)
    {
        ref var side = ref sides[dart.Code];
        ref readonly var edge = ref graph.Edges[dart.Edge];
        double most = edge.Arc == Extension.Artificial && !dart.IsBackward ? anchorCost : MostTolerance * anchorCost;
        double tolerance = side.IsUnlimited ? 0 : Math.Min(most, Allowance / side.Room);
        var cost = edge.Cost << Bits;
        side.Limit = (dart.IsBackward ? -cost : cost) + (Int128)(tolerance * (1L << Bits));
        var weight = WeightOf(dart);
        if (side.IsListed || weight >= 0)
            return;

        side.IsListed = true;
        if (side.IsUnlimited)
            unlimitedDebtors.Push(dart);
        else
            debtors.Add(dart.Code, Doubles.From(weight) * side.Room);
    }

    private Int128 ReducedCost(in Extension.Edge edge) =>
        (edge.Cost << Bits) + PotentialOf(edge.Tail) - PotentialOf(edge.Head);

    private void AddExit(int from, Exit exit)
    {
        ref var vertex = ref vertices[from];
        Arrays.Cover(ref vertex.Exits, vertex.Degree);
        vertex.Exits[vertex.Degree++] = exit;
    }

    internal readonly record struct Exit(Dart Dart, int To);

    private struct Vertex
    {
        public Int128 Potential;
        public Exit[] Exits;
        public int Degree;
    }

    private struct Side
    {
        public Int128 Limit;

        /// <summary>How far flow can go along the dart, plus one grain.</summary>
        public double Room;
        public bool IsUnlimited;
        public bool IsListed;
    }
}

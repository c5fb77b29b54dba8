// The interior point method on a growing network (Theorem 5.3).
//
// One flow lowers one potential Φ (see StreamFlow), and one certificate stands beside it. While its bound is above the
// threshold, an insertion takes constant time. When it is not, debtors are mended one by one, the worst first. Each
// mending shifts some potentials, or finds a cycle of ratio below −1, round which a step lowers Φ. The allowances add
// up to a quarter of the height, so the bound is restored before the debtors run out, unless the height for each edge
// has fallen fourfold. Only then are the allowances set again.
//
// A search is exact, but may be long. So searches spend credit, and when that is gone the oracle centres the flow.
//
// Supply may go through the root at a price. That is a relaxation, so its bounds hold. The price starts at 1 and rises
// only as the threshold demands, which keeps the potentials close together, so that few new arcs break them.

using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

internal sealed class StreamDescent<T> : IStreamDescent
    where T : struct, IBinaryInteger<T>
{
    private const double HeightPerAllowances = 4;
    private const int MostCentringsInARun = 12;

    // The root cost rises by at least the first factor, and to the second times what would bring the height to 0.
    private const double LeastRise = 4;
    private const double RootCostPerBreakEven = 2;

    private readonly NormalForm problem;
    private readonly CycleSolvers solvers;
    private readonly int creditPerEdge;
    private readonly Extension graph;
    private readonly MendedCertificate certificate;
    private readonly MendingSearch search;
    private long credit;
    private int[]? unboundedCycle;

    public StreamDescent(
        NormalForm problem, StartingPoint<T> start, Checkpoint earlier, CycleSolvers solvers, int creditPerEdge)
    {
        this.problem = problem;
        this.solvers = solvers;
        this.creditPerEdge = creditPerEdge;
        graph = start.Graph;
        graph.SetRootCost(earlier.RootCost);
        Flow = new StreamFlow<T>(graph);
        certificate = new MendedCertificate(problem, graph);
        search = new MendingSearch(certificate);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
            certificate.AddVertex(vertex < earlier.Potentials.Length ? earlier.Potentials[vertex] : 0);
        foreach (var flow in start.Flows)
            TakeEdge(flow);
    }

    public StreamFlow<T> Flow { get; }

    public bool TryCatchUp()
    {
        if (!graph.Scale.Covers(problem))
            return false;

        while (graph.VertexCount <= problem.NodeCount)
        {
            int vertex = graph.AddNode();
            certificate.AddVertex(0);
            graph.AddAnchors(vertex);
            TakeEdge(T.Zero);
            TakeEdge(T.Zero);
            SendToRoot(vertex, graph.Supplies[vertex]);
        }

        for (int arc = graph.ArcCount; arc < problem.ArcCount; arc++)
        {
            if (graph.AddArc())
                TakeEdge(T.Zero);
            CatchUpSupply(problem.Tails[arc] + 1);
            CatchUpSupply(problem.Heads[arc] + 1);
        }

        return true;
    }

    public Finding Run(BigInteger threshold, SolveMonitor monitor)
    {
        Flow.Threshold = threshold;
        for (int centrings = 0; !(certificate.Bound() > threshold);)
        {
            monitor.ThrowIfStopped();
            if (unboundedCycle is not null)
                return Finding.Undecided;
            if (Flow.IsRootTooCheap)
                TryRaiseRootCost(monitor.Statistics);
            else if (Flow.IsLowEnough)
                return Finding.LowEnough;
            else if (credit > 0)
                Mend(monitor.Statistics);
            else if (centrings == MostCentringsInARun || !TryCentre(centrings++, monitor))
                return Finding.Undecided;
        }

        return Finding.Above;
    }

    public bool TryRaiseRootCost(SolveStatistics statistics)
    {
        if (graph.RootCost == graph.Scale.ArtificialCost)
            return false;

        statistics.Passes++;
        double cost = Doubles.From(graph.RootCost), breakEven = cost - (Flow.Height / Math.Max(1, Flow.RootFlow));
        var wanted = Int128.CreateSaturating(Math.Max(LeastRise * cost, RootCostPerBreakEven * breakEven));
        graph.SetRootCost(Int128.Min(wanted, graph.Scale.ArtificialCost));
        Flow.Recount();
        Flow.Observer?.Invoke(StreamEvent.RootCostRaised, Flow.Flows);
        certificate.Recount();
        SetAllowance();
        return true;
    }

    public Outcome? Above() => Outcomes(heartbeat: () => { }).Above();

    public Outcome? Feasible(SolveMonitor monitor) => Outcomes(monitor.ThrowIfStopped).Within(Flow.Flows) switch
    {
        Outcome.Within(var flows) when unboundedCycle is not null => new Outcome.NegativeCycle(unboundedCycle, flows),
        var within => Flow.IsLowEnough ? within : null,
    };

    public Outcome.Interrupted Interrupted(StopReason reason) => new(reason, certificate.Bound(), Flow.UpperBound());

    public Checkpoint Save()
    {
        var arcFlows = new BigInteger[graph.ArcCount];
        for (int edge = 0; edge < Flow.EdgeCount; edge++)
        {
            if (graph.Edges[edge].Arc != Extension.Artificial)
                arcFlows[graph.Edges[edge].Arc] = BigInteger.CreateChecked(Flow.Flows[edge]);
        }

        return new Checkpoint(arcFlows, Flow.Grid.Bits, certificate.Potentials, graph.RootCost);
    }

    private void TakeEdge(T flow)
    {
        Flow.Add(flow);
        certificate.AddEdge(Flow.SlacksOf(Flow.EdgeCount - 1));
        credit += creditPerEdge;
    }

    /// <summary>A lower bound moves supply between the ends of its arc.</summary>
    private void CatchUpSupply(int vertex)
    {
        var gained = graph.CatchUpSupply(vertex);
        certificate.AddSupply(vertex, gained);
        SendToRoot(vertex, gained);
    }

    private void SendToRoot(int vertex, Int128 amount)
    {
        if (amount == 0)
            return;
        graph.AddArtificial(vertex, isLeaving: amount > 0, capacity: 2 * Int128.Abs(amount));
        TakeEdge(Flow.Grid.FromWhole(Int128.Abs(amount)));
    }

    private void Mend(SolveStatistics statistics)
    {
        if (certificate.Allowance == 0 || !certificate.TryTakeDebtor(out var debtor))
        {
            statistics.Passes++;
            SetAllowance();
            return;
        }

        var cycle = search.Mend(debtor, graph.VertexCount);
        credit -= 1 + search.Work;
        statistics.EdgesSearched += search.Work;
        if (!cycle.IsEmpty && !TryNoteUnbounded(cycle) && !TryStep(cycle, statistics))
            credit = 0;
        certificate.Review(debtor);
    }

    private void SetAllowance() =>
        certificate.SetAllowance(Math.Max(1, Flow.Height) / (HeightPerAllowances * Flow.EdgeCount));

    private bool TryNoteUnbounded(ReadOnlySpan<Dart> cycle)
    {
        foreach (var dart in cycle)
        {
            if (!certificate.IsUnlimited(dart))
                return false;
        }

        unboundedCycle = [.. cycle.ToArray().Select(dart => graph.Edges[dart.Edge].Arc)];
        return true;
    }

    /// <summary>
    /// A cycle of negative weight has a ratio below −1 at any price up to half the allowance. The price is well below
    /// that, unless new supplies have raised the height.
    /// </summary>
    private bool TryStep(ReadOnlySpan<Dart> cycle, SolveStatistics statistics)
    {
        if (!Flow.TryStep(cycle, Math.Min(Flow.Price, certificate.Allowance / 2)))
            return false;
        foreach (var dart in cycle)
            certificate.SetSlacks(dart.Edge, Flow.SlacksOf(dart.Edge));
        statistics.CycleSteps++;
        statistics.LocalSteps++;
        statistics.EdgeUpdates += cycle.Length;
        return true;
    }

    /// <summary>Searches then get new credit, and twice as much each time that it was not enough for one run.</summary>
    private bool TryCentre(int earlierInThisRun, SolveMonitor monitor)
    {
        monitor.Statistics.Passes++;
        var best = WholeCertificate();
        try
        {
            if (!new Centring<T>(Flow, best, solvers, monitor).TryRun())
                return false;
            var potentials = Extension.NodePotentials(best.Potentials);
            unboundedCycle = UnlimitedArcs.RelaxOrFindCycle(problem, potentials, monitor.ThrowIfStopped);
            AdoptWithSlack(potentials, best.Bound());
            credit = ((long)creditPerEdge * Flow.EdgeCount) << earlierInThisRun;
            return true;
        }
        finally
        {
            for (int edge = 0; edge < Flow.EdgeCount; edge++)
                certificate.SetSlacks(edge, Flow.SlacksOf(edge));
            SetAllowance();
        }
    }

    /// <summary>
    /// A wide new arc can be mended locally only if the arcs near it have slack. Scaling the potentials down gives some
    /// to every arc of positive cost, and scaling them up to every arc of negative cost. That may take half of the
    /// bound's margin over the threshold, and is undone if it takes much more.
    /// </summary>
    private void AdoptWithSlack(IntegerVector potentials, BigInteger bound)
    {
        var margin = bound - Flow.Threshold;
        bool isMostlyNegative = 2L * problem.NegativeArcCount > problem.ArcCount;
        if (margin > 0 && bound.Sign == (isMostlyNegative ? -1 : 1))
        {
            certificate.Adopt(potentials, 1 - (Math.Clamp((double)margin / (double)bound, -1, 1) / 2));
            if (certificate.Bound() > Flow.Threshold + (margin / 3))
                return;
        }

        certificate.Adopt(potentials, factor: 1);
    }

    private DualCertificate<T> WholeCertificate() =>
        new(graph, Flow.Grid, PotentialRounding.Round(graph, certificate.Potentials));

    private OutcomeBuilder<T> Outcomes(Action heartbeat) =>
        new(problem, graph, Flow.Grid, WholeCertificate(), heartbeat);
}

// The ℓ1 interior point method on curved costs, with no pieces.
//
// A phase fixes the price μ, and the cycle solver takes step after step, each of which lowers Φ (see CurvedBarrier).
// Potentials that zero the gradient on a minimum spanning forest give a dual bound, through each curve's conjugate.
// Once that gap is a small multiple of μ for each edge, the next phase lowers μ. Flows are real, so the method ends
// when the gap is as small as was asked.

using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;
using Penstock.Reductions.Curves;

namespace Penstock.Paper.InteriorPoint;

internal sealed class CurvedDescent(RealForm form, CycleSolvers solvers, SolveMonitor monitor)
{
    // A phase ends at a gap of this many prices for each edge. The next divides the price by the cut.
    private const double CentredGap = 30;
    private const double Cut = 100;

    private const int WorkBetweenPricings = 36;
    private const double LeastQuality = 1e-5;

    // At a function's corners, cycles of lower quality than this only zigzag.
    private const double LeastQualityForFunctions = 4e-3;

    // The flow is rounded whatever its gap, once the edges' prices add up to this share of the gap that is wanted.
    private const double HopelessPrice = 1e-6;

    // The root or the box is in the way if it takes this many times the gap.
    private const double Obstruction = 10;

    // The root's cost is raised this often before the linear method is asked whether any flow exists.
    private const int RaisesBeforeDoubt = 2;

    private const int MostRoundings = 6;

    // A cost of 0 allows no gap, so it is also rounded once the price has fallen this far.
    private const double LeastPrice = 1e-28;

    private readonly CurvedExtension graph = new(form);
    private readonly SpanningForest forest = new();
    private readonly GridRounding rounding = new(form, monitor.ThrowIfStopped);
    private readonly double[] potentials = new double[form.NodeCount + 1];
    private readonly double[] flows = [.. form.Lowers];
    private readonly double[] lengths = Arrays.Filled(form.ArcCount, double.MaxValue);
    private readonly double leastQuality =
        Array.Exists(form.Curves, curve => curve.Function is not null) ? LeastQualityForFunctions : LeastQuality;

    private double price;
    private double cost;

    /// <summary>Whether <see cref="Run"/> reached the gap that was asked for.</summary>
    public bool IsCloseEnough => rounding.Best is { IsCloseEnough: true };

    private int EdgeCount => Math.Max(1, graph.Edges.Length);

    /// <param name="solveLinear">This method on linear costs, which gives the cut if there is no flow.</param>
    public Outcome Run(Func<NormalForm, Outcome> solveLinear)
    {
        price = graph.FirstPrice;
        for (int raises = 0, roundings = 0; roundings < MostRoundings && double.IsFinite(graph.RootCost);)
        {
            double[] earlier = [.. flows];
            double gap = Centre(), bulk = Math.Max(gap, price * EdgeCount);
            if (graph.SpentAtRoot() > Obstruction * bulk)
            {
                var any = raises++ == RaisesBeforeDoubt ? LinearPart.FindFlow(form, solveLinear) : null;
                if (any is not (null or Outcome.Optimal))
                    return any;
                graph.RaiseRootCost();
                price = graph.SpentAtRoot() / EdgeCount / Obstruction;
            }
            else if (graph.IsBoxTight(price / (Obstruction * bulk)))
            {
                if (!graph.TryWidenBox())
                    break;
                price = bulk / EdgeCount * Cut;
            }
            else
            {
                double goal = form.GoalFor(cost);
                if (gap <= goal || price * EdgeCount < HopelessPrice * goal || price < LeastPrice * graph.FirstPrice)
                {
                    double[] nodePotentials =
                        [.. potentials[..^1].Select(value => (value - potentials[0]) / graph.Unit)];
                    if (rounding.Try(flows, earlier, nodePotentials, lengths, isThorough: true))
                        break;
                    roundings++;
                }

                price /= Cut;
            }
        }

        return rounding.Best?.ToOptimum() ?? (Outcome)new Outcome.Interrupted(StopReason.Precision, null, null);
    }

    /// <summary>One phase. Returns the gap. It is wide only if corners or rounding errors block the cycles.</summary>
    private double Centre()
    {
        var statistics = monitor.Statistics;
        for (double quality = solvers.FirstQuality; ; quality /= 2)
        {
            double[] shift = [.. potentials];
            var barrier = Start(quality);
            double gap;
            for (bool hasCycles = true; ;)
            {
                long due = barrier.Solver.Work + ((long)WorkBetweenPricings * EdgeCount);
                while (barrier.Solver.Work < due && (hasCycles = barrier.Solver.ApplyCycle(out var drifted)))
                {
                    barrier.Refresh(drifted);
                    statistics.CycleSteps++;
                    statistics.EdgeUpdates += drifted.Length;
                }

                gap = Certify(barrier, shift);
                if (gap <= CentredGap * price * EdgeCount || !hasCycles)
                    break;
            }

            if (gap <= CentredGap * price * EdgeCount || quality < leastQuality)
                return gap;
        }
    }

    private CurvedBarrier Start(double quality)
    {
        monitor.Statistics.Rebuilds++;
        return new(form, graph, potentials, price, quality, (edges, rule) => solvers.Start(new SolverStart<Int128>
        {
            VertexCount = graph.VertexCount,
            Edges = edges,
            Grid = graph.Grid,
            Cost = 0,
            Quality = quality,
            Accuracy = solvers.AccuracyPerQuality * quality,
            StepRule = rule,
            WalksEveryEdge = true,
            Statistics = () => monitor.Statistics,
            Heartbeat = monitor.ThrowIfStopped,
        }));
    }

    /// <summary>Reads the flows and the potentials off the solver, and returns their gap within the box.</summary>
    private double Certify(CurvedBarrier barrier, double[] shift)
    {
        monitor.ThrowIfStopped();
        barrier.Book();
        var edges = graph.Edges;
        var gradients = new double[edges.Length];
        forest.Clear();
        for (int number = 0; number < edges.Length; number++)
        {
            (double length, gradients[number]) = barrier.Measure(number);
            forest.Add(number, edges[number].Tail, edges[number].Head, length, gradients[number]);
            if (edges[number].Arc != CurvedExtension.Artificial)
                lengths[edges[number].Arc] = length;
        }

        forest.Build(graph.VertexCount, monitor.ThrowIfStopped);
        foreach (int vertex in forest.Trees.TopDown)
        {
            var (parent, up) = forest.Trees.Links[vertex];
            potentials[vertex] = parent < 0 ? 0 : potentials[parent] - (price * up.Sign * gradients[up.Edge]);
        }

        for (int vertex = 0; vertex < shift.Length; vertex++)
            potentials[vertex] += shift[vertex];
        double gap = 0;
        foreach (ref readonly var edge in edges.AsSpan())
            gap += ShareOf(edge);
        cost = 0;
        for (int arc = 0; arc < flows.Length; arc++)
            cost += (form.Costs[arc] * flows[arc]) + form.Curves[arc].ValueAt(flows[arc]);
        monitor.Statistics.FinalGap = gap;
        monitor.Statistics.Gaps.Add((monitor.Statistics.CycleSteps, gap));
        return gap;
    }

    /// <summary>
    /// A curve lies above its tangent, so the share is at most that of a linear edge with the same slope.
    /// </summary>
    private double ShareOf(in CurvedExtension.Edge edge)
    {
        double reduced = (potentials[edge.Tail] - potentials[edge.Head] + graph.LinearCost(edge)) / graph.Unit;
        double flow = graph.RealFlow(edge.Flow);
        if (edge.Arc != CurvedExtension.Artificial)
            flows[edge.Arc] = flow = form.Clamp(edge.Arc, flow);
        var curve = graph.CurveOf(edge);
        double slope = reduced + curve.SlopeAt(flow);
        double share = slope * graph.RealFlow(edge.Flow - (slope > 0 ? edge.Lower : edge.Upper));
        return curve.IsNone ? share : double.MinNumber(share, form.GapOf(edge.Arc, flow, reduced));
    }
}

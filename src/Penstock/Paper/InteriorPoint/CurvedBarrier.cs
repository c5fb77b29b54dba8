// The potential for curved costs, at the price μ:
//
//     Φ(f) = Σ (cost·f + curve(f)) / μ − Σ ln(f − lower + δ) − Σ ln(upper − f + δ)
//
// An edge's gradient has its marginal cost. Its length has a term 1/ρ beside the barrier's, where ρ is the change of
// flow over which the curve bends by μ. For a parabola that is √(curve″/μ). So, as with linear costs, a gradient stays
// right to within accuracy × length until the flow has drifted by accuracy / length, and the cycle solvers need no
// change.

using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.MinRatio;
using Penstock.Reductions.Curves;

namespace Penstock.Paper.InteriorPoint;

/// <summary>The values of the edges and the rule of the steps, for one cycle solver.</summary>
internal sealed class CurvedBarrier : IStepRule
{
    private const int MostHalvings = 200;

    private readonly RealForm form;
    private readonly CurvedExtension graph;
    private readonly double price;
    private readonly double quality;
    private readonly Slot[] slots;
    private (int Arc, double Flow, double Sign)[] bent = [];

    /// <summary>Costs are reduced by the potentials, so that doubles keep their accuracy.</summary>
    public CurvedBarrier(
        RealForm form, CurvedExtension graph, double[] potentials, double price, double quality,
        Func<CycleEdge<Int128>[], IStepRule, ICycleSolver<Int128>> start)
    {
        (this.form, this.graph, this.price, this.quality) = (form, graph, price, quality);
        slots = new Slot[graph.Edges.Length];
        var edges = new CycleEdge<Int128>[slots.Length];
        for (int number = 0; number < edges.Length; number++)
        {
            ref readonly var edge = ref graph.Edges[number];
            double cost = potentials[edge.Tail] - potentials[edge.Head] + graph.LinearCost(edge);
            slots[number] = new Slot { Curve = graph.CurveOf(edge), Cost = cost };
            var (length, gradient) = Measure(number);
            var values = new EdgeValues(length, gradient, cost);
            edges[number] = new(edge.Tail, edge.Head, values, edge.Flow - edge.Lower, edge.Upper - edge.Lower);
        }

        Solver = start(edges, this);
    }

    public ICycleSolver<Int128> Solver { get; }

    /// <summary>An edge's length and gradient, at the flow that the graph has for it.</summary>
    public (double Length, double Gradient) Measure(int number)
    {
        ref readonly var edge = ref graph.Edges[number];
        var grid = graph.Grid;
        double down = grid.ToDouble(edge.Flow - edge.Lower) + grid.Grain;
        return Measure(number, edge.Flow, down, up: grid.ToDouble(edge.Upper - edge.Flow) + grid.Grain);
    }

    /// <summary>Answers the solver's report of drift.</summary>
    public void Refresh(ReadOnlySpan<EdgeFlow> drifted)
    {
        foreach (var (number, _, down, up) in drifted)
        {
            var (length, gradient) = Measure(number, slots[number].Curve.IsNone ? 0 : FlowOf(number), down, up);
            Solver.UpdateEdge(number, length, gradient);
        }
    }

    /// <summary>Copies the solver's flow to the graph.</summary>
    public void Book()
    {
        for (int number = 0; number < slots.Length; number++)
            graph.Edges[number].Flow = FlowOf(number);
    }

    /// <summary>
    /// The line search takes the curves for parabolas. Its amount is then halved until their true slope is no steeper
    /// than the parabolas' was at its end. Φ is convex, so it falls all the way.
    /// </summary>
    public Step StepFor(ReadOnlySpan<Dart> cycle, CycleSlacks slacks, double cycleCost, double totalCost)
    {
        Arrays.Cover(ref bent, cycle.Length);
        double slope = 0, bentSlope = 0, curvature = 0, length = 0, perPrice = graph.Unit / price;
        int count = 0;
        foreach (var dart in cycle)
        {
            ref readonly var slot = ref slots[dart.Edge];
            if (slot.Curve.IsNone)
                continue;
            int arc = graph.Edges[dart.Edge].Arc;
            double sign = slacks.IsReversed ? -dart.Sign : dart.Sign;
            double flow = form.Clamp(arc, graph.RealFlow(FlowOf(dart.Edge)));
            double own = sign * slot.Curve.SlopeAt(flow);
            (slope, curvature, length) = (slope + own, curvature + (slot.Bend * slot.Bend), length + slot.Bend);
            if (!slot.Curve.IsParabola)
                (bent[count++], bentSlope) = ((arc, flow, sign), bentSlope + own);
        }

        slacks.Rest = new SmoothBarrier(Slope: 0, Error: 0, curvature, Inverses: length);
        double amount = LineSearch.Minimise(slacks, (cycleCost / price) + (slope * perPrice), quality / 4, out _);
        if (count == 0 || amount == 0)
            return new Step(amount);

        double allowed = amount * BendOfOthers(cycle) / perPrice;
        for (int halving = 0; halving < MostHalvings && !(SlopeAfter(amount, count) - bentSlope <= allowed); halving++)
        {
            // At a corner the steps could shrink without end, so each must be worth the paper's fixed one.
            if ((amount /= 2) * length < quality / 16)
                return new Step(0);
        }

        return new Step(amount);
    }

    /// <summary>Never called, since every edge is walked.</summary>
    public double AmountFor(in PathSums walk, int crossings, double accuracy, double totalCost) => 0;

    private Int128 FlowOf(int number) => graph.Edges[number].Lower + Solver.ReturnFlow(number);

    private double BendOfOthers(ReadOnlySpan<Dart> cycle)
    {
        double curvature = 0;
        foreach (var dart in cycle)
            curvature += slots[dart.Edge].Curve.IsParabola ? 0 : slots[dart.Edge].Bend * slots[dart.Edge].Bend;
        return curvature;
    }

    private double SlopeAfter(double amount, int count)
    {
        double slope = 0;
        foreach (var (arc, flow, sign) in bent.AsSpan(0, count))
            slope += sign * form.Curves[arc].SlopeAt(form.Clamp(arc, flow + (sign * amount * graph.Unit)));
        return slope;
    }

    private (double Length, double Gradient) Measure(int number, Int128 grains, double down, double up)
    {
        ref var slot = ref slots[number];
        if (slot.Curve.IsNone)
            return Barrier.At(down, up, slot.Cost / price);

        int arc = graph.Edges[number].Arc;
        double flow = form.Clamp(arc, graph.RealFlow(grains));
        if (!slot.Curve.IsParabola)
            slot.Bend = graph.Unit / ReachOf(arc, flow, Math.Min(Math.Min(down, up) / 2, 2 / slot.Bend) * graph.Unit);
        else if (slot.Bend == 0)
            slot.Bend = graph.Unit * Math.Sqrt(2 * slot.Curve.Coefficient / price);
        var (length, gradient) = Barrier.At(down, up, (slot.Cost + (slot.Curve.SlopeAt(flow) * graph.Unit)) / price);
        return (length + slot.Bend, gradient);
    }

    /// <summary>ρ, to within a factor of 2, or the given reach if that is less.</summary>
    private double ReachOf(int arc, double flow, double reach)
    {
        var curve = form.Curves[arc];
        double bend;
        for (int halving = 0; ; halving++, reach /= 2)
        {
            double left = form.Clamp(arc, flow - reach), right = form.Clamp(arc, flow + reach);
            bend = reach * (curve.SlopeAt(right) - curve.SlopeAt(left)) / 2;
            if (bend <= 4 * price || halving == MostHalvings)
                break;
        }

        return bend > price ? reach * Math.Sqrt(price / bend) : reach;
    }

    private struct Slot
    {
        public ArcCurve Curve;
        public double Cost;

        /// <summary>1/ρ.</summary>
        public double Bend;
    }
}

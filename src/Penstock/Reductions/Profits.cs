using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// The greatest profit is the least negated profit. Whatever is in units of cost changes its sign on the way there and
/// back, so a reduced profit is still profit + potential of the tail − potential of the head.
/// </summary>
internal sealed class Profits : Reduction
{
    public Profits(FlowNetwork given)
        : base(given, spareArcs: 0)
    {
        Reduced.Maximizes = false;
        foreach (var cost in Quantities.All.Where(Quantities.IsCost))
            Reduced.Multiply(cost, -1);
        for (int arc = 0; given.HasCurves && arc < given.ArcCount; arc++)
            Reduced.SetCurve(arc, given.CostOf(arc).Curve?.Negated());
    }

    protected override SolveOptions Restate(SolveOptions options) =>
        base.Restate(options) with { Threshold = -options.Threshold };

    protected override WarmStart Restate(IntegerVector flows, IntegerVector potentials) =>
        new(flows, Negated(potentials));

    protected override FlowAnswer MapBack(FlowAnswer answer)
    {
        var mapped = answer switch
        {
            OptimalFlow best => new OptimalFlow(-best.Cost, OwnFlows(best.Flows), Negated(best.Potentials)),
            WithinThreshold within => new WithinThreshold(-within.Threshold, -within.Cost, OwnFlows(within.Flows)),
            AboveThreshold above => new AboveThreshold(-above.Threshold, Negated(above.Potentials)),
            Stopped stopped => new Stopped(stopped.Reason, -stopped.UpperBound, -stopped.LowerBound),
            _ => answer,
        };
        if (answer.Throughput is { } sent)
            mapped.Throughput = new Throughput(sent.Amount, sent.Cut, -sent.Price, sent.Witness);
        return mapped;
    }

    private static IntegerVector Negated(IReadOnlyList<Int128> values)
    {
        var negated = new IntegerVector(values.Count);
        for (int index = 0; index < values.Count; index++)
            negated[index] = -values[index];
        return negated;
    }
}

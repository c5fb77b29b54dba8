using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Gives each step of a cost a parallel arc, which the engines bundle again. The user's flow is the sum. Costs rise
/// from step to step, so a cheapest flow fills them in order, or could at no loss.
/// </summary>
internal sealed class CostSteps : Reduction
{
    // The given arc of each new one, and whether the new one leads against it.
    private readonly List<(int Arc, bool IsBack)> owners = [];

    /// <param name="given">Its places hold those of the steps.</param>
    public CostSteps(ScaledNetwork given)
        : base(given.Network, spareArcs: 0)
    {
        for (int arc = 0; arc < Given.ArcCount; arc++)
        {
            var cost = Given.CostOf(arc);
            if (cost.Curve is not { Tiers.Length: > 0 })
                continue;
            Reduced.SetCurve(arc, null);
            foreach (var way in cost)
                Split(cost.StepsOf(way, given.Notation));
        }
    }

    protected override WarmStart Restate(IntegerVector flows, IntegerVector potentials) =>
        throw new NotSupportedException("A network with steps takes no warm start.");

    protected override IntegerVector OwnFlows(IReadOnlyList<Int128> flows)
    {
        var sums = base.OwnFlows(flows);
        for (int step = 0; step < owners.Count; step++)
            sums[owners[step].Arc] += (owners[step].IsBack ? -1 : 1) * flows[Given.ArcCount + step];
        return sums;
    }

    protected override int[] OwnArcs(IReadOnlyList<int> walk) =>
        [.. walk.Select(arc => arc < Given.ArcCount ? arc : owners[arc - Given.ArcCount].Arc)];

    private void Split(List<Way> steps)
    {
        var first = steps[0];
        if (first.IsBack)
            Reduced.SetWayBack(first.Arc, first.OwnCost, first.Capacity);
        else
            Reduced.SetExact(first.Arc, first.OwnCost, first.Capacity, first.Lower);
        foreach (var step in steps.Skip(1))
        {
            Reduced.AddExact(step.From, step.To, step.OwnCost, step.Capacity, step.Lower);
            owners.Add((step.Arc, step.IsBack));
        }
    }
}

using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.Curves;

/// <summary>
/// Flows and potentials as integers on decimal grids, where conservation and reduced costs are exact. The flows are
/// always within their bounds. Every engine for curves ends here, and is judged by <see cref="Certify"/>.
/// </summary>
internal sealed class GridFlow(RealForm form)
{
    /// <summary>Stands for any bound this far from 0 or further. No flow comes near it.</summary>
    public static readonly Int128 Far = Int128.One << 120;

    /// <summary>No amount, cost or potential on a grid is much larger, so sums of a few fit in 128 bits.</summary>
    public const double Largest = 1e35;

    private const int MostExtraPlaces = 36;

    // Doubles cannot measure a gap below this share of the sizes of the cost's terms.
    private const double Noise = 1e-16;

    // An arc with this many times the room that any arc uses is as good as unlimited.
    private const double Ample = 1000;

    private static readonly Int128[] Powers =
        [.. Enumerable.Range(0, MostExtraPlaces + 1).Select(power => (Int128)ExactNumber.PowerOfTen(power))];

    private readonly CurvedProblem problem = form.Problem;
    private readonly FlowNetwork network = form.Problem.Network;
    private double size;

    public RealForm Form => form;

    public Int128[] Flows { get; } = new Int128[form.ArcCount];

    public Int128[] Potentials { get; } = new Int128[form.NodeCount];

    public int AmountPlaces { get; private set; } = form.Problem.AmountPlaces;

    public int CostPlaces { get; private set; } = form.Problem.CostPlaces;

    /// <summary>The grains in one of the user's units of flow.</summary>
    public double AmountScale { get; private set; } = DecimalPlaces.PowerOfTen(form.Problem.AmountPlaces);

    public double CostScale { get; private set; } = DecimalPlaces.PowerOfTen(form.Problem.CostPlaces);

    /// <summary>As of the last <see cref="Certify"/>.</summary>
    public double Cost { get; private set; }

    public double Gap { get; private set; } = double.PositiveInfinity;

    /// <summary>The gap that will do: what was asked for, or the least that doubles can measure.</summary>
    public double Goal => Math.Max(form.GoalFor(Cost), Noise * size);

    public bool IsCloseEnough => Gap <= Goal && double.IsFinite(Cost);

    /// <summary>Rounds a point to so many places, or the problem's if it has more. It may miss the supplies.</summary>
    public static GridFlow Nearest(
        RealForm form, ReadOnlySpan<double> flows, ReadOnlySpan<double> potentials, int amountPlaces, int costPlaces)
    {
        var grid = new GridFlow(form);
        grid.SetAmountPlaces(amountPlaces);
        grid.SetCostPlaces(costPlaces);
        for (int arc = 0; arc < flows.Length; arc++)
        {
            grid.Flows[arc] = flows[arc] <= form.Lowers[arc] ? grid.Lower(arc)
                : flows[arc] >= form.Uppers[arc] ? grid.Upper(arc)
                : Int128.Clamp(ToWhole(Math.Round(flows[arc] * grid.AmountScale)), grid.Lower(arc), grid.Upper(arc));
        }

        for (int node = 0; node < potentials.Length; node++)
            grid.Potentials[node] = ToWhole(Math.Round(potentials[node] * grid.CostScale));
        return grid;
    }

    /// <summary>Rounds the flows to whole numbers, and keeps the potentials. It may miss the supplies.</summary>
    public static GridFlow WholeNear(RealForm form, CurvedFlow real)
    {
        var grid = new GridFlow(form);
        grid.SetCostPlaces(real.CostPlaces);
        for (int arc = 0; arc < form.ArcCount; arc++)
            grid.Flows[arc] = RoundedQuotient(real.Flows[arc], Powers[real.AmountPlaces]);
        for (int node = 0; node < form.NodeCount; node++)
            grid.Potentials[node] = real.Potentials[node];
        return grid;
    }

    /// <summary>A whole double as an integer, or ±<see cref="Far"/> if it is beyond that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int128 ToWhole(double whole) => Math.Abs(whole) < long.MaxValue ? (long)whole
        : Math.Abs(whole) < (double)Far ? (Int128)whole
        : whole < 0 ? -Far : Far;

    /// <summary>Each node's supply, less what it sends out.</summary>
    public Int128[] Excesses()
    {
        var excesses = new Int128[form.NodeCount];
        for (int node = 0; node < excesses.Length; node++)
            excesses[node] = Refined(network.ExactSupply(node), AmountPlaces - problem.AmountPlaces);
        ReadOnlySpan<int> tails = form.Tails, heads = form.Heads;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            excesses[tails[arc]] -= Flows[arc];
            excesses[heads[arc]] += Flows[arc];
        }

        return excesses;
    }

    public Int128 Lower(int arc) => Refined(network.ExactLower(arc), AmountPlaces - problem.AmountPlaces);

    public Int128 Upper(int arc) =>
        network.ExactCapacity(arc) is { } capacity ? Refined(capacity, AmountPlaces - problem.AmountPlaces) : Far;

    /// <summary>How much more can go along a dart.</summary>
    public Int128 Room(Dart dart) =>
        dart.IsBackward ? Flows[dart.Edge] - Lower(dart.Edge) : Upper(dart.Edge) - Flows[dart.Edge];

    /// <summary>Of the linear part of the cost.</summary>
    public Int128 ReducedCost(int arc) => Refined(network.ExactCost(arc), CostPlaces - problem.CostPlaces)
        + Potentials[form.Tails[arc]] - Potentials[form.Heads[arc]];

    /// <summary>In the user's units. A flow at a bound is exactly the form's bound.</summary>
    public double RealFlow(int arc, Int128 flow) => flow == 0 ? 0
        : flow == Lower(arc) ? form.Lowers[arc]
        : flow == Upper(arc) ? form.Uppers[arc]
        : form.Clamp(arc, Doubles.From(flow) / AmountScale);

    /// <summary>The places must not fall.</summary>
    public void SetAmountPlaces(int places)
    {
        places = Math.Clamp(places, problem.AmountPlaces, problem.AmountPlaces + MostExtraPlaces);
        Rescale(Flows, places - AmountPlaces);
        (AmountPlaces, AmountScale) = (places, DecimalPlaces.PowerOfTen(places));
    }

    public void SetCostPlaces(int places)
    {
        places = Math.Clamp(places, problem.CostPlaces, problem.CostPlaces + MostExtraPlaces);
        Rescale(Potentials, places - CostPlaces);
        (CostPlaces, CostScale) = (places, DecimalPlaces.PowerOfTen(places));
    }

    /// <summary>
    /// Measures the cost and the gap of a flow that meets the supplies. It first lowers potentials where rounding has
    /// left an unlimited linear arc a negative reduced cost.
    /// </summary>
    /// <param name="heartbeat">Throws to stop.</param>
    /// <param name="shares">If not empty, gets each arc's share of the gap.</param>
    public void Certify(Action heartbeat, Span<double> shares = default)
    {
        double largest = 0;
        foreach (var flow in Flows)
            largest = double.MaxNative(largest, Math.Abs(Doubles.From(flow)));
        if (!TryRelax(Ample * (largest + 1) / AmountScale, heartbeat))
            TryRelax(double.PositiveInfinity, heartbeat);
        Measure(heartbeat, shares);
        if (size != 0 || Gap == 0)
            return;

        // A cost of 0 allows no gap at all. Then no curve has a slope, so the exact potentials need no more places.
        var fine = (Int128[])Potentials.Clone();
        var step = Powers[CostPlaces - problem.CostPlaces];
        for (int node = 0; node < fine.Length; node++)
            Potentials[node] = RoundedQuotient(fine[node] - fine[0], step) * step;
        Measure(heartbeat, shares);
        if (Gap == 0)
            return;
        fine.CopyTo(Potentials, 0);
        Measure(heartbeat, shares);
    }

    public CurvedOptimum ToOptimum() => new(new CurvedFlow(
        IntegerVector.Of<Int128>(Flows), AmountPlaces, IntegerVector.Of<Int128>(Potentials), CostPlaces, Gap));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Int128 Refined(Int128 value, int places) => value == 0 ? 0
        : places <= 18 && value == (long)value && Math.Abs((double)(long)value) < 1e18
            ? Math.BigMul((long)value, (long)Powers[places])
        : Math.Abs((double)value) * DecimalPlaces.PowerOfTen(places) < (double)Far ? value * Powers[places]
        : Int128.Sign(value) * Far;

    private static Int128 RoundedQuotient(Int128 value, Int128 divisor)
    {
        var (quotient, rest) = Int128.DivRem(value + (divisor >> 1), divisor);
        return rest < 0 ? quotient - 1 : quotient;
    }

    private static void Rescale(Int128[] values, int places)
    {
        for (int i = 0; places != 0 && i < values.Length; i++)
            values[i] = places > 0 ? Refined(values[i], places) : values[i] / Powers[-places];
    }

    private void Measure(Action heartbeat, Span<double> shares)
    {
        var cost = default(CompensatedSum);
        (Gap, size) = (0, 0);
        for (int arc = 0; arc < Flows.Length; arc++)
        {
            heartbeat.Poll(arc);
            double flow = RealFlow(arc, Flows[arc]);
            double linear = form.Costs[arc] * flow, curved = form.Curves[arc].ValueAt(flow);
            double share = form.GapOf(arc, flow, Doubles.From(ReducedCost(arc)) / CostScale);
            cost += linear + curved;
            size += Math.Abs(linear) + Math.Abs(curved);
            Gap += share;
            if (!shares.IsEmpty)
                shares[arc] = share;
        }

        Cost = cost.Value;
    }

    /// <summary>Of the linear arcs with at least this capacity. False if they have a negative cycle.</summary>
    private bool TryRelax(double leastCapacity, Action heartbeat)
    {
        List<int> wide = [];
        bool isViolated = false;
        for (int arc = 0; arc < Flows.Length; arc++)
        {
            if (form.Uppers[arc] >= leastCapacity && form.Curves[arc].IsNone)
            {
                wide.Add(arc);
                isViolated = isViolated || ReducedCost(arc) < 0;
            }
        }

        if (!isViolated)
            return true;
        var alone = new FlowNetwork();
        alone.AddEmptyNodes(form.NodeCount);
        foreach (int arc in wide)
            alone.AddExact(form.Tails[arc], form.Heads[arc], ReducedCost(arc), capacity: null, lower: 0);
        var changes = new IntegerVector(form.NodeCount);
        if (UnlimitedArcs.RelaxOrFindCycle(new NormalForm(alone), changes, heartbeat) is not null)
            return false;
        for (int node = 0; node < changes.Count; node++)
            Potentials[node] += changes[node];
        return true;
    }
}

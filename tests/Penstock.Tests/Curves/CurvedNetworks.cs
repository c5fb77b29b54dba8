using System.Globalization;

namespace Penstock.Tests.Curves;

/// <summary>
/// Small seeded networks with every kind of cost and every feature, and plain ways to judge their answers.
/// </summary>
internal static class CurvedNetworks
{
    /// <summary>Curvatures run from 1e-9 to 1e9. A ring of expensive arcs makes most of them feasible.</summary>
    public static Network<int> Make(int seed, bool hasFunctions = true, bool hasFractions = false)
    {
        var random = new Random(seed);
        int nodes = random.Next(2, 8), sense = random.Next(4) == 0 ? -1 : 1;
        var network = new Network<int> { Maximize = sense < 0, Balance = (Balance)Math.Max(0, random.Next(-3, 4)) };
        bool hasLimits = random.Next(3) == 0;
        ExactNumber Amount(int least, int most) =>
            hasFractions ? random.Next(4 * least, (4 * most) + 1) / 4m : random.Next(least, most + 1);

        ExactNumber total = 0;
        for (int node = 0; node < nodes; node++)
        {
            var supply = node == nodes - 1 && network.Balance == Balance.Exact ? -total : Amount(-6, 6);
            total += supply;
            network.SetNode(node, supply);
            if (hasLimits && random.Next(2) == 0)
                network.SetNode(node, supply, Amount(4, 14), sense * random.Next(3));
        }

        for (int node = 0; node < nodes && seed % 8 != 0; node++)
            network.AddArc(node, (node + 1) % nodes, sense * 40).Curve = CurveFor(random, 40, sense, hasFunctions);
        for (int count = random.Next(1, 3 * nodes); count > 0; count--)
        {
            bool isEdge = random.Next(4) == 0;
            int cost = random.Next(isEdge ? 0 : -6, 20);
            var lower = isEdge || random.Next(5) > 0 ? 0 : Amount(hasLimits ? 0 : -4, 2);
            ExactNumber? capacity = random.Next(3) == 0 ? null : lower + Amount(0, 9);
            var arc = network.AddArc(random.Next(nodes), random.Next(nodes), sense * cost, capacity, lower);
            arc.IsUndirected = isEdge;
            if (isEdge && random.Next(3) == 0)
                arc.WayBack = (sense * random.Next(cost + 1), Amount(0, 9));

            // A gain on an unlimited arc that is nearly straight would call for more units than can be listed.
            arc.Curve = capacity is null && cost < 0 ? null : CurveFor(random, cost, sense, hasFunctions);
        }

        return network;
    }

    /// <summary>What a way of an arc costs at a flow. It is exact for steps, and for whole powers.</summary>
    public static ExactNumber CostOf(CostCurve? curve, ExactNumber rate, ExactNumber flow)
    {
        var total = rate * flow;
        foreach (var (from, cost) in curve?.Tiers ?? [])
            (total, rate) = (from < flow ? total + ((cost - rate) * (flow - from)) : total, cost);
        if (curve?.Smooth is not { IsNone: false } smooth)
            return total;
        if (smooth.Function is { } function)
            return total + function.Value(flow.ToDouble());
        var size = flow < 0 ? -flow : flow;
        return total + (double.IsInteger(smooth.Power)
            ? Enumerable.Repeat(size, (int)smooth.Power)
                .Aggregate((ExactNumber)smooth.Coefficient, (product, factor) => product * factor)
            : smooth.Coefficient * Math.Pow(size.ToDouble(), smooth.Power));
    }

    /// <summary>The flow's cost, at arcs and nodes.</summary>
    public static ExactNumber CostOf(Network<int> network, NetworkAnswer<int> answer) => Sum(network.Arcs.Select(arc =>
        answer.Flow(arc) is var flow && flow < 0 && arc.WayBack is var (back, _)
            ? CostOf(arc.Curve, back, -flow) - (network[arc.To].Cost * flow)
            : CostOf(arc.Curve, arc.Cost, flow) + (network[arc.From].Cost * flow)));

    /// <summary>
    /// The same network with an arc for each unit, and what it leaves out of every flow's cost. Past a number of
    /// units, one arc takes the rest at the next unit's cost. That can only make the optimum cheaper.
    /// </summary>
    public static (Network<int> Network, ExactNumber Fixed) InUnitArcs(Network<int> network, int units)
    {
        var cut = new Network<int> { Maximize = network.Maximize, Balance = network.Balance };
        foreach (var node in network.Nodes)
            cut.SetNode(node.Key, node.Supply, node.Capacity, node.Cost);
        ExactNumber constant = 0;
        foreach (var way in Ways(network))
        {
            ExactNumber Cost(ExactNumber flow) => CostOf(way.Curve, way.Rate, flow);
            cut.AddArc(way.From, way.To, 0, way.Lower, way.Lower);
            constant += way.IsBack ? 0 : Cost(way.Lower);
            var flow = way.Lower;
            for (; !(flow >= way.Capacity) && flow < (way.Curve is null ? way.Lower : units); flow += 1)
                cut.AddArc(way.From, way.To, Cost(flow + 1) - Cost(flow), capacity: 1);
            if (!(flow >= way.Capacity))
                cut.AddArc(way.From, way.To, Cost(flow + 1) - Cost(flow), way.Capacity - flow);
        }

        return (cut, constant);
    }

    /// <summary>
    /// The Lagrangian at the answer's potentials, with each least flow and each node's price found by search.
    /// </summary>
    public static ExactNumber DualBound(Network<int> network, NetworkAnswer<int> answer)
    {
        int sense = network.Maximize ? -1 : 1;
        var notation = answer.Snapshot.Question.Notation;
        var sent = answer.Scaled.Throughput;
        var price = notation.Cost(sent?.Price ?? 0);
        var bound = price * notation.Amount(sent?.Amount ?? 0);

        // The cost is convex, so a flow that is best among those up to a little more is best of all.
        double far = 1.5 * answer.Flows.Select(flow => flow.Amount.ToDouble()).Append(1).Max();
        foreach (var node in network.Nodes)
        {
            var ways = Ways(network).Where(way => way.From == node.Key).ToList();
            ExactNumber Shift(CurvedWay way) => node.Cost + answer.Potential(way.From) - answer.Potential(way.To);
            double Wanted(CurvedWay way, ExactNumber toll) => way.Best(Shift(way) + (sense * toll), sense, far);
            ExactNumber toll = 0;
            if (node.Capacity is { } most && ways.Sum(way => Wanted(way, 0)) > most.ToDouble())
                toll = Halve(0, 1e15, tried => ways.Sum(way => Wanted(way, tried)) > most.ToDouble());
            foreach (var way in ways)
            {
                ExactNumber flow = Wanted(way, toll);
                bound += CostOf(way.Curve, way.Rate, flow) + ((Shift(way) + (sense * toll)) * flow)
                    - (way.IsBack ? CostOf(way.Curve, way.Rate, 0) : 0);
            }

            bool isLimit = network.Balance == Balance.MaxFlow
                || network.Balance == (node.Supply > 0 ? Balance.Surplus : Balance.Shortage);
            var term = -(answer.Potential(node.Key) - (node.Supply < 0 ? price : 0)) * node.Supply;
            bound += (isLimit && sense * term > 0 ? 0 : term) - (sense * toll * (node.Capacity ?? 0));
        }

        return bound;
    }

    private static ExactNumber Sum(IEnumerable<ExactNumber> terms) =>
        terms.Aggregate(default(ExactNumber), (sum, term) => sum + term);

    /// <summary>The least double at which a test fails that holds below it.</summary>
    private static double Halve(double low, double high, Func<double, bool> holds)
    {
        for (int turn = 0; turn < 140 && (low + high) / 2 is var middle && middle > low && middle < high; turn++)
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        return high;
    }

    private static IEnumerable<CurvedWay> Ways(Network<int> network)
    {
        foreach (var arc in network.Arcs)
        {
            yield return new(arc.From, arc.To, arc.Cost, arc.Lower, arc.Capacity, arc.Curve, IsBack: false);
            if (arc.WayBack is var (cost, capacity))
                yield return new(arc.To, arc.From, cost, 0, capacity, arc.Curve, IsBack: true);
        }
    }

    private static CostCurve? CurveFor(Random random, int cost, int sense, bool hasFunctions)
    {
        double size = sense * double.Parse($"{random.Next(1, 10)}e{random.Next(-9, 9)}", CultureInfo.InvariantCulture);
        int first = random.Next(1, 4), rise = random.Next(4);
        return random.Next(hasFunctions ? 10 : 8) switch
        {
            < 2 => null,
            < 5 => CostCurve.Quadratic(size),
            5 => CostCurve.Power(size, hasFunctions ? 1 + (random.Next(1, 9) / 4.0) : 3),
            < 8 => CostCurve.Steps((first, sense * (cost + rise)), (first + 2, sense * (cost + rise + 2.5m))),
            8 => CostCurve.Function(
                flow => size * Math.Sqrt(1 + (flow * flow)), flow => size * flow / Math.Sqrt(1 + (flow * flow))),
            _ => CostCurve.Function(
                flow => size * Math.Pow(Math.Max(0, flow - first), 2), flow => 2 * size * Math.Max(0, flow - first)),
        };
    }

    private sealed record CurvedWay(
        int From, int To, ExactNumber Rate, ExactNumber Lower, ExactNumber? Capacity, CostCurve? Curve, bool IsBack)
    {
        /// <summary>The least flow that is best at a further cost for each unit.</summary>
        public double Best(ExactNumber shift, int sense, double far)
        {
            var steps = (Curve?.Tiers ?? [])
                .Select(step => (From: step.From.ToDouble(), Cost: (step.Cost + shift).ToDouble())).ToList();
            steps.Insert(0, (double.NegativeInfinity, (Rate + shift).ToDouble()));
            bool Falls(double flow) =>
                sense * (steps.FindLast(step => step.From <= flow).Cost + (Curve?.Smooth.SlopeAt(flow) ?? 0)) < 0;
            return Falls(Lower.ToDouble())
                ? Halve(Lower.ToDouble(), Capacity?.ToDouble() ?? (Curve?.Smooth.Function is null ? 1e15 : far), Falls)
                : Lower.ToDouble();
        }
    }
}

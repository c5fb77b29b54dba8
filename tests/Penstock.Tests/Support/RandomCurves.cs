using System.Globalization;
using System.Numerics;
using Penstock.Collections;

namespace Penstock.Tests.Support;

/// <summary>What the curves of a random problem are.</summary>
public enum CurveKind
{
    /// <summary>Quadratics of like sizes, with few digits.</summary>
    Mild,

    /// <summary>Quadratics from 1e-9 to 1e9.</summary>
    Wide,

    /// <summary>Powers from 1.1 to 7.</summary>
    Powers,

    /// <summary>
    /// A caller's functions: steep ones, ones with corners, and ones with an infinite slope at a bound.
    /// </summary>
    Functions,
}

/// <summary>Random curved problems, and a measure of an engine's result that shares no code with the engines.</summary>
internal static class RandomCurves
{
    /// <summary>
    /// A hidden flow makes it feasible, and lies on many bounds, so that cuts are often tight. There are loops, fixed
    /// arcs, negative bounds and costs, and unlimited arcs, of which no linear one has a negative cost.
    /// </summary>
    public static CurvedProblem Make(int seed, CurveKind kind, int nodes, int amount, bool isLimited = false)
    {
        var random = new SeededRandom(seed);
        int arcs = random.Between(nodes, 5 * nodes), linearShare = random.Below(4);
        var network = new FlowNetwork();
        network.AddNodes(new long[nodes]);
        var curves = new ArcCurve[arcs];
        for (int arc = 0; arc < arcs; arc++)
        {
            int tail = random.Below(nodes);
            int head = seed % 2 == 0 ? random.Below(nodes) : (tail + random.Below(4)) % nodes;
            bool isLinear = random.Below(4) < linearShare, isUnlimited = !isLimited && random.Below(3) == 0;
            long lower = random.Below(4) == 0 ? random.Between(-amount, amount) : 0, room = random.Between(0, amount);
            long flow = lower + Math.Clamp(random.Between(-amount / 2, amount), 0, room);
            long cost = random.Below(5) == 0 ? 0 : random.Between(isLinear && isUnlimited ? 0 : -10, 30);
            network.AddArc(tail, head, cost, isUnlimited ? FlowNetwork.Unlimited : lower + room, lower);
            network.SetSupply(tail, network.Supply(tail) + flow);
            network.SetSupply(head, network.Supply(head) - flow);
            curves[arc] = isLinear ? default : Curve(random, kind, lower, amount);
        }

        return new CurvedProblem(network, curves) { CostPlaces = random.Below(2) };
    }

    /// <summary>
    /// The cost, and the gap to the dual bound. The gap is infinite if a supply or a bound is missed.
    /// </summary>
    public static (double Cost, double Gap) Measure(CurvedProblem problem, CurvedFlow found)
    {
        var network = problem.Network;
        var amountFactor = BigInteger.Pow(10, found.AmountPlaces - problem.AmountPlaces);
        var costFactor = BigInteger.Pow(10, found.CostPlaces - problem.CostPlaces);
        var left = Enumerable.Range(0, network.NodeCount).Select(node => network.Supply(node) * amountFactor).ToArray();
        double cost = 0, gap = 0, unit = Math.Pow(10, -problem.AmountPlaces);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            BigInteger exact = found.Flows[arc];
            int tail = network.Tail(arc), head = network.Head(arc);
            bool isUnlimited = network.Capacity(arc) == FlowNetwork.Unlimited;
            left[tail] -= exact;
            left[head] += exact;
            bool isOver = !isUnlimited && exact > network.Capacity(arc) * amountFactor;
            if (isOver || exact < network.Lower(arc) * amountFactor)
                return (cost, double.PositiveInfinity);

            double lower = network.Lower(arc) * unit, upper = isUnlimited ? 1e100 : network.Capacity(arc) * unit;
            double flow = Math.Clamp(Real(exact, found.AmountPlaces), lower, upper);
            double reduced = Real(
                (network.Cost(arc) * costFactor) + found.Potentials[tail] - found.Potentials[head], found.CostPlaces);
            var curve = problem.Curves[arc];
            double best =
                curve.IsNone ? reduced < 0 ? upper : lower : Bisect(x => reduced + curve.SlopeAt(x), lower, upper);
            cost += (Real(network.Cost(arc), problem.CostPlaces) * flow) + curve.ValueAt(flow);
            gap += (reduced * (flow - best)) + (curve.ValueAt(flow) - curve.ValueAt(best));
        }

        return (cost, left.All(amount => amount.IsZero) ? gap : double.PositiveInfinity);
    }

    private static double Real(BigInteger digits, int places) =>
        double.Parse($"{digits}e-{places}", CultureInfo.InvariantCulture);

    private static double Bisect(Func<double, double> slope, double lower, double upper)
    {
        double high = lower + 1;
        while (high < upper && slope(high) < 0)
            high += 8 * (high - lower);
        high = Math.Min(high, upper);
        for (int halving = 0; halving < 120; halving++)
            (slope((lower + high) / 2) < 0 ? ref lower : ref high) = (lower + high) / 2;
        return lower;
    }

    private static ArcCurve Curve(SeededRandom random, CurveKind kind, double lower, double amount)
    {
        double size = random.Between(1, 40) / 10.0, power = ((double[])[1.1, 1.5, 2, 2.852, 3, 5, 7])[random.Below(7)];
        double corner = lower + (amount * random.Below(8) / 8);
        return kind switch
        {
            CurveKind.Mild => ArcCurve.Quadratic(size),
            CurveKind.Wide =>
                ArcCurve.Quadratic(Real(random.Between(10, 99), 10) * Math.Pow(10, random.Between(0, 17))),
            CurveKind.Powers => new ArcCurve(10 * size / Math.Pow(amount / 2, power - 1), power),
            _ => new ArcCurve(0, 0, random.Below(3) switch
            {
                0 => new(
                    x => amount * Math.Exp(size * (x - lower) / amount),
                    x => size * Math.Exp(size * (x - lower) / amount)),
                1 => new(
                    x => (11 * size * Math.Abs(x - corner)) + (x * x / amount),
                    x => (11 * size * Math.Sign(x - corner)) + (2 * x / amount)),
                _ => new(
                    x => x == lower ? 0 : 3 * (x - lower) * Math.Log(x - lower),
                    x => 3 * (1 + Math.Log(x - lower))),
            }),
        };
    }
}

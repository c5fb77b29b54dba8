using System.Globalization;
using Penstock.Collections;

namespace Penstock.Benchmarks;

/// <summary>An arc that costs cost × flow + coefficient × |flow|^power.</summary>
internal readonly record struct CurvedArc(
    int Tail, int Head, int Lower, int? Capacity, double Cost, double Coefficient, double Power = 2);

/// <summary>A seeded network with curved costs, in one of the shapes that applications give.</summary>
internal sealed class CurveShapes(int seed)
{
    private readonly SeededRandom random = new(seed);

    /// <summary>
    /// Each makes about so many arcs. The first four are quadratic, and are the ones that the target counts.
    /// </summary>
    public static (string Name, int Arcs, Action<CurveShapes, int> Make)[] All { get; } =
    [
        ("congestion", 90_000, (shape, arcs) => shape.Roads(arcs, isSteep: false)),
        ("dispatch", 131_400, (shape, arcs) => shape.Dispatch(arcs)),
        ("balancing", 160_000, (shape, arcs) => shape.Balancing(arcs)),
        ("mixed", 32_768, (shape, arcs) => shape.Mixed(arcs)),
        ("traffic", 40_000, (shape, arcs) => shape.Roads(arcs, isSteep: true)),
        ("water", 40_000, (shape, arcs) => shape.Water(arcs)),
        ("plants", 100_000, (shape, arcs) => shape.Plants(arcs)),
        ("stock", 100_000, (shape, arcs) => shape.Stock(arcs)),
    ];

    public List<long> Supplies { get; } = [];

    public List<CurvedArc> Arcs { get; } = [];

    public bool IsQuadratic => Arcs.TrueForAll(arc => arc.Power == 2);

    /// <summary>Writes a table of arcs, and the nodes beside it.</summary>
    public void Write(string path)
    {
        bool isQuadratic = IsQuadratic;
        File.WriteAllLines(path, Arcs
            .Select(arc => string.Create(
                CultureInfo.InvariantCulture,
                $"{arc.Tail + 1},{arc.Head + 1},{arc.Lower},{arc.Capacity},{arc.Cost},{arc.Coefficient}")
                + (isQuadratic ? "" : string.Create(CultureInfo.InvariantCulture, $",{arc.Power}")))
            .Prepend("from,to,lower,capacity,cost," + (isQuadratic ? "quadratic" : "coefficient,power")));
        File.WriteAllLines(
            Path.ChangeExtension(path, ".nodes.csv"),
            Supplies.Select((supply, node) => $"{node + 1},{supply}").Prepend("node,supply"));
    }

    private static double Short(double value) =>
        double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static IEnumerable<(int, int)> Grid(int side) =>
        from node in Enumerable.Range(0, side * side)
        from next in (int[])[(node + 1) % side == 0 ? int.MaxValue : node + 1, node + side]
        where next < side * side
        select (node, next);

    private double Uniform(double least, double most) =>
        least + ((most - least) * (random.Below(1 << 30) + 0.5) / (1 << 30));

    private void AddTerminals(int nodes, int pairs, int amount)
    {
        Supplies.AddRange(new long[nodes]);
        int[] order = random.Permutation(nodes);
        for (int terminal = 0; terminal < 2 * pairs; terminal++)
            Supplies[order[terminal]] = terminal % 2 == 0 ? amount : -amount;
    }

    /// <summary>
    /// A grid of roads between 40 towns. Steep ones slow down by the Bureau of Public Roads' formula.
    /// </summary>
    private void Roads(int arcs, bool isSteep)
    {
        int side = (int)Math.Sqrt(arcs / 4);
        AddTerminals(side * side, pairs: 20, amount: 1000);
        foreach (var (one, other) in Grid(side))
        {
            int time = random.Between(5, 30);
            foreach (var (tail, head) in ((int, int)[])[(one, other), (other, one)])
            {
                double width = Uniform(20, 200);
                double coefficient = isSteep ? 0.03 * time / Math.Pow(width, 4) : time / width;
                Arcs.Add(new(tail, head, 0, null, time, Short(coefficient), isSteep ? 5 : 2));
            }
        }
    }

    /// <summary>Ten regions in a ring, hour by hour, each with a plant, a store and a line with losses.</summary>
    private void Dispatch(int arcs)
    {
        int fuel = arcs / 30 * 10;
        var plants =
            Enumerable.Range(0, 10).Select(_ => (random.Between(15, 60), Short(Uniform(0.005, 0.08)))).ToArray();
        for (int node = 0; node < fuel; node++)
        {
            var (hour, region) = Math.DivRem(node, 10);
            Supplies.Add(-(long)(300 + (150 * Math.Sin(hour * Math.Tau / 24)) + Uniform(0, 100)));
            Arcs.Add(new(fuel, node, 0, 700, plants[region].Item1, plants[region].Item2));
            Arcs.Add(new(node, (10 * hour) + ((region + 1) % 10), -120, 120, 0, 0.002));
            if (node + 10 < fuel)
                Arcs.Add(new(node, node + 10, 0, 600, 0.1, 0));
        }

        Supplies.Add(-Supplies.Sum());
    }

    /// <summary>The table nearest to an old one, in weighted least squares, that has new totals.</summary>
    private void Balancing(int arcs)
    {
        int side = (int)Math.Sqrt(arcs);
        for (int row = 0; row < side; row++)
        {
            double total = 0;
            for (int column = 0; column < side; column++)
            {
                double old = Math.Exp(3 + (Math.Sqrt(-2 * Math.Log(Uniform(0, 1))) * Math.Cos(Uniform(0, Math.Tau))));
                Arcs.Add(new(row, side + column, 0, null, -2, Short(1 / old)));
                total += old;
            }

            Supplies.Add((long)(total * Uniform(0.7, 1.3)));
        }

        Supplies.AddRange([.. random.Permutation(side).Select(row => -Supplies[row])]);
    }

    /// <summary>
    /// A random sparse network. Half the arcs are linear, and the others' curvatures range from 0.01 to 100.
    /// </summary>
    private void Mixed(int arcs)
    {
        int nodes = arcs / 8;
        AddTerminals(nodes, pairs: (int)Math.Sqrt(nodes), amount: 1000);
        for (int node = 0; node < nodes; node++)
            Arcs.Add(new(node, (node + 1) % nodes, 0, null, 10_000, 0));
        while (Arcs.Count < arcs)
        {
            int tail = random.Below(nodes), head = (tail + random.Between(1, nodes - 1)) % nodes;
            double curvature = random.Below(2) == 0 ? Short(Math.Pow(10, Uniform(-2, 2))) : 0;
            Arcs.Add(new(tail, head, 0, random.Between(1, 1000), random.Between(1, 10_000), curvature));
        }
    }

    /// <summary>
    /// Mains under a grid of streets, with Hazen and Williams's losses either way, fed by a few reservoirs.
    /// </summary>
    private void Water(int arcs)
    {
        int side = (int)Math.Sqrt(arcs / 1.5), nodes = side * side;
        Supplies.AddRange(Enumerable.Range(0, nodes).Select(_ => (long)-random.Between(0, 4)));
        int total = (int)-Supplies.Sum();
        Supplies.Add(total);
        foreach (var (one, other) in Grid(side))
        {
            if (other == one + 1 || one % side == 0 || random.Below(2) == 0)
                Arcs.Add(new(one, other, -total, total, 0, Short(Math.Pow(10, Uniform(-5, -2))), 2.852));
        }

        foreach (int node in random.Permutation(nodes)[..Math.Max(1, nodes / 1000)])
            Arcs.Add(new(nodes, node, 0, null, random.Between(0, 20), 0));
    }

    /// <summary>
    /// Plants whose costs rise with output, and linear lanes through depots to shops: 1 arc in 200 is curved.
    /// </summary>
    private void Plants(int arcs)
    {
        int plants = arcs / 200, depots = arcs / 50, shops = arcs / 6, firstShop = plants + depots;
        Supplies.AddRange(
            Enumerable.Range(0, firstShop + shops).Select(node => node < firstShop ? 0L : -random.Between(1, 40)));
        Supplies.Add(-Supplies.Sum());
        for (int plant = 0; plant < plants; plant++)
            Arcs.Add(new(firstShop + shops, plant, 0, null, random.Between(20, 60), Short(Uniform(0.005, 0.05))));
        for (int lane = 0; lane < 8 * depots; lane++)
        {
            int plant = random.Below(plants);
            Arcs.Add(new(plant, plants + (lane / 8), 0, random.Between(50, 400), random.Between(5, 100), 0));
        }

        for (int lane = 0; lane < 5 * shops; lane++)
        {
            int nearby = (int)((((long)lane / 5 * depots / shops) + random.Below(40)) % depots);
            Arcs.Add(new(plants + nearby, firstShop + (lane / 5), 0, null, random.Between(1, 50), 0));
        }
    }

    /// <summary>
    /// One product over many days. Making it costs more at a higher rate, and it can be kept or owed.
    /// </summary>
    private void Stock(int arcs)
    {
        int days = arcs / 3;
        for (int day = 0; day < days; day++)
        {
            Supplies.Add(-(long)(100 + (60 * Math.Sin(day * Math.Tau / 365)) + Uniform(-30, 30)));
            Arcs.Add(new(days, day, 0, 200, random.Between(8, 12), Short(Uniform(0.02, 0.1))));
            if (day > 0)
                Arcs.AddRange([new(day - 1, day, 0, null, 0.05, 0), new(day, day - 1, 0, 500, 0.5, 0)]);
        }

        Supplies.Add(-Supplies.Sum());
    }
}

using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>A town's grid of roads, emptied through 6 exits in the least total time. Each step has a copy.</summary>
internal static class Evacuation
{
    private const int StepsForASide = 6, Exits = 6, ExitWidth = 60;

    /// <summary>The junctions at all steps. It saturates far above any size limit.</summary>
    public static long Places(long side) => (long)Math.Min(1e15, (double)StepsForASide * side * side * side);

    public static FlowNetwork Generate(int side, long seed)
    {
        var random = new SeededRandom(seed);
        int junctions = side * side, steps = StepsForASide * side, safety = junctions * steps;
        var roads = Roads(side, random);
        bool IsOutermost(int junction) => junction < side || junction % side == 0 || junction >= junctions - side;
        int[] exits = [.. random.Permutation(junctions).Where(IsOutermost).Take(Exits)];
        long[] people = [.. Enumerable.Range(0, junctions).Select(_ => random.Between(0, 1200 / side))];

        var network = new FlowNetwork();
        network.AddNodes(people);
        network.AddEmptyNodes(safety + 1 - junctions);
        network.SetSupply(safety, -people.Sum());
        for (int stranded = safety - junctions; stranded < safety; stranded++)
            network.AddArc(stranded, safety, cost: 10 * steps, Shape.Ample);
        for (int step = 0; step < steps; step++)
        {
            int now = step * junctions;
            foreach (int exit in exits)
                network.AddArc(now + exit, safety, cost: step, ExitWidth);
            for (int place = now; step + 1 < steps && place < now + junctions; place++)
                network.AddArc(place, place + junctions, cost: 0, Shape.Ample);
            foreach (var (from, to, time, width) in roads.Where(road => step + road.Time < steps))
            {
                network.AddArc(now + from, now + (time * junctions) + to, cost: 0, width);
                network.AddArc(now + to, now + (time * junctions) + from, cost: 0, width);
            }
        }

        return network;
    }

    /// <summary>The roads from every eighth row and column are wide.</summary>
    private static List<(int From, int To, int Time, int Width)> Roads(int side, SeededRandom random)
    {
        List<(int, int, int, int)> roads = [];
        for (int junction = 0; junction < side * side; junction++)
        {
            bool isWide = junction % side % 8 == 0 || junction / side % 8 == 0;
            if ((junction + 1) % side != 0)
                roads.Add((junction, junction + 1, random.Between(1, 3), isWide ? 30 : random.Between(3, 8)));
            if (junction + side < side * side)
                roads.Add((junction, junction + side, random.Between(1, 3), isWide ? 30 : random.Between(3, 8)));
        }

        return roads;
    }
}

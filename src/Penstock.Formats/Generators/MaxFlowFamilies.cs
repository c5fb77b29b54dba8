using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Max-flow networks. The source is the first node and the sink is the last.</summary>
internal static class MaxFlowFamilies
{
    /// <summary>
    /// In the manner of GENRMF: square grids of wide arcs, each joined to the next by a random matching of narrow ones.
    /// </summary>
    public static void Frames(FlowNetwork network, SeededRandom random)
    {
        const int MostCapacity = 10_000;
        int nodes = network.NodeCount, side = Math.Max(1, (int)Math.Cbrt(nodes / 4.0)), frame = side * side;
        int[] matching = [];
        for (int node = 0; node < nodes; node++)
        {
            int place = node % frame;
            matching = place == 0 ? random.Permutation(frame) : matching;
            foreach (int step in (ReadOnlySpan<int>)[place % side + 1 < side ? 1 : 0, place + side < frame ? side : 0])
            {
                if (step == 0 || node + step >= nodes)
                    continue;
                network.AddArc(node, node + step, capacity: (long)MostCapacity * frame);
                network.AddArc(node + step, node, capacity: (long)MostCapacity * frame);
            }

            if (node - place + frame < nodes)
            {
                network.AddArc(
                    node,
                    Math.Min(node - place + frame + matching[place], nodes - 1),
                    capacity: random.Between(1, MostCapacity));
            }
        }
    }

    /// <summary>
    /// In the manner of the Washington random level graphs: each node has arcs to three random nodes of the next level.
    /// </summary>
    public static void Levels(FlowNetwork network, SeededRandom random)
    {
        const int MostCapacity = 10_000;
        int sink = network.NodeCount - 1, width = Family.SquareRoot(sink - 1);
        for (int node = 1; node < sink; node++)
        {
            int nextLevel = 1 + ((((node - 1) / width) + 1) * width);
            if (node <= width)
                network.AddArc(0, node, capacity: 3 * MostCapacity);
            for (int arc = 0; arc < (nextLevel < sink ? 3 : 1); arc++)
            {
                network.AddArc(
                    node,
                    Math.Min(nextLevel + random.Below(width), sink),
                    capacity: nextLevel < sink ? random.Between(1, MostCapacity) : 3 * MostCapacity);
            }
        }
    }

    /// <summary>
    /// In the manner of Cherkassky and Goldberg's AK: two parts side by side, which take push-relabel and Dinic's
    /// algorithm quadratic time. With 4k + 6 nodes the value is 2k + 3. Up to three nodes beyond that have no arcs.
    /// </summary>
    public static void Ak(FlowNetwork network)
    {
        int sink = network.NodeCount - 1, k = (network.NodeCount - 6) / 4;
        if (network.NodeCount < 6)
        {
            network.AddArc(0, sink, capacity: 1);
            return;
        }

        // Each node of an upper path sheds one unit to the start of a lower path, which all must then travel.
        int upper = 1, lower = upper + k + 1, lowerEnd = lower + k;
        for (int step = 0; step < k; step++)
        {
            network.AddArc(upper + step, upper + step + 1, capacity: k - step + 1);
            network.AddArc(upper + step, lower, capacity: 1);
            network.AddArc(lower + step, lower + step + 1, capacity: k + 1);
        }

        network.AddArc(upper + k, lowerEnd, capacity: 1);
        network.AddArc(upper + k, lower, capacity: 1);

        // A path with nested shortcuts of one unit, so that no two augmenting paths have the same length.
        int start = lowerEnd + 1, end = start + (2 * k) + 1;
        for (int node = start; node < end; node++)
            network.AddArc(node, node + 1, capacity: Math.Abs(node - start - k) + 1);
        for (int step = 0; step < k; step++)
            network.AddArc(start + step, end - step, capacity: 1);

        foreach (var (tail, head) in ((int, int)[])[(0, upper), (0, start), (lowerEnd, sink), (end, sink)])
            network.AddArc(tail, head, capacity: network.NodeCount);
    }

    /// <summary>
    /// Image segmentation: a noisy picture of bright discs. A pixel is tied to the source or the sink by its
    /// brightness, and to its four neighbours the more strongly the more alike they are.
    /// </summary>
    public static void Segmentation(FlowNetwork network, SeededRandom random)
    {
        const int Discs = 12, Contrast = 15, Noise = 60, Smoothness = 120;
        int sink = network.NodeCount - 1, pixels = sink - 1, width = Family.SquareRoot(pixels);
        var discs = Enumerable.Range(0, Discs)
            .Select(_ => (X: random.Below(width), Y: random.Below(width), Radius: (long)random.Below(1 + (width / 4))))
            .ToArray();
        bool IsInside(long x, long y) =>
            discs.Any(
                disc => ((x - disc.X) * (x - disc.X)) + ((y - disc.Y) * (y - disc.Y)) < disc.Radius * disc.Radius);
        int[] brightness =
        [
            .. Enumerable.Range(0, pixels)
                .Select(pixel =>
                    (IsInside(pixel % width, pixel / width) ? Contrast : -Contrast) + random.Between(-Noise, Noise)),
        ];

        for (int pixel = 0; pixel < pixels; pixel++)
        {
            network.AddArc(
                brightness[pixel] > 0 ? 0 : pixel + 1,
                brightness[pixel] > 0 ? pixel + 1 : sink,
                capacity: Math.Abs(brightness[pixel]));
            foreach (int neighbour in (ReadOnlySpan<int>)[(pixel + 1) % width > 0 ? pixel + 1 : pixels, pixel + width])
            {
                if (neighbour >= pixels)
                    continue;
                int tie = Smoothness * Noise / (Noise + Math.Abs(brightness[pixel] - brightness[neighbour]));
                network.AddArc(pixel + 1, neighbour + 1, capacity: tie);
                network.AddArc(neighbour + 1, pixel + 1, capacity: tie);
            }
        }
    }
}

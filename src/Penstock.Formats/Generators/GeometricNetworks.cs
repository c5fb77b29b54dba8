using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Networks whose costs are distances in the plane.</summary>
internal static class GeometricNetworks
{
    /// <summary>The earth mover's distance between two smooth pictures, under the Manhattan metric.</summary>
    public static FlowNetwork ImageDistance(int side, long seed)
    {
        var random = new SeededRandom(seed);
        long[] first = Picture(side, random), second = Picture(side, random);
        double scale = (double)first.Sum() / Math.Max(1, second.Sum());
        long[] supplies = [.. first.Zip(second, (from, to) => from - (long)Math.Round(to * scale))];
        supplies[0] -= supplies.Sum();

        var network = new FlowNetwork();
        network.AddNodes(supplies);
        void Link(int pixel, int neighbour)
        {
            network.AddArc(pixel, neighbour, cost: 1, Shape.Ample);
            network.AddArc(neighbour, pixel, cost: 1, Shape.Ample);
        }

        for (int pixel = 0; pixel < supplies.Length; pixel++)
        {
            if ((pixel + 1) % side != 0)
                Link(pixel, pixel + 1);
            if (pixel + side < supplies.Length)
                Link(pixel, pixel + side);
        }

        return network;
    }

    /// <summary>One step of k-means with 20 clusters, whose sizes differ by at most one.</summary>
    public static FlowNetwork Clustering(int points, long seed)
    {
        const int Clusters = 20;
        var random = new SeededRandom(seed);
        var centres = Distributions.Points(Clusters, () => random.Normal(0, 1), () => random.Normal(0, 1));
        var cloud = Distributions.Points(points, () => random.Normal(0.5, 1), () => random.Normal(0, 1.5));
        var network = EveryPair(cloud, centres, costPerSquare: 1000, capacity: 1);
        for (int point = 0; point < points; point++)
            network.SetSupply(point, 1);
        for (int cluster = 0; cluster < Clusters; cluster++)
            network.SetSupply(points + cluster, -((points + cluster) / Clusters));
        return network;
    }

    /// <summary>Optimal transport from a Gaussian to a square, with every pair listed.</summary>
    public static FlowNetwork Cloud(int points, long seed)
    {
        var random = new SeededRandom(seed);
        double Gaussian() => random.Normal(0, 200);
        double Uniform() => (1000 * random.Fraction()) - 500;
        var network = EveryPair(
            Distributions.Points(points, Gaussian, Gaussian),
            Distributions.Points(points, Uniform, Uniform),
            costPerSquare: 1,
            Shape.Ample);
        int[] partners = random.Permutation(points);
        for (int point = 0; point < points; point++)
        {
            int mass = random.Between(1, 999);
            network.SetSupply(point, mass);
            network.SetSupply(points + partners[point], -mass);
        }

        return network;
    }

    private static FlowNetwork EveryPair(Point[] from, Point[] to, int costPerSquare, long capacity)
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(from.Length + to.Length);
        network.ReserveArcs(checked(from.Length * to.Length));
        for (int tail = 0; tail < from.Length; tail++)
        {
            for (int head = 0; head < to.Length; head++)
            {
                long cost = (long)(costPerSquare * from[tail].SquaredDistanceTo(to[head]));
                network.AddArc(tail, from.Length + head, cost, capacity);
            }
        }

        return network;
    }

    /// <summary>Six soft blobs, and noise.</summary>
    private static long[] Picture(int side, SeededRandom random)
    {
        var centres = Distributions.Points(6, random.Fraction, random.Fraction);
        double[] radii = [.. centres.Select(_ => 0.05 + (0.2 * random.Fraction()))];
        var pixels = new long[side * side];
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            var place = new Point((double)(pixel / side) / side, (double)(pixel % side) / side);
            double brightness = 0;
            for (int blob = 0; blob < centres.Length; blob++)
                brightness += 300 * Math.Exp(-place.SquaredDistanceTo(centres[blob]) / (radii[blob] * radii[blob]));
            pixels[pixel] = random.Between(0, 20) + (long)brightness;
        }

        return pixels;
    }
}

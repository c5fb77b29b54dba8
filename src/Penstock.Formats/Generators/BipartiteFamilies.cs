using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Networks in which every arc runs from a supply to a demand.</summary>
internal static class BipartiteFamilies
{
    /// <summary>Optimal transport between two clouds of points in a square, at the squared distance.</summary>
    public static void Transport(FlowNetwork network, SeededRandom random)
    {
        const int Side = 1000, AverageMass = 100;
        int nodes = network.NodeCount, sources = nodes / 2, sinks = nodes - sources;
        long[] supplies = random.Shares(sources, AverageMass), demands = random.Shares(sinks, AverageMass);
        supplies[0] += (sinks - sources) * AverageMass;

        var points = new (long X, long Y)[nodes];
        for (int node = 0; node < nodes; node++)
        {
            points[node] = (random.Below(Side), random.Below(Side));
            network.SetSupply(node, node < sources ? supplies[node] : -demands[node - sources]);
        }

        for (int tail = 0; tail < sources; tail++)
        {
            for (int head = sources; head < nodes; head++)
            {
                long across = points[tail].X - points[head].X, along = points[tail].Y - points[head].Y;
                network.AddArc(tail, head, (across * across) + (along * along), (long)sinks * AverageMass);
            }
        }
    }

    /// <summary>Each person has 16 choices of job, one of which belongs to a hidden perfect matching.</summary>
    public static void Assignment(FlowNetwork network, SeededRandom random)
    {
        const int Choices = 16, MostCost = 10_000;
        int people = network.NodeCount / 2;
        int[] hiddenJob = random.Permutation(people);
        for (int person = 0; person < people; person++)
        {
            network.SetSupply(person, 1);
            network.SetSupply(people + person, -1);
            int hiddenChoice = random.Below(Choices);
            for (int choice = 0; choice < Choices; choice++)
            {
                int job = choice == hiddenChoice ? hiddenJob[person] : random.Below(people);
                network.AddArc(person, people + job, random.Between(1, MostCost), capacity: 1);
            }
        }
    }
}

using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// Looks among all pairs for one whose potentials rise by more than its distance and an allowance. Either side can be
/// put in a tree for the other to search. Where many pairs tie, one tree may be quadratic and another quick, so each is
/// tried on a sample. Points with no mass are in no plan, so their pairs do not matter.
/// </summary>
internal sealed class CheapPairSearch(
    TransportProblem problem, PairDistances distances, double[] potentials, double allowance, SolveMonitor? monitor)
{
    private const int SampleSize = 16;

    // Building another tree costs about this many looks at a box for each point.
    private const int WorkOfATreePerPoint = 400;
    private const int WorkBetweenPolls = 1 << 14;

    private readonly int[] sources = WithMass(problem.From);
    private readonly int[] sinks = WithMass(problem.To);

    /// <summary>The boxes and the pairs that it looked at.</summary>
    public long Work { get; private set; }

    public (int From, int To)? Find()
    {
        var (tree, holdsSinks) = QuickestTree();
        long nextPoll = 0;
        foreach (int other in holdsSinks ? sources : sinks)
        {
            if (tree.FindAbove(other, LevelOf(other, holdsSinks)) is { } member)
                return holdsSinks ? (other, member) : (member, other);
            if (tree.Work < nextPoll)
                continue;
            monitor?.ThrowIfStopped();
            nextPoll = tree.Work + WorkBetweenPolls;
        }

        Work = tree.Work;
        return null;
    }

    private static int[] WithMass(Distribution side) =>
        [.. Enumerable.Range(0, side.Count).Where(point => side.Masses[point] > 0)];

    private double LevelOf(int other, bool holdsSinks) =>
        allowance + (holdsSinks ? potentials[other] : -potentials[problem.From.Count + other]);

    private (PotentialTree Tree, bool HoldsSinks) QuickestTree()
    {
        var best = Sampled(holdsSinks: true, isCurved: false);
        (bool HoldsSinks, bool IsCurved)[] others = distances.Metric == Metric.Squared
            ? [(false, false), (true, true), (false, true)]
            : [(false, false)];
        foreach (var (holdsSinks, isCurved) in others)
        {
            if (best.Work <= WorkOfATreePerPoint * ((double)sources.Length + sinks.Length))
                break;
            var rival = Sampled(holdsSinks, isCurved);
            best = rival.Work < best.Work ? rival : best;
        }

        return (best.Tree, best.HoldsSinks);
    }

    /// <summary>A tree, and the work that all its searches are likely to take.</summary>
    private (PotentialTree Tree, bool HoldsSinks, double Work) Sampled(bool holdsSinks, bool isCurved)
    {
        var (members, others) = holdsSinks ? (sinks, sources) : (sources, sinks);
        double[] heights = holdsSinks
            ? potentials[problem.From.Count..]
            : Array.ConvertAll(potentials[..problem.From.Count], potential => -potential);
        var tree = new PotentialTree(distances, holdsSinks, [.. members], heights, isCurved, monitor);
        int count = Math.Min(SampleSize, others.Length);
        for (int at = 0; at < count; at++)
        {
            int other = others[(int)(((2L * at) + 1) * others.Length / (2 * count))];
            _ = tree.FindAbove(other, LevelOf(other, holdsSinks));
            monitor?.ThrowIfStopped();
        }

        return (tree, holdsSinks, (double)tree.Work * others.Length / count);
    }
}

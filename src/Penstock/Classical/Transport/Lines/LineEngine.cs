using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Transport.Lines;

/// <summary>
/// Transport on a line, by sorting and merging. A cost that is convex in the gap never gains from two moves that cross
/// (Monge's condition), so the sources in order fill the sinks in order. The pairs that this visits form a staircase,
/// and potentials that are tight along any staircase hold for all pairs. They are long sums, so they are kept in twice a
/// double's digits.
/// </summary>
internal sealed class LineEngine(Line line, MassScaling masses, SolveMonitor monitor)
{
    // What one step of the staircase can lose, as a share of the potentials.
    private const double StepNoise = 64 * PairDistances.DoubleNoise * PairDistances.DoubleNoise;

    private readonly SortedPlaces sources = new(line.Sources);
    private readonly SortedPlaces sinks = new(line.Sinks);

    public StepPlan Solve()
    {
        int firstSink = line.Sources.Length;
        var potentials = GC.AllocateUninitializedArray<double>(firstSink + line.Sinks.Length);
        var moves = Climb(potentials);
        monitor.Statistics.Phases++;

        double highest = 0;
        for (int point = 0; point < potentials.Length; point++)
        {
            highest = double.MaxNative(highest, Math.Abs(potentials[point]));
            if (line.OwnCosts is { } own)
                potentials[point] += point < firstSink ? -own[point] : own[point];
        }

        double drift = line.IsWhole ? 0 : potentials.Length * ((StepNoise * highest) + double.Epsilon);
        return new StepPlan(moves, potentials, line.Slack + drift);
    }

    /// <summary>Walks the staircase, and gives its moves in the order of the sources' numbers.</summary>
    private WholeMove[] Climb(double[] potentials)
    {
        int[] senders = sources.Points, receivers = sinks.Points;
        long[] supplies = masses.Sources, demands = masses.Sinks;
        var starts = new int[senders.Length + 1];
        var moves = GC.AllocateUninitializedArray<WholeMove>(CountMoves(starts));
        long supply = supplies[senders[0]], demand = demands[receivers[0]];
        DoubleDouble tail = 0, head = Cost(0, 0);
        for (int source = 0, sink = 0; ;)
        {
            monitor.PollSeldom(source + sink);
            int from = senders[source], to = receivers[sink];
            (potentials[from], potentials[senders.Length + to]) = (tail.Value, head.Value);
            long flow = Math.Min(supply, demand);
            if (flow > 0)
                moves[starts[from]++] = new WholeMove(from, to, flow);
            (supply, demand) = (supply - flow, demand - flow);

            bool sourceEnds = supply == 0 && source + 1 < senders.Length;
            bool sinkEnds = demand == 0 && sink + 1 < receivers.Length;
            if (sourceEnds && sinkEnds)
                (tail, head) = RoundCorner(source, sink, tail, head);
            else if (sourceEnds)
                tail = head - Cost(source + 1, sink);
            else if (sinkEnds)
                head = tail + Cost(source, sink + 1);
            else
                return moves;
            supply = sourceEnds ? supplies[senders[++source]] : supply;
            demand = sinkEnds ? demands[receivers[++sink]] : demand;
        }
    }

    /// <summary>Finds where each source's moves start.</summary>
    private int CountMoves(int[] starts)
    {
        long[] supplies = masses.Sources, demands = masses.Sinks;
        int[] receivers = sinks.Points;
        long room = 0;
        int sink = 0;
        foreach (int from in sources.Points)
        {
            long supply = supplies[from];
            int count = supply > 0 && room > 0 ? 1 : 0;
            for (room -= supply; room < 0; sink++)
            {
                long demand = demands[receivers[sink]];
                count += demand > 0 ? 1 : 0;
                room += demand;
            }

            starts[from + 1] = count;
        }

        for (int from = 1; from < starts.Length; from++)
            starts[from] += starts[from - 1];
        return starts[^1];
    }

    /// <summary>
    /// Where a source and a sink end together, the staircase may turn either way, and any potential between those two
    /// holds. The one nearest 0 keeps a wide gap, which no mass crosses, from swamping the distances beyond it.
    /// </summary>
    private (DoubleDouble Tail, DoubleDouble Head) RoundCorner(int source, int sink, DoubleDouble tail, DoubleDouble head)
    {
        var next = Cost(source + 1, sink + 1);
        var least = head - Cost(source + 1, sink);
        if (least.Value > 0)
            return (least, least + next);
        var highestHead = tail + Cost(source, sink + 1);
        var most = highestHead - next;
        return most.Value < 0 ? (most, highestHead) : (0, next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DoubleDouble Cost(int source, int sink)
    {
        if (line.Distances is { } distances)
            return distances.Between(sources.Points[source], sinks.Points[sink]);
        var gap = (DoubleDouble)sinks.Places[sink] - sources.Places[source];
        if (!line.IsSquared)
            return gap.Value < 0 ? -gap : gap;
        double square = gap.Value * gap.Value;
        return new DoubleDouble(
            square, Math.FusedMultiplyAdd(gap.Value, gap.Value, -square) + (2 * gap.Value * gap.Remainder));
    }
}

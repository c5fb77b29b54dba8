using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Transport.Lines;

/// <summary>
/// Transport on a line, by sorting and merging. A cost that is convex in the gap never gains from two moves that cross
/// (Monge's condition), so the sources in order fill the sinks in order. The pairs that this visits form a staircase,
/// and potentials that are tight along any staircase hold for all pairs. They are long sums, so they are compensated.
/// </summary>
internal sealed class LineEngine(Line line, MassScaling masses, SolveMonitor monitor)
{
    // A staircase of n steps loses at most n² times this share of the potentials.
    private const double StepNoise = 16 * PairDistances.DoubleNoise * PairDistances.DoubleNoise;

    // Results are written in the caller's order, which is all over memory.
    private const int LookAhead = 12;

    private readonly SortedPlaces sources = new(line.Sources, masses.Sources);
    private readonly SortedPlaces sinks = new(line.Sinks, masses.Sinks);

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

        double drift =
            line.IsWhole ? 0 : potentials.Length * ((StepNoise * potentials.Length * highest) + double.Epsilon);
        return new StepPlan(moves, potentials, line.Slack + drift);
    }

    /// <summary>Walks the staircase, and gives its moves in the order of the sources' numbers.</summary>
    private Shipment[] Climb(double[] potentials)
    {
        int[] senders = sources.Points, receivers = sinks.Points;
        long[] supplies = sources.Masses, demands = sinks.Masses;
        var starts = new int[senders.Length + 1];
        var moves = GC.AllocateUninitializedArray<Shipment>(CountMoves(starts));
        long supply = supplies[0], demand = demands[0];
        CompensatedSum tail = default, head = Cost(0, 0);
        for (int source = 0, sink = 0; ;)
        {
            monitor.PollSeldom(source + sink);
            int from = senders[source], to = receivers[sink];
            if (source + (2 * LookAhead) < senders.Length)
            {
                Prefetch.Entry(starts, senders[source + (2 * LookAhead)]);
                Prefetch.Entry(moves, starts[senders[source + LookAhead]]);
                Prefetch.Entry(potentials, senders[source + LookAhead]);
            }

            if (sink + LookAhead < receivers.Length)
                Prefetch.Entry(potentials, senders.Length + receivers[sink + LookAhead]);
            (potentials[from], potentials[senders.Length + to]) = (tail.Value, head.Value);
            long flow = Math.Min(supply, demand);
            if (flow > 0)
                moves[starts[from]++] = new Shipment(from, to, masses.AmountOf(flow));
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
            supply = sourceEnds ? supplies[++source] : supply;
            demand = sinkEnds ? demands[++sink] : demand;
        }
    }

    /// <summary>Finds where each source's moves start.</summary>
    private int CountMoves(int[] starts)
    {
        long[] supplies = sources.Masses, demands = sinks.Masses;
        int[] senders = sources.Points;
        long room = 0;
        int sink = 0;
        for (int source = 0; source < supplies.Length; source++)
        {
            long supply = supplies[source];
            int count = supply > 0 && room > 0 ? 1 : 0;
            for (room -= supply; room < 0; sink++)
            {
                long demand = demands[sink];
                count += demand > 0 ? 1 : 0;
                room += demand;
            }

            starts[senders[source] + 1] = count;
        }

        for (int from = 1; from < starts.Length; from++)
            starts[from] += starts[from - 1];
        return starts[^1];
    }

    /// <summary>
    /// Where a source and a sink end together, the staircase may turn either way, and any potential between those two
    /// holds. The one nearest 0 keeps a wide gap, which no mass crosses, from swamping the distances beyond it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (CompensatedSum Tail, CompensatedSum Head) RoundCorner(
        int source, int sink, CompensatedSum tail, CompensatedSum head)
    {
        var next = Cost(source + 1, sink + 1);
        var least = head - Cost(source + 1, sink);
        if (least.Value > 0)
            return (least, least + next);
        var highestHead = tail + Cost(source, sink + 1);
        var most = highestHead - next;
        return most.Value < 0 ? (most, highestHead) : (default, next);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Distance(PairDistances distances, int source, int sink) =>
        distances.Between(sources.Points[source], sinks.Points[sink]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CompensatedSum Cost(int source, int sink)
    {
        if (line.Distances is { } distances)
            return new CompensatedSum(Distance(distances, source, sink), 0);
        var gap = new CompensatedSum(sinks.Places[sink], 0) + -sources.Places[source];
        if (!line.IsSquared)
            return new CompensatedSum(Math.Abs(gap.Rough), Math.CopySign(1, gap.Rough) * gap.Lost);
        double square = gap.Rough * gap.Rough;
        return new CompensatedSum(
            square, Math.FusedMultiplyAdd(gap.Rough, gap.Rough, -square) + (2 * gap.Rough * gap.Lost));
    }
}

// Paths of a forest that are contracted to single edges, so that a long cycle can step over them.
//
// A segment gathers flow t, and passes it to the ledger when it is opened. While |t| is within the segment's room, no
// edge in it drifts by more than the accuracy, and the slope of its barriers is close to linear. With p = max 1/s and
// Q = Σ 1/s² over its slacks s, and κ = p·room / (1 − p·room),
//
//     slope(t) ≤ slope(0) + Q·t + κ·Q·|t|.

using System.Numerics;
using Penstock.Collections;

namespace Penstock.Paper.MinRatio;

internal sealed class Segments<T>(FlowLedger<T> ledger, double accuracy)
    where T : struct, IBinaryInteger<T>
{
    public const int None = -1;
    public const int MostEdges = 64;

    private const double MostRoomPerSlack = 0.25;

    private readonly Stack<int> vacant = [];
    private Segment[] segments = [];
    private (int Tail, int Head)[] ends = [];
    private Dart[] darts = [];
    private int limit;

    // It holds numbers plus one.
    private int[] segmentOf = [];

    /// <summary>Edges and segments visited.</summary>
    public long Work { get; set; }

    public int SegmentOf(int edge) => edge < segmentOf.Length ? segmentOf[edge] - 1 : None;

    public bool Has(int segment) => segments[segment].Count > 0;

    public (int Tail, int Head) EndsOf(int segment) => ends[segment];

    /// <summary>In any order, each directed from its tail to its head. Valid until the next contraction.</summary>
    public ReadOnlySpan<Dart> PathOf(int segment) => darts.AsSpan(segment * MostEdges, segments[segment].Count);

    /// <summary>Whether so much flow would leave room in a segment with this edge in it.</summary>
    public bool HasRoom(int edge, double amount) =>
        ledger.ValuesOf(edge).Length * amount <= accuracy && !ledger.Drifted.Contains(edge);

    /// <summary>Makes a segment of a path of at most <see cref="MostEdges"/> edges.</summary>
    public void Contract(ReadOnlySpan<Dart> path, int tail, int head)
    {
        int number = vacant.TryPop(out int free) ? free : limit++;
        Arrays.Cover(ref segments, number);
        Arrays.Cover(ref darts, (number + 1) * MostEdges);
        Arrays.Cover(ref segmentOf, ledger.EdgeLimit);
        Arrays.Cover(ref ends, number);
        ends[number] = (tail, head);
        path.CopyTo(darts.AsSpan(number * MostEdges));
        foreach (var dart in path)
            segmentOf[dart.Edge] = number + 1;

        var values = ledger.Survey(path, out double longest, out var ahead, out var behind);
        double tightest = Math.Max(ahead.Greatest, behind.Greatest), squares = ahead.Squares + behind.Squares;
        double room = Math.Min(accuracy / longest, MostRoomPerSlack / tightest);
        segments[number] = new Segment
        {
            Count = path.Length,
            Values = values,
            Slope = ahead.Total - behind.Total,
            Inverses = ahead.Total + behind.Total,
            Curvature = squares,
            Excess = squares * tightest * room / (1 - (tightest * room)),
            Room = room,
            LeastSlack = 1 / tightest,
        };
        Work += path.Length;
    }

    /// <summary>Books a segment's flow, and frees its edges.</summary>
    public void Open(int segment)
    {
        ledger.Move(PathOf(segment), segments[segment].Grains);
        foreach (var dart in PathOf(segment))
            segmentOf[dart.Edge] = 0;
        Work += segments[segment].Count;
        segments[segment].Count = 0;
        vacant.Push(segment);
    }

    public void OpenAll()
    {
        for (int segment = 0; segment < limit; segment++)
        {
            if (segments[segment].Count > 0)
                Open(segment);
        }

        vacant.Clear();
        limit = 0;
    }

    /// <summary>The sums of the segments that a cycle crosses.</summary>
    public ContractedPart Sum(ReadOnlySpan<Dart> crossed)
    {
        double length = 0, gradient = 0, cost = 0, slope = 0, error = 0, curvature = 0, inverses = 0;
        foreach (var dart in crossed)
        {
            ref var segment = ref segments[dart.Edge];
            double sign = dart.Sign;
            length += segment.Values.Length;
            gradient += sign * segment.Values.Gradient;
            cost += sign * segment.Values.Cost;
            slope += sign * (segment.Slope + (segment.Curvature * segment.Amount));
            error += segment.Excess * Math.Abs(segment.Amount);
            curvature += segment.Curvature + segment.Excess;
            inverses += segment.Inverses;
        }

        return new ContractedPart(
            new EdgeValues(length, gradient, cost), new SmoothBarrier(slope, error, curvature, inverses));
    }

    /// <summary>
    /// Opens the segments that have no room for an amount, which is negative to go backwards. False if all have room.
    /// </summary>
    public bool TryOpenFull(ReadOnlySpan<Dart> crossed, double amount)
    {
        // The line search did not see the bounds in the segments, so it may have gone far beyond them.
        double size = Math.Abs(amount);
        foreach (var dart in crossed)
            size = double.MinNative(size, 2 * segments[dart.Edge].LeastSlack);

        int wereVacant = vacant.Count;
        foreach (var dart in crossed)
        {
            ref var segment = ref segments[dart.Edge];
            if (Math.Abs(segment.Amount + (dart.Sign * Math.CopySign(size, amount))) > segment.Room)
                Open(dart.Edge);
        }

        return vacant.Count > wereVacant;
    }

    public void Move(ReadOnlySpan<Dart> crossed, T grains, double amount)
    {
        foreach (var dart in crossed)
        {
            ref var segment = ref segments[dart.Edge];
            segment.Grains += dart.IsBackward ? -grains : grains;
            segment.Amount += dart.Sign * amount;
        }
    }

    private struct Segment
    {
        public int Count;
        public EdgeValues Values;
        public double Slope;
        public double Inverses;

        /// <summary>Q.</summary>
        public double Curvature;

        /// <summary>κ·Q.</summary>
        public double Excess;
        public double Room;
        public double LeastSlack;

        /// <summary>The flow gathered, as a double and exactly.</summary>
        public double Amount;
        public T Grains;
    }
}

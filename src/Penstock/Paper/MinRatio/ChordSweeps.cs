using System.Numerics;
using Penstock.Collections;

namespace Penstock.Paper.MinRatio;

/// <summary>
/// Steps round the fundamental cycles of a spanning forest, in sweeps. A sweep tries each promising chord once. The
/// forest starts as a minimum one under the lengths, and exchanges keep it nearly so until it is built again.
/// </summary>
internal sealed class ChordSweeps<T>(FlowLedger<T> ledger, SolverStart<T> start)
    where T : struct, IBinaryInteger<T>
{
    // A chord is promising if its cycle's gradient is this many times quality × its length, up to a half of that
    // length. The others are centred well enough for the certificate, which reads potentials off a like forest.
    private const double PromisePerQuality = 25;

    // In edges visited by steps, for each edge of the graph.
    private const int WorkOfABuild = 4;
    private const int WorkBetweenBuilds = 100;

    private const int WorkOfAChord = 8;

    private readonly double promise = Math.Min(0.5, PromisePerQuality * start.Quality);
    private readonly SpanningForest builder = new();
    private readonly SeededRandom random = new(1);
    private double[] heights = [];
    private int[] untried = [];
    private int untriedCount;
    private long buildDue;
    private bool hasChangedSinceSweep;
    private bool hasChangedSinceBuild = true;
    private (int Edge, double Length) longest;

    public ExchangeForest Forest { get; } = new();

    public long Work { get; set; }

    public long Builds { get; private set; }

    /// <summary>False if nothing has changed since a sweep of a new forest.</summary>
    public bool TryStartSweep()
    {
        if (!hasChangedSinceBuild)
            return false;

        start.Heartbeat();
        Arrays.Cover(ref untried, ledger.EdgeLimit);
        if (hasChangedSinceSweep && Work < buildDue)
            ListChords();
        else
            BuildForestAndListChords();
        hasChangedSinceSweep = false;
        return true;
    }

    /// <summary>The sweep's next chord. It first mends the forest after the last step.</summary>
    public bool TryTakeChord(out int chord)
    {
        ShortenForest();
        if ((untriedCount & 0x3ff) == 0x3ff)
            start.Heartbeat();
        while (untriedCount > 0)
        {
            chord = untried[--untriedCount];
            if (ledger.Has(chord))
                return true;
        }

        chord = FlowLedger<T>.None;
        return false;
    }

    /// <summary>False if the chord's path in the forest has more than so many edges.</summary>
    public bool TryTrace(int chord, int mostHops = int.MaxValue)
    {
        var (tail, head) = ledger.EndsOf(chord);
        bool isTraced = Forest.TryTrace(chord, tail, head, mostHops);
        Work += WorkOfAChord + (isTraced ? Forest.Cycle.Length : mostHops);
        return isTraced;
    }

    /// <summary>Steps round the cycle last traced.</summary>
    public bool TryStep()
    {
        if (!ledger.TryStep(Forest.Cycle))
            return false;
        NoteChange();
        return true;
    }

    /// <summary>For each edge that the last step changed. A deleted edge is infinitely long.</summary>
    public void NoteLength(int edge, double length)
    {
        if (length > longest.Length)
            longest = (edge, length);
    }

    /// <summary>Ends the sweep. An edge between two trees needs a new forest.</summary>
    public void NoteInsertion(int tail, int head)
    {
        ShortenForest();
        NoteChange();
        untriedCount = 0;
        if (!Forest.Connects(tail, head))
            buildDue = 0;
    }

    /// <summary>Says that another sweep is needed.</summary>
    public void NoteChange() => hasChangedSinceSweep = hasChangedSinceBuild = true;

    private void BuildForestAndListChords()
    {
        builder.Clear();
        for (int edge = 0; edge < ledger.EdgeLimit; edge++)
        {
            if (!ledger.Has(edge))
                continue;
            var (tail, head) = ledger.EndsOf(edge);
            builder.Add(edge, tail, head, ledger.ValuesOf(edge).Length, ledger.ValuesOf(edge).Gradient);
        }

        builder.Build(ledger.VertexCount, start.Heartbeat);
        Forest.Adopt(builder.Trees);
        foreach (var (edge, gradient) in builder.Chords)
        {
            if (Math.Abs(gradient) >= promise * ledger.ValuesOf(edge).Length)
                List(edge);
        }

        Builds++;
        Work += (long)WorkOfABuild * builder.EdgeCount;
        buildDue = Work + ((long)WorkBetweenBuilds * builder.EdgeCount);
        hasChangedSinceBuild = false;
    }

    /// <summary>Heights can be swamped by a long edge, so only a new forest can show that no chord is left.</summary>
    private void ListChords()
    {
        Arrays.Cover(ref heights, ledger.VertexCount);
        Forest.MeasureHeights(ledger, heights.AsSpan(0, ledger.VertexCount));
        for (int edge = 0; edge < ledger.EdgeLimit; edge++)
        {
            var (tail, head) = ledger.EndsOf(edge);
            var (length, gradient, _) = ledger.ValuesOf(edge);
            if (Math.Abs(heights[tail] - heights[head] + gradient) >= promise * length)
                List(edge);
        }

        Work += ledger.EdgeLimit;
    }

    /// <summary>Shuffles, because neighbours in a file tend to push the same way through the same bottleneck.</summary>
    private void List(int chord)
    {
        int place = random.Below(++untriedCount);
        untried[untriedCount - 1] = untried[place];
        untried[place] = chord;
    }

    /// <summary>
    /// A step makes the edge that limits it long, or parks it. Left in the forest, that edge would block most of the
    /// sweep's other cycles, so the last cycle's chord replaces it.
    /// </summary>
    private void ShortenForest()
    {
        var (edge, length) = longest;
        longest = default;
        if (length > 0 && ExchangeForest.IsWorthExchanging(length, ledger.ValuesOf(Forest.Cycle[0].Edge).Length))
            Forest.Exchange(edge);
    }
}

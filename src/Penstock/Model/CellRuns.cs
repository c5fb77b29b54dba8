namespace Penstock.Model;

/// <summary>
/// The cells of a matrix that some numbered arcs stand for, kept as runs of neighbours in a row. A full matrix that is
/// added row by row takes one run for each row.
/// </summary>
internal sealed class CellRuns
{
    private readonly List<Start> starts = [];

    // Arcs are mostly asked for in order. Any thread may overwrite this, since every value is a valid guess.
    private int lastAsked;

    public int ArcCount { get; private set; }

    public int RunCount => starts.Count;

    public (int FirstArc, int Row, int FirstColumn, int Length) this[int run] =>
        (starts[run].Arc, starts[run].Row, starts[run].Column, EndOf(run) - starts[run].Arc);

    public void Add(int row, int firstColumn, int length)
    {
        bool continuesRun = starts is [.., var last] && last.Row == row
            && last.Column + (ArcCount - last.Arc) == firstColumn;
        if (!continuesRun)
            starts.Add(new Start(ArcCount, row, firstColumn));
        ArcCount += length;
    }

    /// <summary>The arc must exist.</summary>
    public (int Row, int Column) CellOf(int arc)
    {
        int run = lastAsked;
        if (arc < starts[run].Arc || arc >= EndOf(run))
        {
            bool isInNext = arc == EndOf(run);
            run = isInNext ? run + 1 : LastRunUpTo(arc, static (start, sought) => start.Arc <= sought);
            lastAsked = run;
        }

        var first = starts[run];
        return (first.Row, first.Column + arc - first.Arc);
    }

    /// <summary>The cell must have an arc, and the cells must have been added in reading order.</summary>
    public int ArcAt(int row, int column)
    {
        var first = starts[LastRunUpTo(
            (row, column), static (start, sought) => (start.Row, start.Column).CompareTo(sought) <= 0)];
        return first.Arc + column - first.Column;
    }

    private int EndOf(int run) => run + 1 < starts.Count ? starts[run + 1].Arc : ArcCount;

    private int LastRunUpTo<TKey>(TKey sought, Func<Start, TKey, bool> startsBy)
    {
        int low = 0;
        for (int high = starts.Count - 1; low < high;)
        {
            int middle = high - ((high - low) / 2);
            if (startsBy(starts[middle], sought))
                low = middle;
            else
                high = middle - 1;
        }

        return low;
    }

    private readonly record struct Start(int Arc, int Row, int Column);
}

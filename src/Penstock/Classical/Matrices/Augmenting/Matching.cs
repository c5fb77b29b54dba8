using System.Numerics;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>A partial matching with its potentials, and the tree of the search that is extending it.</summary>
internal sealed class Matching<T>
    where T : struct, INumber<T>
{
    public const int None = -1;

    private int[] columnOf = [];
    private int[] rowOf = [];
    private T[] rowPotentials = [];
    private T[] columnPotentials = [];
    private int[] reachedFrom = [];
    private (int Column, T Distance)[] settled = [];
    private int settledCount;

    public int[] ColumnOf => columnOf;

    public int[] RowOf => rowOf;

    /// <summary>Set for a row once it is matched, or a search has started from it.</summary>
    public T[] RowPotentials => rowPotentials;

    public T[] ColumnPotentials => columnPotentials;

    /// <summary>The row before each column on its shortest path.</summary>
    public int[] ReachedFrom => reachedFrom;

    /// <summary>The matched columns whose distance the last search made final.</summary>
    public ReadOnlySpan<(int Column, T Distance)> Settled => settled.AsSpan(0, settledCount);

    /// <summary>What it costs to leave a row unmatched, or <see cref="Extremes.Forbidden"/>.</summary>
    public T UnmatchedCost { get; set; }

    public int ColumnCount { get; private set; }

    /// <summary>There is room for as many rows as columns.</summary>
    public void Reset(int columnCount, T unmatchedCost)
    {
        ColumnCount = columnCount;
        UnmatchedCost = unmatchedCost;
        Buffers.Reserve(ref columnOf, columnCount);
        Buffers.Reserve(ref rowOf, columnCount);
        Buffers.Reserve(ref rowPotentials, columnCount);
        Buffers.Reserve(ref columnPotentials, columnCount).Clear();
        Buffers.Reserve(ref reachedFrom, columnCount);
        Buffers.Reserve(ref settled, columnCount);
        UnmatchAll();
    }

    public void UnmatchAll()
    {
        columnOf.AsSpan(0, ColumnCount).Fill(None);
        rowOf.AsSpan(0, ColumnCount).Fill(None);
    }

    public void StartSearch() => settledCount = 0;

    public void Settle(int column, T distance) => settled[settledCount++] = (column, distance);

    /// <summary>Makes the shortest paths tight, and switches the pairs on the one from the root to its end.</summary>
    public void Augment(int root, PathEnd<T> end)
    {
        foreach (var (passed, distance) in Settled)
        {
            // Rounding must never raise a column's potential.
            var gain = Extremes.Max(end.Distance - distance, T.Zero);
            columnPotentials[passed] -= gain;
            rowPotentials[rowOf[passed]] += gain;
        }

        rowPotentials[root] = end.Distance;
        int column = end.Column;
        if (column == None)
        {
            column = columnOf[end.UnmatchedRow];
            columnOf[end.UnmatchedRow] = None;
        }

        while (column != None)
        {
            int row = reachedFrom[column];
            rowOf[column] = row;
            (column, columnOf[row]) = (columnOf[row], column);
        }
    }
}

/// <summary>Where an augmenting path ends: at a free column, or if that is None, by leaving a row unmatched.</summary>
internal readonly record struct PathEnd<T>(T Distance, int Column, int UnmatchedRow);

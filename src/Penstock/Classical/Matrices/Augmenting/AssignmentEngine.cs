using System.Numerics;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

// Assignment by shortest augmenting paths, on a matrix with no more rows than columns.
//
// Row i has a potential u(i) and column j has v(j). The reduced cost of a pair is cost − u(i) − v(j).
//
// Invariant: no reduced cost of a row that has been searched from is negative, and that of each matched pair is 0. No
// v(j) ever rises. Where columns may stay free, v is 0 on the free ones. So once every row is matched, Σ u + Σ v is
// both the cost of the matching and a lower bound on that of any other.
//
// Each row in turn is matched by Dijkstra's search over the reduced costs, as in Jonker and Volgenant, "A shortest
// augmenting path algorithm for dense and sparse linear assignment problems". If the searches grow long, as on
// geometric and low-rank costs, an auction finds better potentials and the searches start again from those.

namespace Penstock.Classical.Matrices.Augmenting;

internal abstract class AssignmentEngine<T>(CostRows<T> rows) : ISolvedEngine
    where T : struct, INumber<T>
{
    protected const int None = Matching<T>.None;

    // No sum that a search or the auction forms is more than this many times the bound on a path.
    protected const int Headroom = 32;

    // The row from which no path led. It and the rows of the settled columns can use only those columns.
    private int blockedRow;

    public CostRows<T> Rows => rows;

    public Matching<T> Matching { get; } = new();

    protected bool MustMatchEveryRow => Matching.UnmatchedCost >= Extremes.Far<T>();

    /// <param name="unmatchedCost">What a row with no column costs, or <see cref="Extremes.Forbidden"/>.</param>
    /// <param name="mostNumber">The size up to which <typeparamref name="T"/> is good enough.</param>
    /// <param name="isWhole">Whether the costs are whole numbers, and the answer must be exact.</param>
    public abstract MatchEnding Solve(T unmatchedCost, T mostNumber, bool isWhole);

    /// <summary>After a solve: a row's own cost, and the least of its costs less their potentials.</summary>
    public abstract (T Cost, T LeastValue) Examine(int row);

    /// <summary>After a solve: what a row adds to the total.</summary>
    public T CostOf(int row) =>
        Matching.ColumnOf[row] is not None and int column ? rows.At(row, column) : Matching.UnmatchedCost;

    public int[] Mates(bool ofRows) => ofRows ? Matching.ColumnOf : Matching.RowOf;

    public T Potential(int index, bool ofRow) => (ofRow ? Matching.RowPotentials : Matching.ColumnPotentials)[index];

    public ExactNumber ExactPotential(int index, bool ofRow, int exponent)
    {
        var potential = Potential(index, ofRow);
        if (typeof(T) != typeof(double))
            return BinaryFractions.Exact(BigInteger.CreateTruncating(potential), exponent);
        var (odd, own) = BinaryFractions.Split(double.CreateTruncating(potential));
        return BinaryFractions.Exact(odd, own + exponent);
    }

    public void ListCompeting(List<int> competing, List<int> contested)
    {
        competing.Add(blockedRow);
        foreach (var (column, _) in Matching.Settled)
        {
            competing.Add(Matching.RowOf[column]);
            contested.Add(column);
        }
    }

    /// <summary>
    /// A guess at how far the potentials must move, from the searches so far. The range of the costs would be a poor
    /// one, since it may hold a prohibitive cost that no good matching uses.
    /// </summary>
    protected T FirstStep(T longestPath)
    {
        var settled = Matching.Settled;
        var spread = settled.IsEmpty ? T.Zero : settled[^1].Distance - settled[0].Distance;
        return Extremes.Max(spread * T.CreateTruncating(3), longestPath / T.CreateTruncating(1 << 16));
    }

    /// <summary>Records a search, and passes on whether it found a path.</summary>
    protected bool Searched(int root, bool foundPath)
    {
        if (rows.Monitor is { } monitor)
            monitor.Statistics.Phases++;
        blockedRow = foundPath ? None : root;
        return foundPath;
    }
}

/// <summary>An engine's result, whatever numbers it computes in.</summary>
internal interface ISolvedEngine
{
    /// <summary>Each row's column, or each column's row, or −1.</summary>
    int[] Mates(bool ofRows);

    /// <summary>A potential times 2 to an exponent.</summary>
    ExactNumber ExactPotential(int index, bool ofRow, int exponent);

    /// <summary>If it was blocked: some rows, and all their columns, which are one fewer.</summary>
    void ListCompeting(List<int> competing, List<int> contested);
}

internal enum MatchEnding
{
    Matched,

    /// <summary>Some rows compete for too few columns.</summary>
    Blocked,

    /// <summary>A cost is NaN, or infinitely good.</summary>
    InvalidCell,

    /// <summary>The costs need a wider type, or a smaller scale.</summary>
    TooLarge,

    Stopped,
}

using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Networks;

/// <summary>
/// A matrix as a network. Variable j, times its scale, is the flow on an arc between two vertices of a
/// <see cref="RowTree"/>. Row i, over its divisor, is the net flow that those arcs take out of the subtree below it.
/// </summary>
/// <remarks>
/// So each coefficient is ±divisor × scale. A spanning forest of the entries fixes all divisors and scales, and every
/// other entry is checked against them. By Camion's theorem, if one tree fails that check then all do.
/// </remarks>
internal sealed class NetworkShape
{
    /// <summary>Of a decimal's 28 digits, those that a chain of divisions leaves sound.</summary>
    private const int SoundDigits = 22;

    private const decimal SoundShare = 1e-20m;

    private readonly SparseMatrix matrix;
    private readonly bool[] isEntering;

    private NetworkShape(SparseMatrix matrix, int[] above)
    {
        this.matrix = matrix;
        Above = above;
        isEntering = new bool[matrix.EntryCount];
        Ends = new (int, int)[matrix.ColumnCount];
        Scales = new decimal[matrix.ColumnCount];
        Divisors = new decimal[matrix.RowCount];
    }

    /// <summary>The vertex above each row's edge.</summary>
    public int[] Above { get; }

    public (int Tail, int Head)[] Ends { get; }

    /// <summary>Always positive.</summary>
    public decimal[] Scales { get; }

    public decimal[] Divisors { get; }

    /// <summary>Null if the matrix is no network, however it is scaled.</summary>
    /// <param name="matrix">The coefficients.</param>
    /// <param name="bounds">Of the rows. They only choose which way the whole network flows.</param>
    /// <param name="isInteger">The variables that had best keep their own units.</param>
    /// <param name="trees">The search, with what is left of its limit.</param>
    public static NetworkShape? Of(SparseMatrix matrix, Interval[] bounds, Func<int, bool> isInteger, RowTree trees)
    {
        if (trees.Find(matrix) is not { } above)
            return null;
        var shape = new NetworkShape(matrix, above);
        shape.FollowPaths();
        try
        {
            shape.Orient(bounds, shape.FindDivisors(isInteger));
            return shape.FindScales() ? shape : null;
        }
        catch (ArithmeticException)
        {
            // Gains that compound past the range of a decimal.
            return null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static decimal Ratio(decimal value, decimal divisor) => value.IsSpelledAs(divisor) ? 1
        : value.IsSpelledAs(-divisor) ? -1
        : (value / divisor).ToDigits(SoundDigits);

    /// <summary>A coefficient as if its arc left the row's subtree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private decimal Leaving(int entry) => isEntering[entry] ? -matrix.Values[entry] : matrix.Values[entry];

    /// <summary>A path climbs from its tail, and then descends to its head.</summary>
    private void FollowPaths()
    {
        int[] belowPath = Arrays.Filled(Above.Length + 1, -1), entryOf = Arrays.Filled(Above.Length + 1, -1);
        for (int column = 0; column < matrix.ColumnCount; column++)
        {
            int start = matrix.StartOf(column), entry = start, tail = 0, bothEnds = 0;
            foreach (int row in matrix.RowsOf(column))
            {
                (belowPath[Above[row]], entryOf[row + 1], isEntering[entry]) = (column, entry, true);
                bothEnds ^= Above[row] ^ (row + 1);
                entry++;
            }

            foreach (int row in matrix.RowsOf(column))
                tail = belowPath[row + 1] == column ? tail : row + 1;
            for (int vertex = tail; entryOf[vertex] >= start; vertex = Above[vertex - 1])
                isEntering[entryOf[vertex]] = false;
            Ends[column] = (tail, tail ^ bothEnds);
        }
    }

    /// <summary>Spreads out from one variable of each connected part, which keeps its units.</summary>
    private DisjointSets FindDivisors(Func<int, bool> isInteger)
    {
        var parts = new DisjointSets(matrix.RowCount);
        var links = new List<(int From, int To)>?[matrix.RowCount];
        var rows = matrix.Rows;
        for (int column = 0; column < matrix.ColumnCount; column++)
        {
            for (int first = matrix.StartOf(column), entry = first + 1; entry < matrix.StartOf(column + 1); entry++)
            {
                if (parts.LeaderOf(rows[first]) == parts.LeaderOf(rows[entry]))
                    continue;
                parts.Join(rows[entry], rows[first]);
                (links[rows[first]] ??= []).Add((first, entry));
                (links[rows[entry]] ??= []).Add((entry, first));
            }
        }

        bool IsPlain(int column) => Math.Abs(matrix.Values[matrix.StartOf(column)]) == 1
            && Math.Abs(matrix.Values[matrix.StartOf(column + 1) - 1]) == 1;
        Stack<int> reached = [];
        foreach (var isPreferred in (Func<int, bool>[])[isInteger, IsPlain, _ => true])
        {
            for (int column = 0; column < matrix.ColumnCount; column++)
            {
                if (matrix.RowsOf(column) is not [var seed, ..] || !Divisors[seed].IsSpelledAs(0)
                    || !isPreferred(column))
                {
                    continue;
                }

                Divisors[seed] = Leaving(matrix.StartOf(column));
                for (reached.Push(seed); reached.TryPop(out int row);)
                {
                    foreach (var (from, to) in links[row] ?? [])
                    {
                        if (Divisors[rows[to]] != 0)
                            continue;
                        Divisors[rows[to]] = Leaving(to) / Ratio(Leaving(from), Divisors[row]);
                        reached.Push(Divisors[rows[to]] != 0 ? rows[to] : throw new OverflowException());
                    }
                }
            }
        }

        return parts;
    }

    /// <summary>
    /// Reversing a whole part changes nothing but how it reads. A sum that has only an upper limit reads as a supply,
    /// and one with only a lower limit as a demand. With neither, what the first row adds up is what leaves it.
    /// </summary>
    private void Orient(Interval[] bounds, DisjointSets parts)
    {
        var subtracts = new bool[matrix.RowCount];
        var rows = matrix.Rows;
        for (int entry = 0; entry < rows.Length; entry++)
            subtracts[rows[entry]] |= decimal.IsNegative(matrix.Values[entry]);

        var votes = new int[matrix.RowCount];
        for (int row = 0; row < votes.Length; row++)
        {
            Divisors[row] = Divisors[row] == 0 ? 1 : Divisors[row];
            int side = (bounds[row].HasUpper ? 2 : 0) - (bounds[row].HasLower ? 2 : 0);
            ref int vote = ref votes[parts.LeaderOf(row)];
            if (Above[row] == 0)
                vote += Math.Sign(Divisors[row]) * ((subtracts[row] ? 0 : side) + (vote == 0 ? 1 : 0));
        }

        for (int row = 0; row < votes.Length; row++)
            Divisors[row] = votes[parts.LeaderOf(row)] < 0 ? -Divisors[row] : Divisors[row];
    }

    private bool FindScales()
    {
        var rows = matrix.Rows;
        for (int column = 0; column < matrix.ColumnCount; column++)
        {
            int first = matrix.StartOf(column), end = matrix.StartOf(column + 1);
            decimal scale = first == end ? 1 : Ratio(Leaving(first), Divisors[rows[first]]);
            for (int entry = first + 1; entry < end; entry++)
            {
                decimal other = Ratio(Leaving(entry), Divisors[rows[entry]]);
                if (!other.IsSpelledAs(scale) && Math.Abs((other / scale) - 1) > SoundShare)
                    return false;
            }

            if (scale == 0)
                return false;
            if (decimal.IsNegative(scale))
                Ends[column] = (Ends[column].Head, Ends[column].Tail);
            Scales[column] = Math.Abs(scale);
        }

        return true;
    }
}

using System.Globalization;
using System.Numerics;

namespace Penstock.Tests.Support;

/// <summary>
/// A transport solved by shortest paths in exact fractions. Masses count at the values of their doubles.
/// </summary>
internal sealed class RationalTransport
{
    // Every double is a whole number of 2^−1074.
    private const int Bits = 1074;

    private readonly BigInteger cost;
    private readonly BigInteger divisor = BigInteger.One << (2 * Bits);

    public RationalTransport(double[] supplies, double[] demands, double[,] costs, Balance balance)
    {
        BigInteger[] left = Array.ConvertAll(supplies, Whole), needed = Array.ConvertAll(demands, Whole);
        BigInteger supply = left.Aggregate(BigInteger.Add), demand = needed.Aggregate(BigInteger.Add);
        if (balance == Balance.Exact && !demand.IsZero)
        {
            left = Array.ConvertAll(left, mass => mass * demand);
            needed = Array.ConvertAll(needed, mass => mass * supply);
            divisor *= demand;
        }

        var cells = new BigInteger?[left.Length, needed.Length];
        for (int row = 0; row < left.Length; row++)
        {
            for (int column = 0; column < needed.Length; column++)
                cells[row, column] = double.IsFinite(costs[row, column]) ? Whole(costs[row, column]) : null;
        }

        var flows = new BigInteger[left.Length, needed.Length];
        while (Augment(cells, flows, left, needed) is { } added)
            cost += added;
        IsFeasible = (balance is Balance.Surplus or Balance.MaxFlow || left.All(mass => mass.IsZero))
            && (balance is Balance.Shortage or Balance.MaxFlow || needed.All(mass => mass.IsZero));
    }

    public bool IsFeasible { get; }

    /// <summary>Whether the cheapest of the greatest flows costs a number, to within a bound.</summary>
    public bool Costs(double claimed, double bound) =>
        BigInteger.Abs((cost << Bits) - (Whole(claimed) * divisor)) <= Whole(bound) * divisor;

    public override string ToString() =>
        Math.Exp(BigInteger.Log(BigInteger.Abs(cost)) - BigInteger.Log(divisor)).ToString(CultureInfo.InvariantCulture);

    private static BigInteger Whole(double value)
    {
        int shift = value == 0 ? 0 : Math.Min(Bits, 52 - Math.ILogB(value));
        return new BigInteger(Math.ScaleB(value, shift)) << (Bits - shift);
    }

    /// <summary>
    /// Sends along the cheapest path, by Bellman and Ford. Returns what that costs, or null for no path.
    /// </summary>
    private static BigInteger? Augment(
        BigInteger?[,] cells, BigInteger[,] flows, BigInteger[] left, BigInteger[] needed)
    {
        var toRow = Array.ConvertAll(left, mass => mass > 0 ? BigInteger.Zero : (BigInteger?)null);
        var toColumn = new BigInteger?[needed.Length];
        int[] beforeRow = Array.ConvertAll(left, _ => -1), beforeColumn = new int[needed.Length];
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int row = 0; row < left.Length; row++)
            {
                for (int column = 0; column < needed.Length; column++)
                {
                    if (toRow[row] + cells[row, column] is { } ahead && !(toColumn[column] <= ahead))
                        (toColumn[column], beforeColumn[column], changed) = (ahead, row, true);
                    var back = flows[row, column] > 0 ? toColumn[column] - cells[row, column] : null;
                    if (back is not null && !(toRow[row] <= back))
                        (toRow[row], beforeRow[row], changed) = (back, column, true);
                }
            }
        }

        var ends = Enumerable.Range(0, needed.Length).Where(at => needed[at] > 0 && toColumn[at] is not null).ToList();
        if (ends.Count == 0)
            return null;
        int end = ends.MinBy(column => toColumn[column]);
        List<(int Row, int Column)> path = [];
        for (int column = end; column >= 0; column = beforeRow[beforeColumn[column]])
            path.Add((beforeColumn[column], column));
        var amount = path.Min(step => beforeRow[step.Row] < 0 ? left[step.Row] : flows[step.Row, beforeRow[step.Row]]);
        amount = BigInteger.Min(amount, needed[end]);
        needed[end] -= amount;
        foreach (var (row, column) in path)
        {
            flows[row, column] += amount;
            if (beforeRow[row] < 0)
                left[row] -= amount;
            else
                flows[row, beforeRow[row]] -= amount;
        }

        return amount * toColumn[end];
    }
}

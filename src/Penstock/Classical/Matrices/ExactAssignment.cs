using System.Numerics;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Matrices;

/// <summary>
/// Solves rows of doubles with no rounding at all. Each is a whole number of some power of 2. The engine counts those
/// in 128 bits if the cost of every path fits, and otherwise in numbers of any length.
/// </summary>
internal sealed class ExactAssignment(CostRows<double> rows, bool isSparse)
{
    private AssignmentEngine<Int128>? wide;

    /// <summary>The engine's numbers count in 2 to this power.</summary>
    public int Exponent { get; private set; }

    /// <summary>The least total.</summary>
    public ExactNumber Total { get; private set; }

    /// <summary>The rows must be known to have a matching. Returns the engine that holds the best one.</summary>
    public ISolvedEngine Solve(double unmatchedCost)
    {
        var (lowest, highest) = Bits([unmatchedCost], (int.MaxValue, int.MinValue));
        for (int row = 0; row < rows.RowCount; row++)
            (lowest, highest) = Bits(rows.Row(row, isSweep: true), (lowest, highest));
        Exponent = lowest <= highest ? lowest : 0;
        if ((long)highest - Exponent + 2 + int.Log2(rows.RowCount + 1) > WideNumbers.PathCostBits)
            return Solve(new SparseAssignment<BigInteger>(new GrainRows<BigInteger>(rows)), unmatchedCost);

        wide ??= isSparse
            ? new SparseAssignment<Int128>(new GrainRows<Int128>(rows))
            : new DenseAssignment<Int128>(new GrainRows<Int128>(rows));
        return Solve(wide, unmatchedCost);
    }

    /// <summary>Widens a range of exponents to those of the lowest and the highest bit of some costs.</summary>
    private static (int Lowest, int Highest) Bits(ReadOnlySpan<double> costs, (int Lowest, int Highest) range)
    {
        foreach (double cost in costs)
        {
            if (cost == 0 || !double.IsFinite(cost))
                continue;
            var (odd, exponent) = BinaryFractions.Split(cost);
            range.Lowest = Math.Min(range.Lowest, exponent);
            range.Highest = Math.Max(range.Highest, exponent + (int)long.Log2(Math.Abs(odd)));
        }

        return range;
    }

    private AssignmentEngine<T> Solve<T>(AssignmentEngine<T> engine, double unmatchedCost)
        where T : struct, IBinaryInteger<T>
    {
        var grains = (GrainRows<T>)engine.Rows;
        grains.Attach(Exponent);
        engine.Solve(grains.Grains(unmatchedCost), Extremes.Far<T>(), isWhole: true);
        var total = T.Zero;
        for (int row = 0; row < rows.RowCount; row++)
            total += engine.CostOf(row);
        Total = BinaryFractions.Exact(BigInteger.CreateTruncating(total), Exponent);
        return engine;
    }
}

using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;

namespace Penstock.Classical.Matrices;

/// <summary>What a matching that was found in doubles is known to be worth.</summary>
/// <param name="Total">Its cost.</param>
/// <param name="Error">The most by which that, or the true cost, differs from the optimum.</param>
internal readonly record struct RoundedProof(DoubleDouble Total, double Error)
{
    // A subtraction is off by at most half of this share. The other half covers the rounding of the bound itself.
    private const double LastPlace = 1.0 / (1L << 52);

    /// <summary>Sets each row's potential to the most that the columns' allow, and adds up what is not tight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RoundedProof Measure(AssignmentEngine<double> engine)
    {
        var matching = engine.Matching;
        int rowCount = engine.Rows.RowCount;
        DoubleDouble total = 0;
        double slack = 0, rounding = 0, sizes = 0;
        for (int row = 0; row < rowCount; row++)
        {
            int column = matching.ColumnOf[row];
            var (cost, least) = engine.Examine(row);
            double own = column < 0 ? cost : cost - matching.ColumnPotentials[column];
            least = Extremes.Min(least, matching.UnmatchedCost);
            matching.RowPotentials[row] = least;
            total += cost;
            slack += own - least;
            rounding += LastPlace * (Math.Abs(own) + Math.Abs(least));
            sizes += LastPlace * Math.Abs(cost);
        }

        // Each step of the total is off by the square of the last place, and each of the slack by the last place.
        return new RoundedProof(total, slack + rounding + (2.0 * rowCount * LastPlace * (sizes + slack)));
    }

    /// <summary>For costs that were divided by a power of 2, which may have cut the tiniest short.</summary>
    public RoundedProof Enlarged(double factor, int rowCount) => new(
        new DoubleDouble(Total.Value * factor, Total.Remainder * factor),
        (Error + (4.0 * rowCount * double.Epsilon)) * factor);

    /// <summary>
    /// A cost that no cell of a best matching reaches: with it, the other rows could not make up the difference even at
    /// their cheapest. It is a power of 2, or infinity.
    /// </summary>
    public double Ceiling(CostRows<double> rows, double unmatchedCost)
    {
        double reach = Math.Abs(Total.Value) + Error;
        for (int row = 0; row < rows.RowCount; row++)
        {
            double least = Math.Min(0, unmatchedCost);
            foreach (double cost in rows.Row(row, isSweep: true))
                least = Extremes.Min(least, cost);
            reach -= least;
        }

        return double.IsFinite(reach) ? Math.ScaleB(4, Math.ILogB(reach + double.Epsilon)) : double.PositiveInfinity;
    }
}

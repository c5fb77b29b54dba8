using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>
/// Prices for a matrix's columns, to guide its first basis. Each column's least cost suits a matrix with no structure.
/// Where costs come from geometry, a sample of rows and columns has nearly the prices of the whole. The dual bound
/// chooses between the two. A poor guess only costs pivots.
/// </summary>
internal static class PriceGuess
{
    private const int NodesToASample = 5;
    private const int FewestToSample = 32;

    public static long[] For(long[] supplies, long[] demands, ReadOnlySpan<long> costs, SolveMonitor monitor)
    {
        int length = demands.Length;
        long[] least = Arrays.Filled(length, WholeMatrix.MostPathCost);
        for (int row = 0; row < supplies.Length; row++)
            RowScans.Lower(least, costs.Slice(row * length, length), 0);
        double supply = supplies.Sum(mass => (double)mass), demand = demands.Sum(mass => (double)mass);
        bool areBalanced = supply > 0 && Math.Abs(supply - demand) < supply / length;
        if (Math.Min(supplies.Length, length) < FewestToSample || !areBalanced)
            return least;

        int[] rows = Sample(supplies, supply), columns = Sample(demands, demand);
        long[] sampled = FromSample(rows, columns, costs, length, monitor);
        return DualBound(sampled, costs) > DualBound(least, costs) ? sampled : least;

        double DualBound(long[] prices, ReadOnlySpan<long> cells)
        {
            double bound = 0;
            for (int column = 0; column < length; column++)
                bound += (double)demands[column] * prices[column];
            for (int row = 0; row < supplies.Length; row++)
                bound += (double)supplies[row] * RowScans.Least(cells.Slice(row * length, length), prices);
            return bound;
        }
    }

    /// <summary>Nodes at even steps of mass, so that each stands for the same amount.</summary>
    private static int[] Sample(long[] masses, double total)
    {
        var sample = new int[masses.Length / NodesToASample];
        double before = 0;
        for (int at = 0, node = 0; at < sample.Length; at++)
        {
            while (before + masses[node] < (at + 0.5) / sample.Length * total)
                before += masses[node++];
            sample[at] = node;
        }

        return sample;
    }

    /// <summary>The highest prices that those of the sample's rows allow.</summary>
    private static long[] FromSample(
        int[] rows, int[] columns, ReadOnlySpan<long> costs, int length, SolveMonitor monitor)
    {
        var cells = GC.AllocateUninitializedArray<long>(rows.Length * columns.Length);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
                cells[(row * columns.Length) + column] = costs[(rows[row] * length) + columns[column]];
        }

        long[] supplies = Arrays.Filled<long>(rows.Length, columns.Length);
        var plan = WholeMatrix.Solve(supplies, Arrays.Filled<long>(columns.Length, rows.Length), cells, monitor);
        long[] prices = Arrays.Filled(length, WholeMatrix.MostPathCost);
        for (int row = 0; row < rows.Length; row++)
            RowScans.Lower(prices, costs.Slice(rows[row] * length, length), plan.RowPrices[row]);
        return prices;
    }
}

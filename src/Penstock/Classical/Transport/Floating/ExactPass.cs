using System.Numerics;
using Penstock.Classical.Transport.Simplex;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Transport.Floating;

/// <summary>
/// A transport of floating-point numbers, solved in whole numbers as wide as they need. Nothing is rounded until the
/// answer is. The search works in doubles, and turns to the wide numbers only for cells that are too close to call.
/// </summary>
internal sealed class ExactPass(ActiveCells active, CostSurvey survey)
{
    private const int OffersPerRow = 4;
    private const int DoubleBits = 53;
    private const int LeastExponent = -1074;

    // The doubt about a sum in two doubles, as a share of that in one, and what underflow adds to either.
    private const double FinerDoubt = 1.0 / (1L << 48);
    private const double Underflow = 8 * double.Epsilon;

    private readonly List<int> closeCalls = [];

    // Costs and prices are in units of 2 to this power.
    private int exponent;

    /// <param name="problem">The transport.</param>
    /// <param name="guess">Cells that are likely to be used.</param>
    /// <param name="monitor">It may throw to stop the solve.</param>
    public Draft Solve<T>(
        in MatrixTransport<T> problem, List<(int Row, int Column, long Flow)> guess, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        var (rowCount, columnCount) = (active.Rows.Length, active.Columns.Length);
        exponent = LastPlace(problem.Costs, monitor);
        var masses = ExactMasses.Of(problem.Masses, problem.RowCount, problem.Balance);
        var pathCost = ((Whole(Math.BitIncrement(survey.Largest / 2)) + 1) * 4 * Math.Min(rowCount, columnCount)) + 1;
        var start = StartingTree.Empty(
            ActiveCells.Pick(masses.Units, active.Rows), ActiveCells.Pick(masses.Units, active.Columns), pathCost);
        var simplex = new MatrixSimplex<BigInteger>(rowCount, columnCount, start, pathCost, monitor);
        foreach (var (row, column, _) in guess)
            simplex.Offer(row, column, Whole(active.Cost(problem.Costs, row, column)));
        simplex.Settle();

        var nearPrices = new DoubleDouble[columnCount];
        while (simplex.TryNextRow(out int row))
        {
            for (int column = 0; simplex.StartsBatch && column < columnCount; column++)
                nearPrices[column] = Nearer(simplex.ColumnPrices[column]);
            Search(simplex, row, active.Row(problem.Costs, row), nearPrices);
        }

        var plan = simplex.Plan();
        Draft.Level(plan, problem, active);
        return MapBack(problem, plan, masses);
    }

    /// <summary>A whole number times a power of two, to a double's precision.</summary>
    private static double Near(BigInteger whole, int power)
    {
        int surplus = (int)Math.Max(0, whole.GetBitLength() - 62);
        return Math.ScaleB((long)(whole >> surplus), power + surplus);
    }

    /// <summary>The same for a quotient. The last bit stands for any remainder, so it rounds to the nearest.</summary>
    private static double Near(BigInteger dividend, BigInteger divisor, int power)
    {
        var size = BigInteger.Abs(dividend);
        int shift = (int)(61 + divisor.GetBitLength() - size.GetBitLength());
        var (quotient, remainder) =
            shift >= 0 ? BigInteger.DivRem(size << shift, divisor) : BigInteger.DivRem(size, divisor << -shift);
        return dividend.Sign * Math.ScaleB((long)quotient | (remainder.IsZero ? 0L : 1), power - shift);
    }

    /// <summary>No allowed cost has a bit below this place.</summary>
    private int LastPlace<T>(in MatrixView<T> costs, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        double smallest = double.MaxValue;
        for (int row = 0; row < active.Rows.Length; row++)
        {
            monitor.Poll(row << 4);
            foreach (double cost in active.Row(costs, row))
                smallest = cost == 0 ? smallest : double.MinNative(smallest, Math.Abs(cost));
        }

        return smallest == double.MaxValue ? 0 : Math.Max(LeastExponent, Math.ILogB(smallest) + 1 - DoubleBits);
    }

    private BigInteger Whole(double cost)
    {
        var (odd, power) = BinaryFractions.Split(cost);
        return (BigInteger)odd << (power - exponent);
    }

    /// <summary>A price to twice a double's precision.</summary>
    private DoubleDouble Nearer(BigInteger price)
    {
        double near = Near(price, exponent);
        return new DoubleDouble(near, double.IsFinite(near) ? Near(price - Whole(near), exponent) : 0);
    }

    /// <summary>
    /// Offers the best cell, in each of a few classes of columns, whose reduced cost is surely negative. If there is
    /// none, it offers the best of those that were too close to call.
    /// </summary>
    private void Search(MatrixSimplex<BigInteger> simplex, int row, ReadOnlySpan<double> costs, DoubleDouble[] prices)
    {
        var rowPrice = Nearer(simplex.RowPrice(row));
        bool hasOffered = false;
        closeCalls.Clear();
        for (int first = 0; first < OffersPerRow; first++)
        {
            var (best, least) = (-1, 0.0);
            for (int column = first; column < costs.Length; column += OffersPerRow)
            {
                double cost = costs[column], price = prices[column].Value;
                double doubt = 2 * Draft.Rounding * (Math.Abs(cost) + Math.Abs(rowPrice.Value) + Math.Abs(price));
                if (cost - rowPrice.Value - price > least + doubt + Underflow || double.IsInfinity(cost))
                    continue;
                double reduced = (cost - rowPrice - prices[column]).Value;
                if (!(Math.Abs(reduced) > (doubt * FinerDoubt) + Underflow))
                    closeCalls.Add(column);
                else if (reduced < least)
                    (best, least) = (column, reduced);
            }

            if (best >= 0)
                simplex.Offer(row, best, Whole(costs[best]));
            hasOffered |= best >= 0;
        }

        if (!hasOffered)
            OfferCloseCall(simplex, row, costs);
    }

    private void OfferCloseCall(MatrixSimplex<BigInteger> simplex, int row, ReadOnlySpan<double> costs)
    {
        var (best, least) = (-1, simplex.RowPrice(row));
        foreach (int column in closeCalls)
        {
            var value = Whole(costs[column]) - simplex.ColumnPrices[column];
            if (value < least)
                (best, least) = (column, value);
        }

        if (best >= 0)
            simplex.Offer(row, best, Whole(costs[best]));
    }

    private Draft MapBack<T>(in MatrixTransport<T> problem, MatrixPlan<BigInteger> plan, ExactMasses masses)
        where T : unmanaged, INumber<T>
    {
        double MassOf(BigInteger units) => Near(units, masses.Divisor, masses.Exponent);

        var shipments = new Shipment[plan.Cells.Count];
        BigInteger[] left = [.. masses.Units];
        BigInteger total = 0;
        for (int at = 0; at < shipments.Length; at++)
        {
            var (row, column, flow) = plan.Cells[at];
            var (from, to) = active.Original(row, column);
            shipments[at] = new Shipment(from, to, Math.Max(MassOf(flow), double.Epsilon));
            left[from] -= flow;
            left[problem.RowCount + to] -= flow;
            total += flow * Whole(active.Cost(problem.Costs, row, column));
        }

        double cost = Near(total, masses.Divisor, masses.Exponent + exponent);
        double bound = total.IsZero ? 0 : (Draft.Rounding * Math.Abs(cost)) + double.Epsilon;
        return new Draft(shipments, Array.ConvertAll(left, MassOf), Potentials(plan, left.Length), cost, bound);
    }

    /// <summary>Each layer takes what a double can hold of what the layers before it left.</summary>
    private double[] Potentials(MatrixPlan<BigInteger> plan, int nodeCount)
    {
        var potentials = new double[nodeCount];
        foreach (var (node, price) in active.Rows.Zip(plan.RowPrices).Concat(active.Columns.Zip(plan.ColumnPrices)))
        {
            for (var (at, rest) = (node, price); !rest.IsZero; at += nodeCount)
            {
                if (at >= potentials.Length)
                    Array.Resize(ref potentials, potentials.Length + nodeCount);
                potentials[at] = Near(rest, exponent);
                rest = double.IsFinite(potentials[at]) ? rest - Whole(potentials[at]) : 0;
            }
        }

        return potentials;
    }

    /// <summary>A node's mass is its units × 2^exponent ÷ the divisor.</summary>
    private sealed record ExactMasses(BigInteger[] Units, BigInteger Divisor, int Exponent)
    {
        public static ExactMasses Of(double[] masses, int rowCount, Balance balance)
        {
            if (balance != Balance.Exact)
                return Read(masses);
            ExactMasses supplies = Read(masses[..rowCount]), demands = Read(masses[rowCount..]);
            BigInteger supply = supplies.Units.Aggregate(BigInteger.Add);
            BigInteger demand = demands.Units.Aggregate(BigInteger.Add);
            var common = BigInteger.GreatestCommonDivisor(supply, demand);
            (supply, demand) = (supply / common, demand / common);
            return new ExactMasses(
                [.. supplies.Units.Select(units => units * demand), .. demands.Units.Select(units => units * supply)],
                supplies.Divisor * demand,
                supplies.Exponent);
        }

        private static ExactMasses Read(double[] masses)
        {
            if (DecimalPlaces.Of(masses) is { } places)
            {
                var digits = Array.ConvertAll(masses, mass => (BigInteger)DecimalPlaces.Digits(mass, places));
                return new ExactMasses(digits, ExactNumber.PowerOfTen(places), 0);
            }

            var parts = Array.ConvertAll(masses, BinaryFractions.Split);
            int least = parts.Where(part => part.Odd != 0).Min(part => part.Exponent);
            var units = Array.ConvertAll(parts, part => (BigInteger)part.Odd << (part.Exponent - least));
            return new ExactMasses(units, 1, least);
        }
    }
}

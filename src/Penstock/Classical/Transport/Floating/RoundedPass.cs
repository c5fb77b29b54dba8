using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Classical.Transport.Simplex;
using Penstock.Collections;
using Penstock.Model;

// A transport of floating-point numbers, solved in 64 bits.
//
// Costs are cut off at a ceiling, scaled by a power of two, and rounded down. So the prices hold for the true costs
// too, and the plan is too expensive by at most its gap: what its own cells lost in that way.
//
// Masses that are off by E in all move the optimum too, by the drift:
// - If no pair is forbidden, any mass can be put right through three cells, so the drift is below 4E × the largest
//   cost.
// - If every arc of the basis carries more than 2E, the basis suits the true masses, and no flow changes by more than
//   E.
//   The drift is then at most E × the sum of the used cells' costs, and the gap grows by half at most.
// - Otherwise nothing is known, not even that there is a plan.

namespace Penstock.Classical.Transport.Floating;

internal sealed class RoundedPass(ActiveCells active, RoundedMasses masses, CostSurvey survey, double ceiling)
{
    private const double MostExactSum = 1L << 53;
    private const double Underflow = 1e-300;

    private readonly double scale = ScaleFor(Math.Max(ceiling, -survey.Least), active);

    /// <summary>The cells that it used, by the active rows and columns.</summary>
    public List<(int Row, int Column, long Flow)> Cells { get; private set; } = [];

    /// <summary>What the rounding of costs adds to the bound.</summary>
    public double Gap { get; private set; }

    /// <summary>Whether it used a cost above the ceiling.</summary>
    public bool CutsUsedCell { get; private set; }

    /// <summary>The greatest size of a cost that it used.</summary>
    public double LargestUsed { get; private set; }

    /// <param name="problem">The transport.</param>
    /// <param name="whole">Room for the active cells.</param>
    /// <param name="monitor">It may throw to stop the solve.</param>
    public Draft Solve<T>(in MatrixTransport<T> problem, Span<long> whole, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        int length = active.Columns.Length;
        for (int row = 0; row < active.Rows.Length; row++)
        {
            monitor.Poll(row << 4);
            RoundDown(active.Row(problem.Costs, row), whole.Slice(row * length, length));
        }

        long[] supplies = ActiveCells.Pick(masses.Units, active.Rows);
        var plan = WholeMatrix.Solve(supplies, ActiveCells.Pick(masses.Units, active.Columns), whole, monitor);
        Draft.Level(plan, problem, active);
        Cells = plan.Cells;
        return MapBack(problem, plan, whole);
    }

    private static double ScaleFor(double largestCost, ActiveCells active)
    {
        long range = WholeMatrix.MostRange(active.Rows.Length, active.Columns.Length);
        long most = Math.Min(WholeMatrix.MostRounded, range / 2);
        return largestCost == 0 ? 1 : Math.ScaleB(1, BitOperations.Log2((ulong)most) - Math.ILogB(largestCost) - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RoundDown(ReadOnlySpan<double> costs, Span<long> whole)
    {
        int width = Vector<double>.Count;
        if (costs.Length < width)
        {
            Span<double> padded = stackalloc double[width];
            costs.CopyTo(padded);
            var rounded = RoundDown(new Vector<double>(padded), new(ceiling), new(scale));
            for (int at = 0; at < costs.Length; at++)
                whole[at] = rounded[at];
            return;
        }

        Vector<double> most = new(ceiling), factor = new(scale);
        var from = MemoryMarshal.Cast<double, Vector<double>>(costs);
        var to = MemoryMarshal.Cast<long, Vector<long>>(whole)[..from.Length];
        for (int at = 0; at < from.Length; at++)
            to[at] = RoundDown(from[at], most, factor);
        RoundDown(new Vector<double>(costs[^width..]), most, factor).CopyTo(whole[^width..]);
    }

    /// <summary>A negative cost that underflows to 0 still becomes −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> RoundDown(Vector<double> costs, Vector<double> most, Vector<double> factor)
    {
        var scaled = Vector.Floor(Extremes.Min(costs, most) * factor);
        var whole = WholeMatrix.Nearest(scaled)
            + (Vector.LessThan(costs, Vector<double>.Zero) & Vector.Equals(scaled, Vector<double>.Zero));
        return Vector.ConditionalSelect(
            Vector.Equals(costs, new Vector<double>(double.PositiveInfinity)), new(WholeMatrix.Forbidden), whole);
    }

    private Draft MapBack<T>(in MatrixTransport<T> problem, MatrixPlan<long> plan, ReadOnlySpan<long> whole)
        where T : unmanaged, INumber<T>
    {
        var shipments = new Shipment[Cells.Count];
        long[] left = [.. masses.Units];
        long leastFlow = long.MaxValue;
        DoubleDouble total = 0;
        double size = 0, usedCosts = 0;
        bool isWhole = masses is { Error: 0, UnitsInWeight: 1 };
        for (int at = 0; at < shipments.Length; at++)
        {
            var (row, column, flow) = Cells[at];
            var (from, to) = active.Original(row, column);
            double cost = double.CreateTruncating(problem.Costs[from, to]), amount = AmountOf(problem, from, to, flow);
            shipments[at] = new Shipment(from, to, amount);
            left[from] -= flow;
            left[problem.RowCount + to] -= flow;
            leastFlow = Math.Min(leastFlow, flow);
            total += amount * cost;
            size += amount * Math.Abs(cost);
            usedCosts += Math.Abs(cost);
            isWhole &= double.IsInteger(amount) && amount < MostExactSum && double.IsInteger(cost);
            LargestUsed = Math.Max(LargestUsed, Math.Abs(cost));
            CutsUsedCell |= cost > ceiling;
            Gap += amount * (cost - (whole[(row * active.Columns.Length) + column] / scale));
        }

        var leftovers = new double[left.Length];
        int idleArcs = active.Rows.Length + active.Columns.Length - shipments.Length;
        for (int node = 0; node < left.Length; node++)
        {
            if (left[node] == 0)
                continue;

            // A mass that is far more than the amount was cut short.
            double cutOff = problem.Masses[node] - (2 * problem.Amount);
            leftovers[node] = Math.Max(masses.MassOf(left[node] - masses.Error), cutOff);
            leastFlow = Math.Min(leastFlow, left[node]);
            idleArcs--;
        }

        // With equal totals, one arc at the root stays empty whatever the masses are.
        bool basisHolds = idleArcs <= (problem.Balance == Balance.Exact ? 1 : 0) && leastFlow > 2 * masses.Error;
        double noise = usedCosts == 0 || (isWhole && size < MostExactSum) ? 0 : (2 * Draft.Rounding * size) + Underflow;
        double bound = (1.5 * Gap) + noise + Drift(basisHolds, usedCosts);
        return new Draft(shipments, leftovers, Potentials(plan, left.Length), total.Value, bound);
    }

    /// <summary>A node that has one shipment sends or receives its own mass, however small that is.</summary>
    private double AmountOf<T>(in MatrixTransport<T> problem, int from, int to, long flow)
        where T : unmanaged, INumber<T>
    {
        to += problem.RowCount;
        double amount = flow == masses.Units[from] ? problem.Masses[from] : masses.MassOf(flow);
        return flow == 1 && masses.Error > 0 && masses.Units[to] == 1 ? Math.Min(amount, problem.Masses[to]) : amount;
    }

    /// <summary>It is doubled for what <see cref="AmountOf"/> changes.</summary>
    private double Drift(bool basisHolds, double usedCosts)
    {
        if (masses.Error == 0)
            return 0;
        double reach = survey.HasForbidden ? double.PositiveInfinity : 4 * survey.Largest;
        reach = basisHolds ? Math.Min(reach, usedCosts) : reach;
        return reach == 0 ? 0 : (2 * masses.MassOf(Math.Max(masses.Error, 1)) * reach) + Underflow;
    }

    /// <summary>A price of more than 53 bits needs a second layer.</summary>
    private double[] Potentials(MatrixPlan<long> plan, int nodeCount)
    {
        var potentials = new double[nodeCount];
        Put(active.Rows, plan.RowPrices);
        Put(active.Columns, plan.ColumnPrices);
        return potentials;

        void Put(int[] nodes, long[] prices)
        {
            for (int at = 0; at < nodes.Length; at++)
            {
                double near = prices[at];
                potentials[nodes[at]] = near / scale;
                if (prices[at] == (long)near)
                    continue;
                Array.Resize(ref potentials, 2 * nodeCount);
                potentials[nodeCount + nodes[at]] = (prices[at] - (long)near) / scale;
            }
        }
    }
}

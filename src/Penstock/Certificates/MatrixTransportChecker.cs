using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using static System.FormattableString;

// The proof of a transport on a given matrix is complementary slackness, in exact arithmetic:
// - No allowed cell between nodes with mass costs less than its two potentials.
// - The plan's cells cost more than theirs by a gap, which the error bound must cover.
// - Every mass is met, except a limit whose potential is the highest on its side.
//
// A plan in doubles can meet masses only to their last digits. That much is forgiven in each group of nodes that the
// plan connects. Any more is priced at the node's most expensive cell, and the error bound must cover that too.

namespace Penstock.Certificates;

internal readonly ref struct MatrixTransportChecker<T>
    where T : unmanaged, INumber<T>
{
    private const double Noise = 1.0 / (1L << 50);
    private const double LoosestBound = 1e-6;
    private const double Underflow = 1e-300;

    // A node's share in the rounding of masses to whole units.
    private const double RoundingPerNode = 1.0 / (1L << 57);

    private readonly MatrixTransport<T> problem;
    private readonly MatrixTransportClaim claim;
    private readonly int rowCount;
    private readonly int nodeCount;

    private MatrixTransportChecker(MatrixTransport<T> problem, MatrixTransportClaim claim)
    {
        this.problem = problem;
        this.claim = claim;
        (rowCount, nodeCount) = (problem.RowCount, problem.Masses.Length);
    }

    public static Verdict Check(
        ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, MatrixView<T> costs, MatrixTransportClaim claim)
    {
        var checker = new MatrixTransportChecker<T>(new(supplies, demands, costs, claim.Balance), claim);
        if (claim.Status == AnswerStatus.Stopped)
            return Verdict.Reject("the solve stopped, so it claims nothing");
        if ((claim.RowCount, claim.ColumnCount) != (costs.RowCount, costs.ColumnCount))
            return Verdict.Reject($"the answer is for a matrix of {claim.RowCount} × {claim.ColumnCount}");
        return claim.Status == AnswerStatus.Optimal ? checker.CheckOptimum() : checker.CheckBottleneck();
    }

    private static ExactNumber Sum(IEnumerable<double> values) =>
        values.Aggregate(default(ExactNumber), (sum, value) => sum + BinaryFractions.Exact(value));

    private double Cost(int row, int column) => double.CreateTruncating(problem.Costs[row, column]);

    private string Name(int node) => node < rowCount ? $"row {node}" : $"column {node - rowCount}";

    private Verdict CheckBottleneck()
    {
        var (masses, firstColumn, columnCount) = (problem.Masses, rowCount, problem.ColumnCount);
        HashSet<int> rows = [.. claim.CompetingRows], columns = [.. claim.CompetingColumns];
        if (rows.Any(row => (uint)row >= firstColumn) || columns.Any(column => (uint)column >= columnCount))
            return Verdict.Reject("a competing row or column does not exist");

        var supply = Sum(rows.Select(row => masses[row]));
        var demand = Sum(columns.Select(column => masses[firstColumn + column]));
        int excess = problem.Balance == Balance.Exact && problem.TotalsAgree
            ? (supply * Sum(masses[rowCount..])).CompareTo(demand * Sum(masses[..rowCount]))
            : supply.CompareTo(demand);
        bool rowsCompete = excess > 0;
        if (excess == 0 || problem.IsLimit(rowsCompete ? 0 : rowCount))
            return Verdict.Reject("the competing rows and columns leave nothing unmet that must be met");

        foreach (int rival in rowsCompete ? rows : columns)
        {
            for (int partner = 0; partner < (rowsCompete ? columnCount : rowCount); partner++)
            {
                var (row, column) = rowsCompete ? (rival, partner) : (partner, rival);
                if (!double.IsPositiveInfinity(Cost(row, column)) && !(rowsCompete ? columns : rows).Contains(partner))
                    return Verdict.Reject($"row {row} may send to column {column}, and only one of them competes");
            }
        }

        var (supplied, needed) = (supply.ToDouble(), demand.ToDouble());
        return Verdict.Accept(rowsCompete
            ? Invariant($"there is no plan, since rows that hold {supplied} reach only columns that take {needed}")
            : Invariant($"there is no plan, since columns that need {needed} reach only rows that hold {supplied}"));
    }

    private Verdict CheckOptimum()
    {
        if (FaultInForm() is { } malformed)
            return Verdict.Reject(malformed);

        var potentials = new ExactNumber[nodeCount];
        for (int at = 0; at < claim.Potentials.Length; at++)
            potentials[at % nodeCount] += BinaryFractions.Exact(claim.Potentials[at]);
        var largestCosts = new double[nodeCount];
        if (FaultInPotentials(potentials, largestCosts) is { } undercut)
            return Verdict.Reject(undercut);

        var moved = new DoubleDouble[nodeCount];
        DoubleDouble total = 0;
        double gap = 0, noise = Underflow;
        foreach (var (row, column, amount) in claim.Plan)
        {
            double cost = Cost(row, column);
            moved[row] += amount;
            moved[rowCount + column] += amount;
            total += amount * cost;
            noise += (Noise * amount * Math.Abs(cost)) + (double.Epsilon * Math.Abs(cost));
            var reduced = BinaryFractions.Exact(cost) - potentials[row] - potentials[rowCount + column];
            gap += amount * Math.Abs(BinaryFractions.Above(reduced, out _));
        }

        if (FaultInMasses(moved, potentials, largestCosts, out double misplaced) is { } unmet)
            return Verdict.Reject(unmet);
        if (!(Math.Abs(total.Value - claim.Cost) <= claim.ErrorBound + noise))
            return Verdict.Reject(Invariant($"the plan costs {total.Value}, not {claim.Cost}"));
        if (!(gap + misplaced <= claim.ErrorBound + Underflow))
            return Verdict.Reject(Invariant($"the cost is proven only to within {gap + misplaced:G2}"));
        string within = claim.ErrorBound == 0 ? "" : Invariant($", to within {claim.ErrorBound:G2}");
        return Verdict.Accept(Invariant($"the cheapest transport costs {claim.Cost}{within}"));
    }

    private string? FaultInForm()
    {
        if (!double.IsFinite(claim.Cost) || !(claim.ErrorBound <= (LoosestBound * Math.Abs(claim.Cost)) + Underflow))
            return "the error bound is too large beside the cost to call it optimal";
        if (problem.Balance == Balance.Exact && !problem.TotalsAgree)
            return "the totals of the supplies and the demands differ";
        int count = claim.Potentials.Length;
        bool areLayers = nodeCount == 0 ? count == 0 : count > 0 && count % nodeCount == 0;
        if (!areLayers || !claim.Potentials.All(double.IsFinite))
            return "there is not one finite potential for each row and column";
        foreach (var (row, column, amount) in claim.Plan)
        {
            if ((uint)row >= rowCount || (uint)column >= problem.ColumnCount || !double.IsFinite(Cost(row, column)))
                return $"the plan sends from row {row} to column {column}, which is not allowed";
            if (!(amount > 0 && double.IsFinite(amount)))
                return Invariant($"the plan sends {amount} from row {row} to column {column}");
        }

        return null;
    }

    /// <summary>Also finds the greatest size of each node's allowed costs.</summary>
    private string? FaultInPotentials(ExactNumber[] potentials, double[] largestCosts)
    {
        var (near, isDouble) = (new double[nodeCount], new bool[nodeCount]);
        for (int node = 0; node < nodeCount; node++)
            near[node] = BinaryFractions.Above(potentials[node], out isDouble[node]);

        for (int row = 0; row < rowCount; row++)
        {
            for (int node = rowCount; node < nodeCount; node++)
            {
                double cost = Cost(row, node - rowCount);
                if (!(cost > double.NegativeInfinity))
                    return $"the cell in row {row}, {Name(node)} is no cost";
                if (double.IsInfinity(cost) || problem.Masses[row] == 0 || problem.Masses[node] == 0)
                    continue;
                largestCosts[row] = double.MaxNative(largestCosts[row], Math.Abs(cost));
                largestCosts[node] = double.MaxNative(largestCosts[node], Math.Abs(cost));

                // The near values are no lower than the potentials, and their sum is exact with its remainder.
                var sum = (DoubleDouble)near[row] + near[node];
                if (cost > sum.Value || (cost == sum.Value && sum.Remainder <= 0))
                    continue;
                if (BinaryFractions.Exact(cost) < potentials[row] + potentials[node])
                    return $"the cell in row {row}, {Name(node)} costs less than its two potentials";
            }
        }

        return null;
    }

    private string? FaultInMasses(
        DoubleDouble[] moved, ExactNumber[] potentials, double[] largestCosts, out double misplaced)
    {
        misplaced = 0;
        bool[] mayKeep = NodesThatMayKeep(potentials);
        var groups = new DisjointSets(nodeCount + 1);
        foreach (var (row, column, _) in claim.Plan)
            groups.Join(row, rowCount + column);
        for (int node = 0; node < nodeCount; node++)
            groups.Join(node, mayKeep[node] ? nodeCount : node);

        bool scales = problem.Balance == Balance.Exact && problem.Amount > 0;
        double growth = scales ? problem.Supply.Value / problem.Demand.Value : 1;
        double[] left = new double[nodeCount], weights = new double[nodeCount + 1];
        for (int node = 0; node < nodeCount; node++)
        {
            left[node] = ((problem.Masses[node] * (node < rowCount ? 1 : growth)) - moved[node]).Value;
            weights[groups.LeaderOf(node)] += Math.Min(problem.Masses[node], moved[node].Value);
        }

        double share = (problem.AreCounts ? 0 : 2 * MatrixTransport<T>.Rounding) + (nodeCount * RoundingPerNode);
        var hasRoom = new bool[nodeCount];
        for (int node = 0; node < nodeCount; node++)
        {
            double lastPlace = problem.Masses[node] == 0 ? 0 : double.Epsilon;
            double forgiven = (share * weights[groups.LeaderOf(node)]) + lastPlace;
            hasRoom[node] = left[node] > forgiven
                && (left[node] > share * problem.Amount || left[node] * largestCosts[node] > claim.ErrorBound);
            double error = mayKeep[node] ? -left[node] : Math.Abs(left[node]);
            if (error <= forgiven)
                continue;
            if (error > share * problem.Amount || (moved[node].Value == 0 && largestCosts[node] == 0))
                return Invariant($"{Name(node)} moves {moved[node].Value} of its {problem.Masses[node]}");
            misplaced += error * largestCosts[node];
        }

        return problem.Balance == Balance.MaxFlow ? FaultInAmount(hasRoom) : null;
    }

    private bool[] NodesThatMayKeep(ExactNumber[] potentials)
    {
        var (masses, mayKeep) = (problem.Masses, new bool[nodeCount]);
        foreach (var (first, count) in (ReadOnlySpan<(int, int)>)[(0, rowCount), (rowCount, problem.ColumnCount)])
        {
            int[] side = [.. Enumerable.Range(first, count).Where(node => masses[node] > 0)];
            if (side.Length == 0 || !problem.IsLimit(first))
                continue;
            var highest = side.Max(node => potentials[node]);
            foreach (int node in side)
                mayKeep[node] = potentials[node] == highest;
        }

        return mayKeep;
    }

    /// <summary>No path may lead from a row with something left to a column with room.</summary>
    private string? FaultInAmount(bool[] hasRoom)
    {
        var sendersTo = claim.Plan.ToLookup(move => move.To, move => move.From);
        List<int> rows = [.. Enumerable.Range(0, rowCount).Where(row => hasRoom[row])];
        HashSet<int> known = [.. rows];
        var isReached = new bool[problem.ColumnCount];
        for (int next = 0; next < rows.Count; next++)
        {
            for (int column = 0; column < isReached.Length; column++)
            {
                if (isReached[column] || double.IsInfinity(Cost(rows[next], column)))
                    continue;
                if (hasRoom[rowCount + column])
                    return $"more could be sent, to column {column}";
                isReached[column] = true;
                rows.AddRange(sendersTo[column].Where(known.Add));
            }
        }

        return null;
    }
}

using System.Numerics;
using Penstock.Certificates;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Transport.Floating;

/// <summary>
/// Solves a transport on a matrix of floating-point numbers, as finely as its optimum needs. Each pass measures its own
/// error. Costs that look prohibitive are cut off in the first. If its ceiling proves too low or too high, another
/// follows. If that does not help, the last pass rounds nothing.
/// </summary>
internal sealed class FloatingTransport
{
    /// <summary>A pass in 64 bits stands if its bound is at most this share of the cost.</summary>
    private const double WantedAccuracy = 1e-9;

    // A lower ceiling is this far above the costs that were used, and is tried if it gains at least as much.
    private const double Headroom = 64;
    private const int MostRaises = 2;

    // Beyond these sizes, the factors that make numbers whole would not be doubles themselves.
    private const double Tiny = 1e-280;
    private const double Huge = 1e280;

    private long[] wholeCosts = [];

    /// <exception cref="ArgumentException">A cost is NaN or minus infinity.</exception>
    public MatrixTransportClaim Solve<T>(in MatrixTransport<T> problem, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        monitor.ThrowIfStopped();
        var survey = CostSurvey.Of(problem.Costs, monitor);
        var claim = new MatrixTransportClaim(
            AnswerStatus.Infeasible, problem.Balance, problem.RowCount, problem.ColumnCount);
        if (problem.Balance == Balance.Exact && !problem.TotalsAgree)
        {
            return claim with
            {
                CompetingRows = [.. Enumerable.Range(0, problem.RowCount)],
                CompetingColumns = [.. Enumerable.Range(0, problem.ColumnCount)],
            };
        }

        var draft = problem.Amount == 0
            ? new Draft([], problem.Masses, new double[problem.Masses.Length], 0, 0)
            : Refine(problem, survey, monitor);
        if (Bottlenecks.UnmetNodes(problem, draft) is [_, ..] unmet)
        {
            var (rows, columns) = Bottlenecks.Explain(unmet, problem, draft.Plan, monitor);
            return claim with { CompetingRows = rows, CompetingColumns = columns };
        }

        PriceIdleNodes(problem, draft.Potentials);
        if (!double.IsFinite(draft.Cost) || !Array.TrueForAll(draft.Potentials, double.IsFinite))
            return claim with { Status = AnswerStatus.Stopped, StopReason = StopReason.Precision };
        return claim with
        {
            Status = AnswerStatus.Optimal,
            Cost = draft.Cost,
            ErrorBound = draft.ErrorBound,
            Plan = Sorted(draft.Plan),
            Potentials = draft.Potentials,
        };
    }

    private static Shipment[] Sorted(Shipment[] plan)
    {
        Array.Sort(Array.ConvertAll(plan, move => ((long)move.From << 32) + move.To), plan);
        return plan;
    }

    /// <summary>A node with no mass gets the highest potential that its cells allow, but none above 0.</summary>
    private static void PriceIdleNodes<T>(in MatrixTransport<T> problem, double[] potentials)
        where T : unmanaged, INumber<T>
    {
        var (masses, rowCount) = (problem.Masses, problem.RowCount);
        List<int> idleColumns = [];
        for (int column = 0; column < problem.ColumnCount; column++)
        {
            if (masses[rowCount + column] == 0)
                idleColumns.Add(column);
        }

        var ofColumns = potentials.AsSpan(rowCount, problem.ColumnCount);
        for (int row = 0; row < rowCount && !ofColumns.IsEmpty; row++)
        {
            var costs = problem.Costs.Cells.Slice(row * problem.Costs.Stride, ofColumns.Length);
            double ofRow = potentials[row];
            for (int column = 0; masses[row] == 0 && column < costs.Length; column++)
                ofRow = double.MinNative(ofRow, double.CreateTruncating(costs[column]) - ofColumns[column]);
            potentials[row] = ofRow;
            foreach (int column in idleColumns)
                ofColumns[column] = double.MinNative(ofColumns[column], double.CreateTruncating(costs[column]) - ofRow);
        }
    }

    private Draft Refine<T>(in MatrixTransport<T> problem, CostSurvey survey, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        var active = new ActiveCells(problem.Masses, problem.RowCount);
        if (problem.Amount is < Tiny or > Huge || survey.Largest is > 0 and < Tiny)
            return new ExactPass(active, survey).Solve(problem, guess: [], monitor);

        var masses = RoundedMasses.Of(problem);
        var room = Buffers.Reserve(ref wholeCosts, active.Rows.Length * active.Columns.Length);
        double ceiling = Headroom * survey.BelowGap(problem.Costs) is > Tiny and var guess ? guess : survey.Most;
        double lowest = Tiny;
        for (int raises = 0; ;)
        {
            monitor.Statistics.Phases++;
            var pass = new RoundedPass(active, masses, survey, ceiling);
            var draft = pass.Solve(problem, room, monitor);
            double allowed = WantedAccuracy * Math.Abs(draft.Cost);
            if (draft.ErrorBound <= allowed && double.IsFinite(allowed))
            {
                // Where it is cheap to, the bound also covers decimal masses at the values of their doubles.
                double reading = masses.AreDecimals ? 2 * Draft.Rounding * problem.Amount * survey.Largest : 0;
                return draft with { ErrorBound = Math.Min(draft.ErrorBound + reading, allowed) };
            }

            if (Bottlenecks.UnmetNodes(problem, draft).Length > 0)
                return draft;

            // Along a cycle, many small savings can outweigh a cost that was cut off. So the first raise allows for
            // the longest cycle, and the next for the costs that were cut.
            bool wasTooLow = pass.CutsUsedCell;
            if (wasTooLow)
                lowest = ceiling * Math.Max(2, 4 * Math.Min(active.Rows.Length, active.Columns.Length) / Headroom);
            double next = wasTooLow && raises == 0 ? lowest : Math.Max(Headroom * pass.LargestUsed, lowest);
            bool helps = wasTooLow
                ? raises++ < MostRaises
                : pass.Gap > allowed / 2 && Headroom * Math.Max(next, -survey.Least) <= ceiling;
            if (!helps)
            {
                monitor.Statistics.Phases++;
                return new ExactPass(active, survey).Solve(problem, pass.Cells, monitor);
            }

            ceiling = Math.Min(next, survey.Most);
        }
    }
}

using System.Numerics;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>An auction in which each row bids from its shortlist.</summary>
internal sealed class ShortlistAuction<T>(CostRows<T> rows, Matching<T> matching, Shortlists<T> lists)
    : Auction<T>(rows, matching)
    where T : unmanaged, INumber<T>
{
    private const int CellsPerBid = 128;

    // A row bids from its list until the floor is this many ε below its best. That halves the scans.
    private const int StepsUntilStale = 10;

    public override (T Best, T Second, int Column) BestTwo(int row, T step)
    {
        Rows.Spend(CellsPerBid);
        var (best, second, column) = lists.BestTwoListed(row);
        if (column == None || best - lists.Floor(row) > Times(step, StepsUntilStale))
        {
            lists.Refresh(row, Rows.Row(row));
            (best, second, column) = lists.BestTwoListed(row);
        }

        return (best, Min(second, lists.Floor(row) + Times(step, StepsUntilStale - 2)), column);
    }

    protected override T Floor(int row) => Min(lists.BestTwoListed(row).Best, lists.Floor(row));

    protected override T Reach(int row)
    {
        lists.Refresh(row, Rows.Row(row));
        var (best, worst) = (Far<T>(), -Far<T>());
        foreach (var (cost, column) in lists.Of(row))
        {
            best = Min(best, cost - Potentials[column]);
            worst = Max(worst, cost - Potentials[column]);
        }

        return worst - best;
    }
}

using Penstock.Classical.MinCost.Pieces;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex;

// A bundle has two positions, for two neighbouring pieces that are stored pointing away from each other. When a piece
// is filled and reversed, the other position takes the piece beyond it. While one is in the tree the other cannot
// enter, since the slopes rise. Past a bundle's end, a position holds a free loop with no room.
internal sealed partial class ArcTable<TFlow, TCost>
{
    // For each position, the place of its piece, as a complement if it is stored pointing down the bundle. So one more
    // is always the piece beyond. An arc with no parallel is its own partner.
    private (int Place, int Partner)[] windows = [];

    /// <summary>Each bundle starts where a warm basis has it, or empty. Its arcs are stored as empty ones.</summary>
    public void AdmitPieces(Bundles all, WarmBasis? warm, int[] placeOf)
    {
        var pieces = all.Pieces;
        Reserve(Padded(Math.Min(2 * all.Count, problem.ArcCount)));
        windows = new (int, int)[tails.Length];
        foreach (var (first, end) in ArcShuffle.Runs(all.Count))
        {
            for (int bundle = first; bundle < end; bundle++)
            {
                int home = all.HomeOf(bundle), place = warm is null ? home : PlaceUnder(warm, pieces, home);
                int lead = all.LeadOf(bundle), tail = placeOf[problem.Tails[lead]], head = placeOf[problem.Heads[lead]];
                if (place < 0)
                    (tail, head) = (head, tail);

                bool isAlone = pieces[home - 1] == Bundles.End && pieces[home + 1] == Bundles.End;
                int position = count++, partner = isAlone ? position : count++;
                (windows[position].Partner, windows[partner].Partner) = (partner, position);
                Store(pieces, position, place, tail, head);
                if (!isAlone)
                    Store(pieces, partner, ~place + 1, head, tail);
            }
        }

        Pad();
    }

    /// <summary>The first piece out from the home that is not full, or else the last. It points outwards.</summary>
    private static int PlaceUnder(WarmBasis warm, ReadOnlySpan<int> pieces, int home)
    {
        int place = pieces[home - 1] != Bundles.End && warm.Uses(~pieces[home - 1]) ? ~(home - 1) : home;
        while (warm.IsFull(Bundles.ArcOf(pieces[Bundles.ArcOf(place)]))
            && pieces[Bundles.ArcOf(place + 1)] != Bundles.End)
        {
            place++;
        }

        return place;
    }

    /// <summary>Follows the turning of a position.</summary>
    private void OfferNextPiece(Bundles all, int position)
    {
        var (place, partner) = windows[position];
        windows[position].Place = ~place;
        if (partner != position)
            Store(all.Pieces, partner, place + 1, heads[position], tails[position]);
    }

    private void Store(ReadOnlySpan<int> pieces, int position, int place, int tail, int head)
    {
        int piece = pieces[Bundles.ArcOf(place)];
        windows[position].Place = place;
        if (piece == Bundles.End)
        {
            (tails[position], heads[position], costs[position], entries[position]) = (tail, tail, TCost.Zero, default);
            return;
        }

        int arc = Bundles.ArcOf(piece);
        bool isFull = (piece < 0) != (place < 0);
        var cost = IgnoresCosts ? TCost.Zero : problem.CostAs<TCost>(arc);
        (tails[position], heads[position], costs[position]) = (tail, head, isFull ? -cost : cost);
        entries[position] =
            new Entry { Arc = isFull ? ~arc : arc, Capacity = problem.CapacityUpTo(arc, TFlow.MaxValue) };
    }

    /// <summary>A full piece points at the home, and those between the two are full as well.</summary>
    private void FillPassedPieces(Bundles all, IntegerVector flows)
    {
        var pieces = all.Pieces;
        for (int position = 0; position < count; position++)
        {
            int place = windows[position].Place;
            while (entries[position].IsReversed && pieces[Bundles.ArcOf(++place)] is var piece and not Bundles.End
                && (piece < 0) != (place < 0))
            {
                flows[Bundles.ArcOf(piece)] = problem.Capacity(Bundles.ArcOf(piece));
            }
        }
    }
}

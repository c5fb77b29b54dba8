using Penstock.Classical.MinCost.Pieces;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MinCost.Residual;

// A bundle has two slots, as an arc has. Each is on the piece that flow in its direction would use next, so both are on
// one piece unless the flow is at a breakpoint. A slot holds the place of its piece: as it is at the bundle's tail, and
// as a complement at its head.
internal sealed partial class ResidualGraph<TFlow, TCost>
{
    private readonly Bundles? bundles;
    private readonly int[] places = [];

    // By place. There is no room between two bundles.
    private readonly (TCost Slope, TFlow Capacity)[] pieces = [];

    private (TCost, TFlow)[] ListPieces(ResidualShape shape, Bundles all, bool ignoresCosts, SolveMonitor monitor)
    {
        var limit = TFlow.CreateChecked(shape.LargestCapacity);
        var given = all.Pieces;
        var listed = new (TCost, TFlow)[given.Length];
        for (int place = 0; place < given.Length; place++)
        {
            monitor.Poll(place);
            if (given[place] == Bundles.End)
                continue;
            int arc = Bundles.ArcOf(given[place]);
            var cost = ignoresCosts ? TCost.Zero : problem.CostAs<TCost>(arc);
            listed[place] = (given[place] < 0 ? -cost : cost, problem.CapacityUpTo(arc, limit));
        }

        int[] next = [.. First];
        for (int bundle = 0; bundle < all.Count; bundle++)
        {
            monitor.Poll(bundle);
            int home = all.HomeOf(bundle), below = given[home - 1] == Bundles.End ? home : home - 1;
            int tail = problem.Tails[given[home]], head = problem.Heads[given[home]];
            int there = next[tail]++, back = next[head]++;
            (Costs[there], links[there].Room) = listed[home];
            (Costs[back], links[back].Room) = (-listed[below].Item1, listed[home - 1].Item2);
            (links[there].Mate, links[back].Mate, places[there], places[back]) = (back, there, home, ~below);
            (BackCosts[there], BackCosts[back]) = (-Costs[back], -Costs[there]);
            bool isFull = TFlow.IsZero(RoomOf(there)), isFullBack = TFlow.IsZero(RoomOf(back));
            Heads[there] = MarkedHead.Of(head, isFull, isFullBack);
            Heads[back] = MarkedHead.Of(tail, isFull: isFullBack, isFullBack: isFull);
        }

        return listed;
    }

    /// <summary>Moves flow within a slot's piece. If that fills it, the slot moves on to the next.</summary>
    private void PushOnPiece(int slot, TFlow amount)
    {
        int mate = MateOf(slot), place = places[slot];
        ref Link here = ref links[slot], there = ref links[mate];
        if (places[mate] != ~place)
            (places[mate], Costs[mate], BackCosts[slot], there.Room) = (~place, -Costs[slot], Costs[slot], TFlow.Zero);
        here.Room -= amount;
        there.Room += amount;

        // One more is the next place up, or the complement of the next place down.
        if (TFlow.IsZero(here.Room) && pieces[Bundles.ArcOf(place + 1)] is var (slope, room) && !TFlow.IsZero(room))
        {
            var cost = place < 0 ? -slope : slope;
            (places[slot], Costs[slot], BackCosts[mate], here.Room) = (place + 1, cost, -cost, room);
        }

        Mark(slot, mate, isFull: TFlow.IsZero(here.Room));
    }

    private void ReadPieces(Bundles all, IntegerVector flows)
    {
        var given = all.Pieces;
        for (int slot = 0; slot < SlotCount; slot++)
        {
            // The piece has flow if it is on this slot's side of the home, as all before it on that side have.
            int place = ~places[MateOf(slot)];
            if ((given[Bundles.ArcOf(place)] < 0) != (place < 0))
                continue;
            flows[Bundles.ArcOf(given[Bundles.ArcOf(place)])] = Int128.CreateTruncating(RoomOf(MateOf(slot)));
            while (given[Bundles.ArcOf(--place)] is var piece and not Bundles.End && (piece < 0) == (place < 0))
                flows[Bundles.ArcOf(piece)] = Int128.CreateTruncating(pieces[Bundles.ArcOf(place)].Capacity);
        }
    }
}

using System.Numerics;
using Penstock.Classical.Turns;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex.Dynamic;

/// <summary>
/// Block pricing under the tour's potentials. In a long network the arcs that can enter become few, and new ones appear
/// beside the last pivot. Then the arcs there are priced too, and those that could enter wait in a queue.
/// </summary>
internal sealed class TourPricing<TCost>(PricedArcs<TCost> arcs, TourPotentials<TCost> potentials, WorkMeter work)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private const int FindsRemembered = 16;
    private const int WaitingArcsAPivot = 16;
    private const int BlockLength = 256;

    private readonly Queue<int> waiting = [];
    private Neighbourhoods? neighbourhoods;
    private bool[] isWaiting = [];
    private int start;
    private long pricedSinceFind;
    private double usualPricedAFind;

    /// <summary>Takes the ends of the last pivot's entering and leaving arcs.</summary>
    public bool TryFindEnteringArc(ReadOnlySpan<int> lastEnds, out int position, out TCost reducedCost)
    {
        var best = new Candidate(-1, TCost.Zero);
        if (usualPricedAFind > 2 * BlockLength)
            best = BestNear(lastEnds);
        best = best.Or(BestWaiting());

        // Even with an arc in hand, the sweep moves on a little, to learn when it pays again.
        int wanted = best.IsFound ? BlockLength / 4 : BlockLength;
        for (int unseen = arcs.Count; unseen > 0;)
        {
            int length = Math.Min(wanted, arcs.Count - start);
            best = best.Or(Sweep(length));
            unseen = best.IsFound ? 0 : unseen - length;
        }

        (position, reducedCost) = best;
        return best.IsFound;
    }

    private Candidate BestNear(ReadOnlySpan<int> nodes)
    {
        if (neighbourhoods is null)
        {
            neighbourhoods = new Neighbourhoods(potentials.NodeCount, arcs.Tails, arcs.Heads, arcs.Count);
            isWaiting = new bool[arcs.Count];
        }

        var best = new Candidate(-1, TCost.Zero);
        foreach (int position in neighbourhoods.ArcsNear(nodes))
        {
            var candidate = Price(position);
            if (!TCost.IsNegative(candidate.ReducedCost))
                continue;
            best = best.Or(candidate);
            if (!isWaiting[position])
                waiting.Enqueue(position);
            isWaiting[position] = true;
        }

        return best;
    }

    private Candidate BestWaiting()
    {
        var best = new Candidate(-1, TCost.Zero);
        for (int left = Math.Min(WaitingArcsAPivot, waiting.Count); left > 0 && waiting.TryDequeue(out int position);)
        {
            var candidate = Price(position);
            isWaiting[position] = TCost.IsNegative(candidate.ReducedCost);
            if (!isWaiting[position])
                continue;
            waiting.Enqueue(position);
            best = best.Or(candidate);
            left--;
        }

        return best;
    }

    private Candidate Sweep(int length)
    {
        int offset = potentials.FindMostNegative(
            arcs.Tails.AsSpan(start, length), arcs.Heads.AsSpan(start, length), arcs.Costs.AsSpan(start, length),
            out var least);
        var best = new Candidate(offset < 0 ? -1 : start + offset, least);
        start = start + length == arcs.Count ? 0 : start + length;
        pricedSinceFind += length;
        work.Count(Step.TourPriced, length);
        if (best.IsFound)
        {
            usualPricedAFind += (pricedSinceFind - usualPricedAFind) / FindsRemembered;
            pricedSinceFind = 0;
        }

        return best;
    }

    private Candidate Price(int position) =>
        new(position, arcs.Costs[position] + potentials[arcs.Tails[position]] - potentials[arcs.Heads[position]]);

    private readonly record struct Candidate(int Position, TCost ReducedCost)
    {
        public bool IsFound => Position >= 0;

        public Candidate Or(Candidate other) => other.ReducedCost < ReducedCost ? other : this;
    }
}

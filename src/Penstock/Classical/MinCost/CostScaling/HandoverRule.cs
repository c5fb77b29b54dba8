using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.Turns;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>
/// Guesses when a simplex that starts from cost scaling's flow would finish before the rounds that are left. Scaling
/// finds the rough shape of a flow quickly, and pivots settle its details.
/// </summary>
internal sealed class HandoverRule(NormalForm problem, Bundles? bundles, bool limitsFirstRound)
{
    // Work for each unit of a problem's size. A first round that needs more shows paths too long for pushes. Those
    // are likelier in a thin network, so it gets half as much.
    private const double LongFirstRound = 120;
    private const double ThinArcsANode = 3.3;

    // The work of a later round, as a share of the first and of any other before it.
    private const double ShareOfFirstRound = 0.45;
    private const double ShareOfLaterRound = 0.6;

    // Pivots are few once not many more arcs are open than a basis has.
    private const int FewOpenArcsANode = 3;

    // Pivots grow dearer with the tree, by about the root of its size, so a change costs more than its set-up shows.
    private const double UsualNodes = 50_000;
    private const double LeastGrowth = 0.5;

    private readonly int edges = Bundles.Edges(problem, bundles);
    private bool mayEndFirstRound = limitsFirstRound;

    /// <summary>True at most once.</summary>
    public bool EndsFirstRound(double work)
    {
        double limit = edges < ThinArcsANode * problem.NodeCount ? LongFirstRound / 2 : LongFirstRound;
        if (!mayEndFirstRound || work < limit * WorkMeter.SizeOf(problem.NodeCount, edges))
            return false;
        mayEndFirstRound = false;
        return true;
    }

    public bool FollowsRound(double work, int roundsLeft, bool isFirst, Func<int> countOpenArcs)
    {
        // One round leaves many pieces of a bundle in question, and each may take a pivot.
        if (isFirst && bundles?.HasManyPieces == true)
            return false;
        double growth = Math.Max(LeastGrowth, Math.Sqrt(problem.NodeCount / UsualNodes));
        double setUp = (Step.Warmed + Step.Admitted) * (problem.NodeCount + Math.Min(problem.ArcCount, 2.0 * edges));
        return roundsLeft * (isFirst ? ShareOfFirstRound : ShareOfLaterRound) * work > growth * setUp
            && countOpenArcs() < (long)FewOpenArcsANode * problem.NodeCount;
    }
}

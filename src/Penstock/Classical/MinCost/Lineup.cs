using Penstock.Classical.MinCost.CostScaling;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.PrimalDual;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Classical.Turns;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost;

/// <summary>The engines of <c>auto</c>, and what each is expected to need before it has begun.</summary>
internal sealed class Lineup(NormalForm problem, Bundles? bundles)
{
    // Work for each unit of a problem's size, as measured on networks that suit the engine.
    private const double UsualSimplex = 120;
    private const double UsualScaling = 300;
    private const double UsualPrimalDual = 130;
    private const double HeadStartASize = 50;

    // The first guess is usually right, and a change of engine costs all the work so far.
    private const double TrustInTheGuess = 2.5;

    // Pivots from cost scaling's flow go on for about as long as the rounds that they would save.
    private const double TrustInAHandover = 0.5;

    // From so many pieces a bundle, cost scaling beats the simplex, which needs a pivot to fill each.
    private const int ManyPieces = 5;

    private readonly double size = WorkMeter.SizeOf(problem.NodeCount, bundles?.Count ?? problem.ArcCount);

    /// <summary>With a start, a simplex from there goes first, and a cold one waits with the others.</summary>
    public Portfolio Led(Engine guess, Hint? start, SolveMonitor monitor)
    {
        var first = bundles?.Count <= problem.ArcCount / ManyPieces ? Engine.CostScaling : guess;
        List<Runner> runners = start is null ? [] : [Simplex(start, 0, TrustInTheGuess)];
        foreach (var engine in new[] { first, Engine.Simplex, Engine.PrimalDual, Engine.CostScaling }.Distinct())
        {
            double trust = runners.Count == 0 ? TrustInTheGuess : 1;
            runners.Add(engine switch
            {
                Engine.CostScaling => new(
                    own => new CostScalingEngine(problem, own, bundles) { OffersHandover = true },
                    UsualScaling * size,
                    trust),
                Engine.PrimalDual =>
                    new(own => new PrimalDualEngine(problem, own, bundles), UsualPrimalDual * size, trust),
                _ => Simplex(null, UsualSimplex * size, trust),
            });
        }

        monitor.Statistics.Credit(start is null ? first : Engine.Simplex, pivots: 0, phases: 0);
        return new Portfolio(
            runners, HeadStartASize * size, (hint, giver) => Simplex(hint, 0, TrustInAHandover * giver.Trust), monitor);
    }

    private Runner Simplex(Hint? start, double usualWork, double trust) =>
        new(own => new SimplexEngine(problem, own, start, bundles), usualWork, trust);
}

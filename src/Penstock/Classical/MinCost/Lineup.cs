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
    // Work for each unit of a problem's size, as measured on networks that the first guess gave to another engine.
    private const double UsualSimplex = 400;
    private const double UsualScaling = 300;
    private const double UsualPrimalDual = 400;
    private const double HeadStartASize = 50;

    // Where a rule picks cost scaling, its rounds may be long, but the other engines are then likely to be slower
    // still.
    private const double TrustInScaling = 4;

    private readonly double size = WorkMeter.SizeOf(problem.NodeCount, Bundles.Edges(problem, bundles));

    /// <summary>With a start, a simplex from there goes first, and a cold one waits with the others.</summary>
    public Portfolio Led(Engine guess, Hint? start, SolveMonitor monitor)
    {
        var first = EngineChoice.Leader(guess, problem, bundles);
        bool suitsScaling = guess == Engine.CostScaling || bundles?.HasManyPieces == true;
        var handovers = new HandoverRule(problem, bundles, limitsFirstRound: !suitsScaling);
        List<Runner> runners = start is null ? [] : [Simplex(start, usualWork: 0)];
        foreach (var engine in new[] { first, Engine.Simplex, Engine.PrimalDual, Engine.CostScaling }.Distinct())
        {
            runners.Add(engine switch
            {
                Engine.CostScaling => new(
                    own => new CostScalingEngine(problem, own, bundles) { Handovers = handovers },
                    UsualScaling * size,
                    suitsScaling && start is null ? TrustInScaling : 1),
                Engine.PrimalDual => new(own => new PrimalDualEngine(problem, own, bundles), UsualPrimalDual * size),
                _ => Simplex(null, UsualSimplex * size),
            });
        }

        monitor.Statistics.Credit(start is null ? first : Engine.Simplex, pivots: 0, phases: 0);
        return new Portfolio(
            runners, HeadStartASize * size, (hint, giver) => Simplex(hint, usualWork: 0, giver.Trust), monitor)
        {
            NearEnoughToRunAhead = 1.25,
        };
    }

    private Runner Simplex(Hint? start, double usualWork, double trust = 1) =>
        new(own => new SimplexEngine(problem, own, start, bundles), usualWork, trust);
}

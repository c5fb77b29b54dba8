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
    // Work for each unit of a problem's size. Scaling is worth an early try, since it ends soon or shows that it won't.
    private const double UsualSimplex = 400;
    private const double UsualScaling = 100;
    private const double UsualPrimalDual = 400;
    private const double HeadStartASize = 50;

    // Where a rule picks cost scaling, its rounds may be long, but the other engines are then likely to be slower
    // still. The same goes for a simplex from an earlier flow, or on a small network.
    private const double StrongTrust = 4;

    // A simplex that suits a dense network ends soon, so one that goes on is probably the wrong engine.
    private const double TrustInADenseSimplex = 0.6;

    // Where no rule picks cost scaling, a long first round means that more of them are to come.
    private const double TrialShareLeft = 2;

    private readonly double size = WorkMeter.SizeOf(problem.NodeCount, Bundles.Edges(problem, bundles));

    /// <summary>With a start, a simplex from there goes first, and a cold one waits with the others.</summary>
    public Portfolio Led(Engine guess, Hint? start, SolveMonitor monitor)
    {
        var first = EngineChoice.Leader(guess, problem, bundles);
        Engine? leader = start is null ? first : null;
        bool suitsScaling = guess == Engine.CostScaling || bundles?.HasManyPieces == true;
        double trustInSimplex = EngineChoice.IsSmall(problem) ? StrongTrust : TrustInADenseSimplex;
        List<Runner> runners = start is null ? [] : [Simplex(start, usualWork: 0, StrongTrust)];
        foreach (var engine in new[] { first, Engine.Simplex, Engine.PrimalDual, Engine.CostScaling }.Distinct())
        {
            runners.Add(engine switch
            {
                Engine.CostScaling => Scaling(suitsScaling, leads: engine == leader),
                Engine.PrimalDual => new(own => new PrimalDualEngine(problem, own, bundles), UsualPrimalDual * size),
                _ => Simplex(null, UsualSimplex * size, engine == leader ? trustInSimplex : 1),
            });
        }

        monitor.Statistics.Credit(start is null ? first : Engine.Simplex, pivots: 0, phases: 0);
        return new Portfolio(
            runners, HeadStartASize * size, (hint, giver) => Simplex(hint, usualWork: 0, giver.Trust), monitor)
        {
            NearEnoughToRunAhead = 1.25,
        };
    }

    private Runner Scaling(bool isSuited, bool leads) => new(
        own => new CostScalingEngine(problem, own, bundles)
        {
            Handovers = new HandoverRule(problem, bundles, limitsFirstRound: leads && !isSuited),
            FirstRoundShareLeft = isSuited ? CostScalingEngine.LeastShareLeft : TrialShareLeft,
        },
        UsualScaling * size,
        leads && isSuited ? StrongTrust : 1);

    private Runner Simplex(Hint? start, double usualWork, double trust) =>
        new(own => new SimplexEngine(problem, own, start, bundles), usualWork, trust);
}

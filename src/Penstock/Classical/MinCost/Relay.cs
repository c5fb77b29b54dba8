using System.Diagnostics;
using Penstock.Classical.MinCost.CostScaling;
using Penstock.Classical.MinCost.Lopsided;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.PrimalDual;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost;

/// <summary>
/// Runs the engines one after another on a problem. Each judges its own progress, in counted work so that a solve is
/// repeatable, and one that gives up hands its flow and potentials to the next.
/// </summary>
internal sealed class Relay(NormalForm problem, SolveMonitor monitor, Bundles? bundles = null)
{
    private Hint? progress;

    public Outcome RunAlone(Engine engine) => engine switch
    {
        Engine.CostScaling => RunCostScaling(mayGiveUp: false),
        Engine.PrimalDual => RunOverHubs() ?? RunPrimalDual(mayGiveUp: false),
        _ => RunSimplex(new SimplexLimits()),
    } ?? throw new UnreachableException();

    /// <summary>
    /// The order is primal-dual, the simplex until it stalls, cost scaling until pivots can finish sooner, and the
    /// simplex again. If that too needs very many pivots, cost scaling runs to the end, in polynomial time.
    /// </summary>
    public Outcome RunFrom(Engine first)
    {
        var usual = new SimplexLimits { MostPivots = SimplexLimits.UsualMostPivots(problem) };
        var onTrial =
            usual with { GivesUpIfStalled = true, MostPivotsIfDear = SimplexLimits.UsualMostPivotsIfDear(problem) };
        try
        {
            if (RunOverHubs() is { } outcome)
                return outcome;
            first = progress is null ? first : Engine.Simplex;
            return (first == Engine.PrimalDual ? RunPrimalDual(mayGiveUp: true) : null)
                ?? (first != Engine.CostScaling ? RunSimplex(onTrial) : null)
                ?? RunCostScaling(mayGiveUp: true)
                ?? RunSimplex(usual)
                ?? RunAlone(Engine.CostScaling);
        }
        catch (OverflowException)
        {
            // Only the simplex has numbers wide enough for every network.
            return RunAlone(Engine.Simplex);
        }
    }

    private Outcome? RunSimplex(SimplexLimits limits)
    {
        monitor.Statistics.Credit(Engine.Simplex, pivots: 0, phases: 0);
        var engine = new SimplexEngine(problem, monitor, limits, progress, bundles);
        var outcome = engine.Solve();
        progress = engine.Progress;
        return outcome;
    }

    private Outcome? RunOverHubs()
    {
        if (!LopsidedEngine.Fits(problem) || Sides.Of(problem, monitor) is not { } sides)
            return null;
        monitor.Statistics.Credit(Engine.PrimalDual, pivots: 0, phases: 0);
        var engine = new LopsidedEngine(problem, sides, monitor);
        var outcome = engine.Solve();
        progress = engine.Progress;
        return outcome;
    }

    private Outcome? RunCostScaling(bool mayGiveUp) =>
        Run(Engine.CostScaling, new CostScalingEngine(mayGiveUp, progress));

    private Outcome? RunPrimalDual(bool mayGiveUp) => Run(Engine.PrimalDual, new PrimalDualEngine(mayGiveUp));

    private Outcome? Run(Engine name, ResidualEngine engine)
    {
        monitor.Statistics.Credit(name, pivots: 0, phases: 0);
        var outcome = engine.Solve(new ResidualShape(problem, bundles), monitor);
        progress = engine.Progress;
        return outcome;
    }
}

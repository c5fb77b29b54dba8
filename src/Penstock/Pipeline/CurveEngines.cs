using Penstock.Classical.Curves;
using Penstock.Model;
using Penstock.Paper.InteriorPoint;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;
using Penstock.Reductions.Curves;

namespace Penstock.Pipeline;

/// <summary>Picks the engine for a problem with curves, and finishes it in whole flows if they are wanted.</summary>
internal static class CurveEngines
{
    /// <summary>
    /// A <see cref="CurvedOptimum"/>, or another outcome in the terms of the network's <see cref="NormalForm"/>.
    /// </summary>
    public static Outcome Solve(CurvedProblem problem, SolveOptions options, SolveMonitor monitor)
    {
        Int128 imbalance = 0;
        for (int node = 0; node < problem.Network.NodeCount; node++)
            imbalance += problem.Network.ExactSupply(node);
        if (imbalance != 0)
            return new Outcome.Unbalanced();

        var form = new RealForm(problem);
        if (LinearPart.FindNegativeCycle(form, monitor) is { } cycle)
        {
            var any = LinearPart.FindFlow(form, SolveLinear);
            return any is Outcome.Optimal(var flows, _) ? new Outcome.NegativeCycle(cycle, flows) : any;
        }

        var outcome = SolveReal(form, options, SolveLinear, monitor);
        return problem.IsWhole && outcome is CurvedOptimum(var real)
            ? new Refinement(GridFlow.WholeNear(form, real), isWhole: true, SolveLinear, monitor).Run(firstWidth: 1)
            : outcome;

        Outcome SolveLinear(NormalForm linear) => EngineFamilies.Run(linear, options, monitor);
    }

    private static Outcome SolveReal(
        RealForm form, SolveOptions options, Func<NormalForm, Outcome> solveLinear, SolveMonitor monitor)
    {
        if (options.Engine == Engine.InteriorPoint)
            return new CurvedDescent(form, new CycleSolvers(options), monitor).Run(solveLinear);

        var near = options.Engine == Engine.Auto ? NewtonEngine.Solve(form, monitor) : null;
        if (near is { IsCloseEnough: true })
            return near.ToOptimum();

        // Newton's flow saves rounds. But its rounding errors may be what stopped it, so a fresh start has the last
        // word.
        var refined = near is null ? null : Refine(near);
        return refined is not null && near!.IsCloseEnough
            ? refined
            : Refine(GridFlow.Nearest(form, new double[form.ArcCount], [], amountPlaces: 0, costPlaces: 0));

        Outcome Refine(GridFlow start) =>
            new Refinement(start, isWhole: false, solveLinear, monitor).Run(form.UsualAmount() / 4);
    }
}

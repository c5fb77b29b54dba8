using Penstock.Classical.Curves;
using Penstock.Model;
using Penstock.Paper.InteriorPoint;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;
using Penstock.Reductions.Curves;

namespace Penstock.Pipeline;

/// <summary>Picks the engine for a problem with curves, and finishes it in whole flows if they are wanted.</summary>
internal sealed class CurveEngines(RealForm form, SolveOptions options, SolveMonitor monitor)
{
    // Of the last refinement, if that fell short.
    private string? rangeFault;

    /// <summary>
    /// A <see cref="CurvedOptimum"/>, or another outcome in the terms of the network's <see cref="NormalForm"/>.
    /// </summary>
    /// <exception cref="OverflowException">128 bits do not hold the flows or their marginal costs.</exception>
    public static Outcome Solve(CurvedProblem problem, SolveOptions options, SolveMonitor monitor)
    {
        Int128 imbalance = 0;
        for (int node = 0; node < problem.Network.NodeCount; node++)
            imbalance += problem.Network.ExactSupply(node);
        return imbalance != 0
            ? new Outcome.Unbalanced()
            : new CurveEngines(new RealForm(problem), options, monitor).Run();
    }

    private static bool LacksPrecision(Outcome outcome) => outcome is Outcome.Interrupted(StopReason.Precision, _, _);

    private Outcome Run()
    {
        if (LinearPart.FindNegativeCycle(form, monitor) is { } cycle)
        {
            var any = FindFlow();
            return any is Outcome.Optimal(var flows, _) ? new Outcome.NegativeCycle(cycle, flows) : any;
        }

        var outcome = options.Engine == Engine.InteriorPoint ? Descend() : SolveReal();
        if (form.Problem.IsWhole && outcome is CurvedOptimum(var real))
            outcome = Refine(GridFlow.WholeNear(form, real), isWhole: true);

        // Whether a flow exists does not depend on the costs, so their size must not hide a cut.
        if (LacksPrecision(outcome) && FindFlow() is not Outcome.Optimal and var none)
            return none;
        return rangeFault is null ? outcome : throw new OverflowException(rangeFault);
    }

    /// <summary>Where the curves defeat its doubles, the same method goes on with their chords.</summary>
    private Outcome Descend()
    {
        var descent = new CurvedDescent(form, new CycleSolvers(options), monitor);
        var outcome = descent.Run(SolveLinear);
        if (descent.IsCloseEnough || !(outcome is CurvedOptimum || LacksPrecision(outcome)))
            return outcome;
        var refined = RefineAfresh();
        bool wasBetter = outcome is CurvedOptimum(var first) && rangeFault is null
            && (refined is CurvedOptimum(var second) ? first.Gap < second.Gap : LacksPrecision(refined));
        return wasBetter ? outcome : refined;
    }

    private Outcome SolveReal()
    {
        var near = options.Engine == Engine.Auto ? NewtonEngine.Solve(form, monitor) : null;
        if (near is { IsCloseEnough: true })
            return near.ToOptimum();

        // Newton's flow saves rounds. But its rounding errors may be what stopped it, so a fresh start has the last
        // word.
        var refined = near is null ? null : Refine(near, isWhole: false);
        return refined is not null && near!.IsCloseEnough ? refined : RefineAfresh();
    }

    private Outcome RefineAfresh() =>
        Refine(GridFlow.Nearest(form, new double[form.ArcCount], [], amountPlaces: 0, costPlaces: 0), isWhole: false);

    private Outcome Refine(GridFlow start, bool isWhole)
    {
        var refinement = new Refinement(start, isWhole, SolveLinear, monitor);
        var outcome = refinement.Run(firstWidth: isWhole ? 1 : form.UsualAmount() / 4);
        bool fellShort = LacksPrecision(outcome) || (outcome is CurvedOptimum && !isWhole && !start.IsCloseEnough);
        rangeFault = fellShort ? refinement.RangeFault : null;
        return outcome;
    }

    /// <summary>Any flow, or a cut. If the chosen engine runs out of precision, one that cannot takes over.</summary>
    private Outcome FindFlow()
    {
        var any = LinearPart.FindFlow(form, SolveLinear);
        var exact = options with { Engine = Engine.Auto };
        return LacksPrecision(any) ? LinearPart.FindFlow(form, free => EngineFamilies.Run(free, exact, monitor)) : any;
    }

    private Outcome SolveLinear(NormalForm linear) => EngineFamilies.Run(linear, options, monitor);
}

using System.Diagnostics;
using System.Numerics;
using Penstock.Model;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

/// <summary>Keeps one descent going as a problem gains nodes and arcs, and widens its number ranges.</summary>
internal sealed class StreamEngine(NormalForm problem, CycleSolvers solvers)
{
    private IStreamDescent? descent;
    private Scale scale;

    /// <summary>
    /// The edges that searches may scan, for each edge, before the oracle centres the flow. That is a fraction of what
    /// a centring costs. With 0, the oracle takes every step.
    /// </summary>
    public int CreditPerEdge { get; init; } = 64;

    /// <summary>
    /// Null means above, which <see cref="Above"/> proves. The threshold is in the terms of the normal form, and the
    /// supplies must add up to 0.
    /// </summary>
    public Outcome? Run(BigInteger threshold, SolveMonitor monitor)
    {
        bool fits = descent?.TryCatchUp() == true || TryWiden(scale, monitor);
        for (; fits; fits = TryMakeRootDearer(monitor))
        {
            var finding = descent!.Run(threshold, monitor);
            if (finding == Finding.Above)
                return null;
            if (descent.Feasible(monitor) is { } outcome)
                return outcome;
            if (finding == Finding.Undecided)
                break;
        }

        // A static descent can also prove by a cut, and needs no room for fractions of potentials.
        monitor.Statistics.Passes++;
        return InteriorPointEngine.Solve(problem, solvers, threshold, monitor);
    }

    /// <summary>After a run that gave null. It takes a pass.</summary>
    public Outcome Above() => descent!.Above() ?? throw new UnreachableException();

    /// <summary>After a run that was stopped. The next goes on from there.</summary>
    public Outcome.Interrupted Interrupted(StopReason reason) =>
        descent?.TryCatchUp() == true ? descent.Interrupted(reason) : new(reason, null, null);

    /// <summary>For a threshold so high that a flow through the root has met it.</summary>
    private bool TryMakeRootDearer(SolveMonitor monitor) =>
        descent!.TryRaiseRootCost(monitor.Statistics) || TryWiden(scale.WithDearerRoot(), monitor);

    private bool TryWiden(Scale least, SolveMonitor monitor)
    {
        if (least.WidenedFor(problem) is not { } wider)
            return false;
        monitor.Statistics.Passes++;
        var earlier = descent?.Save() ?? Checkpoint.Empty;
        descent = wider.FitsInt128(problem) ? Start<Int128>() : Start<BigInteger>();
        scale = wider;
        return true;

        IStreamDescent Start<T>()
            where T : struct, IBinaryInteger<T>
        {
            var start = new StartingPoint<T>(problem, wider, earlier, monitor.ThrowIfStopped);
            return new StreamDescent<T>(problem, start, earlier, solvers, CreditPerEdge);
        }
    }
}

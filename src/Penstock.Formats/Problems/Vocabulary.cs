using System.Diagnostics;
using System.Numerics;
using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>The words that every output format uses for answers and engines. Scripts depend on them.</summary>
internal static class Vocabulary
{
    public static string StatusOf(FlowAnswer answer) => answer switch
    {
        OptimalFlow or MaximumFlow or MinimumCut or OptimalAssignment => "optimal",
        Infeasible => "infeasible",
        Unbounded or UnlimitedPath => "unbounded",
        WithinThreshold => "within",
        AboveThreshold => "above",
        Stopped => "stopped",
        _ => throw new UnreachableException(),
    };

    public static BigInteger? ObjectiveOf(FlowAnswer answer) => answer switch
    {
        OptimalFlow best => best.Cost,
        MaximumFlow most => most.Value,
        MinimumCut least => least.Value,
        _ => null,
    };

    public static string NameOf(Engine engine) => engine switch
    {
        Engine.Auto => "auto",
        Engine.Simplex => "simplex",
        Engine.InteriorPoint => "ipm",
        Engine.CostScaling => "cost-scaling",
        Engine.PrimalDual => "primal-dual",
        Engine.Repair => "repair",
        Engine.SeriesParallel => "series-parallel",
        Engine.Matrix => "matrix",
        Engine.Newton => "newton",
        Engine.PushRelabel => "push-relabel",
        Engine.Ibfs => "ibfs",
        Engine.Pseudoflow => "pseudoflow",
        _ => throw new UnreachableException(),
    };

    public static string NameOf(Balance balance) => balance switch
    {
        Balance.Exact => "exact",
        Balance.Surplus => "surplus",
        Balance.Shortage => "shortage",
        Balance.MaxFlow => "max-flow",
        _ => throw new UnreachableException(),
    };

    public static Balance? BalanceNamed(string name) => Enum.GetValues<Balance>()
        .Cast<Balance?>()
        .FirstOrDefault(balance => NameOf(balance.GetValueOrDefault()) == name);

    public static string NameOf(StopReason reason) => reason switch
    {
        StopReason.Cancelled => "cancelled",
        StopReason.TimeLimit => "time-limit",
        StopReason.Precision => "precision",
        _ => throw new UnreachableException(),
    };
}

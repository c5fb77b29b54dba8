namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// Counts what plain pivots cost, in steps round a cycle, to tell when dynamic trees would be cheaper. It counts work
/// and never reads the clock, so a solve is repeatable.
/// </summary>
internal struct PivotMeter(long allowance)
{
    private const int StepsAJump = 3;
    private const int ShiftedNodesAStep = 16;
    private const int PricedArcsAStep = 4;
    private const int StepsADynamicPivot = 350;

    private long overrun;

    /// <summary>Whether recent pivots have cost more than dynamic ones would, by more than the allowance.</summary>
    public readonly bool IsDear => overrun >= allowance;

    /// <summary>The steps that it takes to build the dynamic trees and to read them back.</summary>
    public static long UsualAllowance(int nodeCount) => (40L * nodeCount) + 100_000;

    public void CountCycle(int length, int arcsPricedInVain) =>
        overrun = Math.Max(0, overrun + length + (arcsPricedInVain / PricedArcsAStep) - StepsADynamicPivot);

    public void CountShift(int nodes, int jumps) => overrun += (nodes / ShiftedNodesAStep) + (StepsAJump * jumps);

    public readonly PivotMeter Restarted() => new(allowance);
}

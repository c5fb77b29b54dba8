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
    private const double StalledShare = 0.75;

    private long overrun;
    private long pivots;
    private long degeneratePivots;
    private long cycleSteps;
    private long allSteps;

    /// <summary>Whether recent pivots have cost more than dynamic ones would, by more than the allowance.</summary>
    public readonly bool IsDear => overrun >= allowance;

    /// <summary>Whether the work has gone into long cycles that moved no flow.</summary>
    public readonly bool IsStalled => degeneratePivots >= StalledShare * pivots && 2 * cycleSteps > allSteps;

    /// <summary>The steps that it takes to build the dynamic trees and to read them back.</summary>
    public static long UsualAllowance(int nodeCount) => (40L * nodeCount) + 100_000;

    public void CountCycle(int length, bool isDegenerate, int arcsPricedInVain)
    {
        pivots++;
        degeneratePivots += isDegenerate ? 1 : 0;
        cycleSteps += length;
        Count(length + (arcsPricedInVain / PricedArcsAStep));
        overrun = Math.Max(0, overrun - StepsADynamicPivot);
    }

    public void CountShift(int nodes, int jumps) => Count((nodes / ShiftedNodesAStep) + (StepsAJump * jumps));

    private void Count(int steps)
    {
        allSteps += steps;
        overrun += steps;
    }
}

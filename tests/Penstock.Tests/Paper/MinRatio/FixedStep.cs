using Penstock.Collections;
using Penstock.Paper.MinRatio;

namespace Penstock.Tests.Paper.MinRatio;

/// <summary>Sends the same amount round every cycle, which must be simple.</summary>
internal sealed class FixedStep(double amount) : IStepRule
{
    public Step StepFor(ReadOnlySpan<Dart> cycle, CycleSlacks slacks, double cycleCost, double totalCost)
    {
        HashSet<int> edges = [];
        foreach (var dart in cycle)
            Assert.True(edges.Add(dart.Edge), "The cycle crosses an edge twice.");
        return new Step(amount);
    }

    public double AmountFor(in PathSums walk, int crossings, double accuracy, double totalCost) => amount;
}

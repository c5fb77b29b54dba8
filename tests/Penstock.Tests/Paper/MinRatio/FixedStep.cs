using Penstock.Collections;
using Penstock.Paper.MinRatio;

namespace Penstock.Tests.Paper.MinRatio;

/// <summary>Sends the same amount round every cycle.</summary>
internal sealed class FixedStep(double amount) : IStepRule
{
    public Step StepFor(ReadOnlySpan<Dart> cycle, CycleSlacks slacks, double cycleCost, double totalCost) =>
        new(amount);

    public double AmountFor(in PathSums walk, int crossings, double accuracy, double totalCost) => amount;
}

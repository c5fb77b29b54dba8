using System.Numerics;
using Penstock.Model;

namespace Penstock.Live;

/// <summary>What a batch of changes asks of a network's numbers, in the caller's units.</summary>
internal readonly record struct BatchSize(
    int CostPlaces, int AmountPlaces, ExactNumber LargestCost, ExactNumber TotalAmount, int NewNodes)
{
    public static BatchSize Of(ReadOnlySpan<Change> changes)
    {
        int costPlaces = 0, amountPlaces = 0, newNodes = 0;
        ExactNumber largestCost = 0, totalAmount = 0;
        foreach (ref readonly var change in changes)
        {
            newNodes += change.Kind == Change.Kinds.AddNode ? 1 : 0;
            if (change.Kind is Change.Kinds.AddNode or Change.Kinds.SetSupply)
            {
                AddAmount(change.Value);
                continue;
            }

            costPlaces = Math.Max(costPlaces, change.Value.Places);
            if (!change.Value.Digits.IsZero && Magnitude(change.Value) > largestCost)
                largestCost = Magnitude(change.Value);
            AddAmount(change.Capacity.GetValueOrDefault());
            AddAmount(change.Lower);
        }

        return new BatchSize(costPlaces, amountPlaces, largestCost, totalAmount, newNodes);

        void AddAmount(ExactNumber amount)
        {
            if (amount.Digits.IsZero)
                return;
            amountPlaces = Math.Max(amountPlaces, amount.Places);
            totalAmount = totalAmount.Digits.IsZero ? Magnitude(amount) : totalAmount + Magnitude(amount);
        }
    }

    private static ExactNumber Magnitude(ExactNumber value) => new(BigInteger.Abs(value.Digits), value.Places);
}

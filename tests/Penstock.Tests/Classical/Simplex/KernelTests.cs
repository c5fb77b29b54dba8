using System.Numerics;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Collections;

namespace Penstock.Tests.Classical.Simplex;

[Trait("Category", "Vectors")]
public sealed class KernelTests
{
    /// <summary>The runtime ignores a switch that it does not know, so a run says which width it means.</summary>
    [Fact]
    public void TheVectorsAreAsWideAsThisRunAskedFor()
    {
        string? bits = Environment.GetEnvironmentVariable("PENSTOCK_VECTOR_BITS");
        Assert.SkipWhen(bits is null, "PENSTOCK_VECTOR_BITS is not set.");
        Assert.Equal(bits, $"{(Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count : 0)}");
    }

    [Fact]
    public void PricingKeepsEachLanesFirstArcOfLeastReducedCost()
    {
        CheckPricing<int>();
        CheckPricing<long>();
        CheckPricing<Int128>();
    }

    [Fact]
    public void ShiftingChangesExactlyAStretchOfTheThread()
    {
        CheckShifting<int>();
        CheckShifting<long>();
        CheckShifting<Int128>();
    }

    private static void CheckPricing<T>()
        where T : unmanaged, IBinaryInteger<T>
    {
        var random = new SeededRandom(1);
        for (int round = 0; round < 500; round++)
        {
            int count = PricingKernel.Lanes * random.Between(1, 6);
            int[] Draw(int length, int least, int most) =>
                [.. Enumerable.Range(0, length).Select(_ => random.Between(least, most))];
            int[] tails = Draw(count, 0, 9);
            int[] heads = Draw(count, 0, 9);
            int[] costs = Draw(count, round % 5, 9);
            int[] potentials = Draw(10, 0, 4);
            int[] reduced = [.. costs.Select((cost, arc) => cost + potentials[tails[arc]] - potentials[heads[arc]])];
            int from = PricingKernel.Lanes * random.Below(count / PricingKernel.Lanes);
            int[] earlierLeaders = Draw(PricingKernel.Lanes, 100, 200), earlierLeast = Draw(PricingKernel.Lanes, -3, 0);

            static T[] Widened(int[] values) => Array.ConvertAll(values, T.CreateChecked);
            T[] leaders = Widened(earlierLeaders), least = Widened(earlierLeast);
            var arcs = new PricedArcs<T>(tails, heads, Widened(costs), count, Widened(potentials));
            PricingKernel.Challenge<T>(arcs, from, count, leaders, least);
            for (int lane = 0; lane < PricingKernel.Lanes; lane++)
            {
                var expected = Enumerable.Range(from, count - from)
                    .Where(arc => arc % PricingKernel.Lanes == lane)
                    .Select(arc => (Arc: arc, Cost: reduced[arc]))
                    .Prepend((Arc: earlierLeaders[lane], Cost: earlierLeast[lane]))
                    .MinBy(entry => entry.Cost);
                Assert.Equal(expected, (int.CreateChecked(leaders[lane]), int.CreateChecked(least[lane])));
            }
        }
    }

    private static void CheckShifting<T>()
        where T : unmanaged, IBinaryInteger<T>
    {
        const int Nodes = 60;
        var random = new SeededRandom(2);
        for (int round = 0; round < 500; round++)
        {
            int run = ((int[])[1, 3, 10, 20])[round % 4];
            int[] order = [.. random.Permutation(Nodes / run).SelectMany(block => Enumerable.Range(block * run, run))];
            var next = new int[Nodes + SubtreeKernel.Padding];
            for (int i = 0; i < Nodes; i++)
                next[order[i]] = order[(i + 1) % Nodes];

            int first = random.Below(Nodes), count = random.Below(Nodes);
            var potentials = new T[next.Length];
            SubtreeKernel.Shift<T>(potentials, next, order[first], count, T.One);
            var shifted = Enumerable.Range(first, count).Select(i => order[i % Nodes]).ToHashSet();
            Assert.Equal(
                Enumerable.Range(0, next.Length).Select(node => shifted.Contains(node) ? T.One : T.Zero), potentials);
        }
    }
}

using Penstock.Formats.Generators;
using Penstock.Model;

namespace Penstock.Benchmarks;

/// <summary>The paper's method on networks in which a spanning tree's cycles are long.</summary>
internal sealed class LongNetworkSuite(Workbench bench)
{
    /// <param name="chartPath">Where to plot the times, if anywhere.</param>
    public void Run(string? chartPath)
    {
        GrowthChart.Panel[] panels =
        [
            Measure("lot-sizing", "periods", [300, 700, 1000, 3000, 10_000, 30_000], LongNetworks.LotSizing),
            Measure("ring", "bins", [300, 1000, 3000, 10_000, 20_000], LongNetworks.Ring),
        ];
        if (chartPath is not null)
            GrowthChart.Write(chartPath, panels);
    }

    private GrowthChart.Panel Measure(string name, string unit, int[] sizes, Func<int, long, FlowNetwork> generate) =>
        GrowthTable.Measure(bench, name, unit, sizes, size => bench.Write($"{name}-{size}", generate(size, 1)));
}

using static Penstock.Benchmarks.Figures;
using static Penstock.Benchmarks.SolveSuite;

namespace Penstock.Benchmarks;

/// <summary>Max flow, beside the peers.</summary>
internal sealed class MaxFlowSuite(Workbench bench)
{
    public void Run()
    {
        Solver ours = bench.Penstock("auto"), lemon = bench.Lemon("preflow");
        Heading(
            "Max flow, 262,144 nodes, in ms", "family", "Penstock", Workbench.OrTools.Name, lemon.Name,
            "÷ better peer");
        List<double> ratios = [];
        foreach (string family in (string[])["rmf", "levels", "segmentation"])
        {
            var results = bench.Race(bench.Generate(family, 1 << 18), [ours], [Workbench.OrTools, lemon]);
            ratios.Add(results[ours]!.Seconds / BestPeer(results));
            Row([family, .. results.Values.Select(Cell), $"{ratios[^1]:0.00}"]);
        }

        Note($"Geometric mean: {GeometricMean(ratios):0.00}.");
    }
}

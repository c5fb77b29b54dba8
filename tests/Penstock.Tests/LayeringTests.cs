using Penstock.Formats;

namespace Penstock.Tests;

/// <summary>
/// A folder may use the folders in the rows below its own, and no others. A subfolder that is not listed counts as its
/// parent, and "." is the project's root.
/// </summary>
public sealed class LayeringTests
{
    private static readonly string[][] Library =
    [
        ["OrTools", "Keyed"],
        ["."],
        ["Pipeline"],
        ["Live", "Ranging"],
        ["Classical.MinCost", "Classical.MaxFlow", "Classical.Matrices", "Classical.Curves"],
        ["Classical.Curves.Laplacians"],
        ["Classical.Transport"],
        ["Classical.Transport.Dense", "Classical.Transport.Floating"],
        ["Classical.Transport.Multiscale", "Classical.Transport.Lines", "Classical.Transport.Precise"],
        ["Classical.Transport.Simplex"],
        ["Classical.Matrices.Augmenting"],
        ["Classical.Matrices.Scans"],
        [
            "Classical.MinCost.Simplex", "Classical.MinCost.CostScaling", "Classical.MinCost.PrimalDual",
            "Classical.MinCost.Lopsided",
        ],
        ["Classical.MinCost.Residual"],
        ["Classical.MinCost.Pieces"],
        ["Classical.MaxFlow.Ibfs", "Classical.MaxFlow.Pseudoflow", "Classical.MaxFlow.PushRelabel"],
        ["Classical.MaxFlow.Folded"],
        ["Classical.Turns"],
        ["Paper.InteriorPoint"],
        ["Paper.MinRatio"],
        ["Paper.Distances"],
        ["Reductions", "Certificates"],
        ["Model"],
        ["Collections"],
    ];

    private static readonly string[][] Formats =
    [
        ["."],
        ["Answers"],
        ["Models.Solver"],
        ["Models.Files", "Models.Formulas", "Models.Networks"],
        ["Models.Linear"],
        ["Dimacs", "Distributions", "Graphs", "Layouts", "Generators", "Prose", "Writing"],
        ["Roles"],
        ["Cells"],
        ["Problems"],
        ["Api"],
        ["Text"],
    ];

    [Fact]
    public void TheLibraryKeepsToItsLayers() => AssertLayered(Library, typeof(MinCostFlow));

    [Fact]
    public void TheFormatsKeepToTheirLayers() => AssertLayered(Formats, typeof(NetworkFile));

    [Fact]
    public void AUseOfAHigherRowOrASiblingOrAnUnlistedFolderIsFound()
    {
        string[][] wrong = [["Model"], ["Reductions", "Live"], ["."]];
        var faults = Faults(wrong, typeof(MinCostFlow)).ToList();
        Assert.Contains("Penstock.Reductions.NormalForm uses Model", faults);
        Assert.Contains("Penstock.Live.LiveSolver uses Reductions", faults);
        Assert.Contains("Penstock.LiveNetwork uses Live", faults);
        Assert.Contains("OrTools has no row", faults);
    }

    private static void AssertLayered(string[][] rows, Type inRoot)
    {
        string[] faults = [.. Faults(rows, inRoot).Distinct()];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private static IEnumerable<string> Faults(string[][] rows, Type inRoot)
    {
        int RowOf(string folder) => Array.FindIndex(rows, row => row.Contains(folder));
        string Listed(string folder) =>
            RowOf(folder) < 0 && folder.LastIndexOf('.') is > 0 and int dot ? Listed(folder[..dot]) : folder;

        foreach (var (user, userFolder, usedFolder) in FolderUses.In(inRoot.Assembly))
        {
            string from = Listed(userFolder), to = Listed(usedFolder);
            if (RowOf(from) < 0 || RowOf(to) < 0)
                yield return $"{(RowOf(from) < 0 ? from : to)} has no row";
            else if (from != to && RowOf(to) <= RowOf(from))
                yield return $"{user} uses {to}";
        }
    }
}

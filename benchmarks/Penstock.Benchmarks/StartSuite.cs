using System.Text.Json;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>What a process costs beyond its solve: the start of each form of the tool, and big files.</summary>
internal sealed class StartSuite(Workbench bench)
{
    private const int PixelsOfFiveMillionArcs = 1_000_600;

    private int Runs => (2 * bench.Runs) + 1;

    public void Run()
    {
        string[] files = [Path.Join(bench.Root, "examples", "tableau.csv"), bench.Generate("sparse", 1 << 15)];
        Heading("The installed tool, whole process, in ms", "packed as", "tableau.csv", "sparse, 32,768 nodes");
        foreach (string form in (string[])["Native", "ReadyToRun", "None"])
        {
            string tool = Install(form);
            Workbench.Execute([tool, "--version"]);
            double Whole(string file) => Median(Enumerable.Range(0, Runs)
                .Select(_ => Seconds(() => Workbench.Execute([tool, "solve", file], mayFail: true))));
            Row([form == "None" ? "portable" : form, .. files.Select(file => Milliseconds(Whole(file)))]);
        }

        Heading("The whole process ÷ its solve, with the answer in JSON", "cut", "1 thread", "2 threads");
        string[] cuts = bench.Folder is null ? [] : Directory.GetFiles(bench.Folder, "*.max");
        foreach (string file in cuts.Order().Prepend(bench.Generate("segmentation", PixelsOfFiveMillionArcs)))
            Row(Path.GetFileNameWithoutExtension(file), $"{Overhead(file, 1):0.00}", $"{Overhead(file, 2):0.00}");
    }

    private string Install(string form)
    {
        string folder = Path.Join(bench.Scratch, $"tool-{form}"), packages = Path.Join(folder, "packages");
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        string project = Path.Join(bench.Root, "src", "Penstock.Cli");
        Workbench.Execute(["dotnet", "pack", project, "-c", "Release", "-o", packages, $"-p:Precompile={form}"]);
        Workbench.Execute(["dotnet", "tool", "install", "Penstock.Tool", "--tool-path", folder, "--source", packages]);
        return Path.Join(folder, "penstock");
    }

    private double Overhead(string file, int threads)
    {
        string answer = Path.Join(bench.Scratch, "answer.json");
        string[] command = bench.Penstock("auto", threads, "-o", answer).Command(file);
        return Median(Enumerable.Range(0, Runs).Select(_ =>
        {
            File.Delete(answer);
            double whole = Seconds(() => Workbench.Execute(command));
            using var saved = JsonDocument.Parse(File.ReadAllBytes(answer));
            return whole / saved.RootElement.GetProperty("stats").GetProperty("solveSeconds").GetDouble();
        }));
    }
}

using Penstock.Formats.Generators;
using Penstock.Model;

namespace Penstock.Benchmarks;

/// <summary>Runs of several solvers on one generated file, which is deleted afterwards.</summary>
internal sealed class ShapeRuns : IDisposable
{
    // Longer runs vary little, and are not repeated.
    private const double MostSecondsToRepeat = 1;

    // Only a solver that ignores its own limit gets this far past it.
    private const double SecondsOfGrace = 600;

    private readonly Workbench bench;
    private readonly string file;
    private readonly Dictionary<Solver, List<Result>> runs = [];
    private string? objective;

    public ShapeRuns(Workbench bench, Shape shape, int size, bool isShuffled)
    {
        this.bench = bench;
        file = Path.Join(bench.Scratch, $"{shape.Name}-{size}{(isShuffled ? "-shuffled" : "")}.min");
        string[] arguments = ["generate", shape.Name, "--size", $"{size}", "-o", file];
        bench.RunPenstock(isShuffled ? [.. arguments, "--shuffle"] : arguments);
    }

    public ShapeRuns(Workbench bench, string name, FlowNetwork network)
    {
        this.bench = bench;
        file = bench.Write(name, network);
    }

    /// <summary>The median run, or null if the solver was cut off or never ran.</summary>
    public Result? this[Solver solver] =>
        runs.GetValueOrDefault(solver)?.OrderBy(run => run.Seconds).ElementAt((runs[solver].Count - 1) / 2);

    /// <summary>Runs a solver once. It cuts itself off when the solve alone reaches the limit.</summary>
    public void Run(Solver solver, double limit)
    {
        string[] cutOff = solver.IsPeer ? [$"{limit:0.000000}"] : ["--time-limit", $"{limit:0.000000}"];
        var limited = solver with { Command = path => [.. solver.Command(path), .. cutOff] };
        if (bench.Time(limited, file, limit + SecondsOfGrace) is not { Objective: not "stopped" } run)
            return;
        if ((objective ??= run.Objective) != run.Objective)
            throw new InvalidOperationException($"The objectives for {file} differ: {objective}, {run.Objective}.");
        runs.TryAdd(solver, []);
        runs[solver].Add(run);
    }

    /// <summary>Gives further runs, in turns, to those of the solvers that finished quickly.</summary>
    public void Repeat(IEnumerable<Solver> solvers)
    {
        Solver[] quick = [.. solvers.Where(solver => this[solver]?.Seconds < MostSecondsToRepeat)];
        for (int round = 1; round < bench.Runs; round++)
            Array.ForEach(quick, solver => Run(solver, SecondsOfGrace));
    }

    /// <summary>The fastest of some solvers, or null if none finished.</summary>
    public Solver? BestOf(IEnumerable<Solver> solvers) =>
        solvers.Where(runs.ContainsKey).MinBy(solver => this[solver]!.Seconds);

    public string Cell(Solver solver) => this[solver] is { } run ? Figures.Milliseconds(run.Seconds) : "–";

    public void Dispose() => File.Delete(file);
}

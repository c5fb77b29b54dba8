using System.CommandLine;
using Penstock.Benchmarks;
using Penstock.Formats.Generators;

if (args is [OrToolsPeer.Command, var path, .. var limit])
    return OrToolsPeer.Run(path, limit is [var seconds] ? double.Parse(seconds, null) : null);
if (args is [ShapeCatalog.Command, var half and ("tuned" or "untuned"), var target])
    return ShapeCatalog.Write(half == "tuned" ? ShapeCatalog.Tuned : ShapeCatalog.Untuned, target);

string[] names =
[
    "spans", "shapes", "tuned", "untuned", "lengths",
    "families", "files", "jit", "maxflow", "large", "live", "ipm", "hierarchy",
    "distances", "formats", "stopping", "graph-files",
    "limits", "assignment", "sparse-assignment", "savetxt", "models",
    "churn", "long", "cuts", "recut", "transport", "threads", "streams", "curves", "start",
];
var suites = new Argument<string[]>("SUITE")
{
    Description = $"Any of {string.Join(", ", names)}. The default is all.",
    Arity = ArgumentArity.ZeroOrMore,
};
suites.AcceptOnlyFromAmong(names);
var folder =
    new Option<string>("--folder") { Description = "A folder of DIMACS files, for the suites that need them." };
var pictures = new Option<string>("--pictures") { Description = "A folder of DOTmark pairs, for the suite transport." };
var runs = new Option<int>("--runs")
{
    Description = "Runs to take the median of. Short ones get more.",
    DefaultValueFactory = _ => 3,
};
var cap = new Option<double>("--cap")
{
    Description = "Seconds after which a peer is cut off.",
    DefaultValueFactory = _ => 12,
};
var chart = new Option<string>("--chart") { Description = "Draw the ratios of min-cost solves in this SVG file." };
var plot = new Option<string>("--plot") { Description = "Plot the times of the suite long in this SVG file." };
var lengthPlot = new Option<string>("--length-plot") { Description = "Plot the suite lengths in this SVG file." };
var streamPlot = new Option<string>("--stream-plot") { Description = "Plot the suite streams in this SVG file." };
var shapes = new Option<string[]>("--shape") { Description = "Only this in shapes and lengths. It may be repeated." };
shapes.AcceptOnlyFromAmong([.. Shape.All.Select(shape => shape.Name)]);
var root = new RootCommand("Times Penstock beside its peers, and prints Markdown tables.")
{
    suites, folder, pictures, runs, cap, chart, plot, lengthPlot, streamPlot, shapes,
};
root.SetAction(given =>
{
    try
    {
        var bench = new Workbench(given.GetValue(folder), given.GetValue(runs), given.GetValue(cap));
        var (solving, input) = (new SolveSuite(bench), new InputSuite(bench));
        var maxFlow = new MaxFlowSuite(bench);
        var chosenShapes = given.GetValue(shapes) is { Length: > 0 } named
            ? [.. Shape.All.Where(shape => named.Contains(shape.Name))]
            : Shape.All;
        var applications = new ShapeSuite(bench, chosenShapes);
        Action[] actions =
        [
            SpanSuite.Run, applications.Run,
            () => applications.RunBlind("tuned", ShapeCatalog.Tuned),
            () => applications.RunBlind("untuned", ShapeCatalog.Untuned),
            () => new LengthSuite(bench, chosenShapes).Run(given.GetValue(lengthPlot)),
            solving.RunFamilies, solving.RunFolder, solving.RunUnderJit, maxFlow.RunFamilies, solving.RunLarge,
            new LiveSuite(bench).Run, new InteriorPointSuite(bench).Run, HierarchySuite.Run,
            () => DistanceSuite.Run(bench.Find("road_flow_01_DC_a") is { } file ? Workbench.Load(file).Network : null),
            input.RunFormats,
            input.RunStopping, new GraphFileSuite(bench).RunGrowth, new GraphFileSuite(bench).RunLimits,
            new AssignmentSuite(bench.Scratch, bench.Runs, bench.Cap).Run,
            new SparseAssignmentSuite(bench.Scratch, bench.Runs, bench.Cap).Run, new MatrixFileSuite(bench).Run,
            new ModelSuite(bench).Run,
            ChurnSuite.Run, () => new LongNetworkSuite(bench).Run(given.GetValue(plot)),
            maxFlow.RunCuts, maxFlow.RunChanges, new TransportSuite(bench, given.GetValue(pictures)).Run,
            solving.RunThreads, () => StreamSuite.Run(given.GetValue(streamPlot)), new CurveSuite(bench).Run,
            new StartSuite(bench).Run,
        ];
        foreach (string name in given.GetValue(suites) is { Length: > 0 } chosen ? chosen : names)
            actions[Array.IndexOf(names, name)]();
        if (given.GetValue(chart) is { } chartPath)
            Chart.Write(chartPath, [.. applications.Ratios, .. solving.Ratios]);
        return 0;
    }
    catch (InvalidOperationException fault)
    {
        Console.Error.WriteLine(fault.Message);
        return 1;
    }
});
return root.Parse(args).Invoke();

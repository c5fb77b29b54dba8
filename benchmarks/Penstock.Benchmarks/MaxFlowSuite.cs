using Penstock.Classical.MaxFlow.Folded;
using Penstock.Collections;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;
using static Penstock.Benchmarks.SolveSuite;

namespace Penstock.Benchmarks;

/// <summary>Max flow beside the peers: the generated families, and the cuts in a folder.</summary>
internal sealed class MaxFlowSuite(Workbench bench)
{
    private const int Nodes = 1 << 18;
    private const int PixelsOfTenMillionArcs = 2_001_200;

    private Solver BoykovKolmogorov => field ??= bench.BoykovKolmogorov();

    private Solver[] Engines =>
        field ??= [bench.Penstock("ibfs"), bench.Penstock("pseudoflow"), bench.Penstock("push-relabel")];

    private Solver Paired => field ??= bench.Penstock("auto", threads: 2);

    private IEnumerable<string> Cuts =>
        (bench.Folder is null ? [] : Directory.GetFiles(bench.Folder, "*.max")).Order(StringComparer.Ordinal);

    public void RunFamilies()
    {
        Solver ours = bench.Penstock("auto");
        Solver[] general = [Workbench.OrTools, bench.Lemon("preflow")];
        Heading(
            "Max flow on the generated families, in ms",
            [
                "family", "nodes", "auto ran", ours.Name, .. Engines.Concat(general).Select(solver => solver.Name),
                BoykovKolmogorov.Name, "auto ÷ better of OR-Tools and LEMON", "auto ÷ our best engine",
                "with two threads",
            ]);
        foreach (var (family, nodes) in ((string, int)[])
            [("rmf", Nodes), ("levels", Nodes), ("segmentation", Nodes), ("ak", Nodes / 16), ("ak", Nodes / 4)])
        {
            var results = bench.Race(
                bench.Generate(family, nodes), [ours, Paired, general[0]], [.. Engines, general[1], BoykovKolmogorov]);
            Solver[] columns = [ours, .. Engines, .. general, BoykovKolmogorov];
            Row(
            [
                family, $"{nodes:N0}", EngineOf(results[ours]!), .. columns.Select(solver => Cell(results[solver])),
                $"{results[ours]!.Seconds / general.Min(peer => results[peer]?.Seconds):0.00}",
                OverBestEngine(results, ours), OverBestEngine(results, Paired),
            ]);
        }
    }

    public void RunCuts()
    {
        Solver ours = bench.Penstock("auto"), cutOnly = bench.Penstock("auto", 1, "--cut-only");
        Heading(
            "Cuts, in ms",
            "cut", "arcs", "auto ran", "full flow", "cut only", BoykovKolmogorov.Name, "full flow ÷ peer",
            "auto ÷ our best engine", "with two threads", "peak bytes an arc");
        List<double> ratios = [];
        foreach (string file in Cuts)
        {
            int arcs = Workbench.Load(file).Network.ArcCount;
            var results = bench.Race(file, [ours, cutOnly, BoykovKolmogorov, Paired], Engines);
            var full = results[ours]!;
            ratios.Add(full.Seconds / BestPeer(results));
            Row(
            [
                Path.GetFileNameWithoutExtension(file), $"{arcs:N0}", EngineOf(full),
                .. results.Values.Take(3).Select(Cell), $"{ratios[^1]:0.00}", OverBestEngine(results, ours),
                OverBestEngine(results, Paired), $"{(double)full.PeakBytes / arcs:0}",
            ]);
        }

        if (ratios.Count > 0)
            Note($"Geometric mean: {GeometricMean(ratios):0.00}.");

        string large = bench.Generate("segmentation", PixelsOfTenMillionArcs);
        int largeArcs = Workbench.Load(large).Network.ArcCount;
        double BytesAnArc(Solver solver) => (double)bench.Time(solver, large, cap: 600)!.PeakBytes / largeArcs;
        Note(
            $"Peak bytes an arc on a segmentation of {largeArcs:N0} arcs: {BytesAnArc(ours):0.0} with the full flow, "
            + $"and {BytesAnArc(cutOnly):0.0} for the cut alone.");
    }

    /// <summary>In this process, once the JIT has compiled both kinds of solve.</summary>
    public void RunChanges()
    {
        Heading("A cut after 1% of the terminal capacities change, in ms", "cut", "cold", "again", "cold ÷ again");
        bool isWarm = false;
        foreach (string file in Cuts)
        {
            var problem = Workbench.Load(file);
            var (source, sink) = problem.Terminals.GetValueOrDefault();
            for (double warmUp = 0; !isWarm; isWarm = warmUp > 2)
                warmUp += Seconds(() => TimeChanges(problem.Network, source, sink));
            var (cold, again) = TimeChanges(problem.Network, source, sink);
            Row(Path.GetFileNameWithoutExtension(file), Milliseconds(cold), Milliseconds(again), $"{cold / again:0}");
        }
    }

    private string OverBestEngine(Dictionary<Solver, Result?> results, Solver auto) =>
        $"{results[auto]!.Seconds / Engines.Min(engine => results[engine]?.Seconds):0.00}";

    private static string EngineOf(Result run) => $"{run.Answer.GetProperty("engine")}";

    /// <summary>
    /// In each round, 1% of the nodes with a terminal arc get from 0 to twice their first capacities. A cold solve of
    /// the last round's graph must agree.
    /// </summary>
    private static (double Cold, double Again) TimeChanges(FlowNetwork network, int source, int sink)
    {
        const int Rounds = 11;
        long[] fromSource = new long[network.NodeCount], toSink = new long[network.NodeCount];
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            if (network.Tail(arc) == source)
                fromSource[network.Head(arc)] += network.Capacity(arc);
            else if (network.Head(arc) == sink)
                toSink[network.Tail(arc)] += network.Capacity(arc);
        }

        int[] tied = [.. Enumerable.Range(0, network.NodeCount).Where(node => fromSource[node] + toSink[node] > 0)];
        GraphCut live = EdgesOf(network, source, sink), fresh = EdgesOf(network, source, sink);
        live.SetTerminals(fromSource, toSink);
        fresh.SetTerminals(fromSource, toSink);
        var answer = live.Solve();
        var random = new SeededRandom(1);
        long Vary(long capacity) => (long)Math.Round(capacity * random.Below(201) / 100.0);
        List<double> times = [];
        for (int round = 0; round < Rounds; round++)
        {
            var changes = random.Permutation(tied.Length).Take(Math.Max(1, tied.Length / 100))
                .Select(index => (Node: tied[index], In: Vary(fromSource[tied[index]]), Out: Vary(toSink[tied[index]])))
                .ToList();
            changes.ForEach(change => fresh.SetTerminals(change.Node, change.In, change.Out));
            times.Add(Seconds(() =>
            {
                changes.ForEach(change => live.SetTerminals(change.Node, change.In, change.Out));
                answer = live.Solve();
            }));
        }

        var cold = (MinimumCut)fresh.Solve();
        return cold.Cut.SequenceEqual(((MinimumCut)answer).Cut)
            ? (cold.Statistics.Elapsed.TotalSeconds, Median(times))
            : throw new InvalidOperationException("The cut after the changes differs from a cold one.");
    }

    private static GraphCut EdgesOf(FlowNetwork network, int source, int sink)
    {
        var graph = new GraphCut(network.NodeCount);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            int tail = network.Tail(arc), head = network.Head(arc);
            if (!ArcSurvey.IsInner(tail, head, source, sink))
                continue;
            bool hasTwin = ArcSurvey.IsTwinNext(network.Tails, network.Heads, arc);
            graph.AddEdge(tail, head, network.Capacity(arc), hasTwin ? network.Capacity(++arc) : 0);
        }

        return graph;
    }
}

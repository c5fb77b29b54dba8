using Penstock.Formats.Generators;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>Cold solves, beside the peers.</summary>
internal sealed class SolveSuite(Workbench bench)
{
    private const int FewestArcsInAFile = 25_000;

    private static readonly (string Family, int Nodes)[] Families =
        [
            ("sparse", 65_536),
            ("dense", 4096),
            ("torus", 16_384),
            ("grid", 262_144),
            ("transport", 2048),
            ("assignment", 65_536),
            ("tracking", 65_537),
        ];

    private readonly Dictionary<string, double> bestPeerOf = [];

    /// <summary>For the chart: each instance's time over the best peer's.</summary>
    public List<(string Name, double Ratio)> Ratios { get; } = [];

    public void RunFamilies() => RunMinCost(
        "The generated families", Families.Select(each => (each.Family, bench.Generate(each.Family, each.Nodes))));

    /// <summary>The peers take only integers, so files with decimals are left out.</summary>
    public void RunFolder() => RunMinCost(
        $"Files of more than {FewestArcsInAFile:N0} arcs",
        from path in (bench.Folder is null ? [] : Directory.GetFiles(bench.Folder)).Order(StringComparer.Ordinal)
        where Path.GetExtension(path) is not (".tsv" or ".md")
        let problem = Workbench.Load(path)
        where problem is { Terminals: null, IsAssignment: false, Notation: { TotalPlaces: 0, Names: null } }
        where problem.Network.ArcCount > FewestArcsInAFile
        select (Path.GetFileName(path).Split('.')[0], bench.Unpack(path)));

    public void RunLarge()
    {
        Solver ours = bench.Penstock("auto");
        Solver[] peers = [bench.Lemon("cost-scaling"), bench.Lemon("simplex"), Workbench.OrTools];
        Heading(
            "8 million arcs, one run each, in ms (peak bytes an arc)",
            ["family", "Penstock", .. peers.Select(peer => peer.Name), "÷ best peer"]);
        foreach (var (family, nodes, arcs) in
            ((string, int, double)[])[("dense", 40_000, 8e6), ("sparse", 1 << 20, 1 << 23)])
        {
            var results = bench.Race(bench.Generate(family, nodes), [ours], peers, runs: 1, cap: 10 * bench.Cap);
            Row(
            [
                family,
                .. results.Values.Select(run => run is null ? "–" : $"{Cell(run)} ({run.PeakBytes / arcs:0})"),
                $"{results[ours]!.Seconds / BestPeer(results):0.00}",
            ]);
        }
    }

    /// <summary>Several networks of a family, as the separate components of one.</summary>
    public void RunThreads()
    {
        const int Components = 8, NodesInEach = 8192;
        Solver one = bench.Penstock("auto"), two = bench.Penstock("auto", threads: 2);
        Heading($"{Components} separate components, in ms", "family", "one thread", "two threads", "ratio");
        foreach (var family in Family.All.Where(family => family.Name is "sparse" or "grid" or "tracking"))
        {
            var whole = new FlowNetwork();
            for (int seed = 1; seed <= Components; seed++)
                Append(family.Generate(NodesInEach, seed), whole);
            var results = bench.Race(bench.Write($"{family.Name}-components", whole), [one, two], []);
            Row(
                family.Name, Cell(results[one]), Cell(results[two]),
                $"{results[two]!.Seconds / results[one]!.Seconds:0.00}");
        }
    }

    /// <summary>The library in this process, which is how most programs will run it.</summary>
    public void RunUnderJit()
    {
        Heading(
            "The library under the JIT after warm-up, one thread, in ms", "family", "Penstock", "best peer", "ratio");
        List<double> ratios = [];
        foreach (var (family, nodes) in Families)
        {
            string file = bench.Generate(family, nodes);
            var network = Workbench.Load(file).Network;
            double warmUp = 0;
            while (warmUp < 1)
                warmUp += Seconds(() => MinCostFlow.Solve(network));
            double ours =
                Median(Enumerable.Range(0, bench.Runs).Select(_ => Seconds(() => MinCostFlow.Solve(network))));
            double peer = bestPeerOf.TryGetValue(family, out double known)
                ? known
                : BestPeer(bench.Race(file, [], bench.MinCostPeers));
            ratios.Add(ours / peer);
            Row(family, Milliseconds(ours), Milliseconds(peer), $"{ratios[^1]:0.00}");
        }

        Note($"Geometric mean: {GeometricMean(ratios):0.00}.");
    }

    public static double BestPeer(Dictionary<Solver, Result?> results) =>
        results.Where(entry => entry.Key.IsPeer).Min(entry => entry.Value?.Seconds)
            ?? throw new InvalidOperationException("Every peer ran past the cap. Raise --cap.");

    public static string Cell(Result? run) => run is null ? "–" : Milliseconds(run.Seconds);

    private static void Append(FlowNetwork part, FlowNetwork whole)
    {
        int first = whole.NodeCount;
        for (int node = 0; node < part.NodeCount; node++)
            whole.AddNode(part.Supply(node));
        for (int arc = 0; arc < part.ArcCount; arc++)
            whole.AddArc(first + part.Tail(arc), first + part.Head(arc), part.Cost(arc), part.Capacity(arc));
    }

    private void RunMinCost(string title, IEnumerable<(string Name, string File)> instances)
    {
        Solver one = bench.Penstock("auto");
        Solver simplex = bench.Penstock("simplex");
        var peers = bench.MinCostPeers;
        Solver[] engines = [bench.Penstock("cost-scaling"), bench.Penstock("primal-dual")];
        Solver[] columns = [one, simplex, .. engines, .. peers];
        Heading(
            $"{title}, in ms",
            [
                "instance",
                "auto ran",
                .. columns.Select(solver => solver.Name),
                "auto ÷ best peer",
                "MB, ours / LEMON simplex",
            ]);

        Dictionary<string, List<double>> ratios = [];
        void Record(string name, double ratio) =>
            (ratios.TryGetValue(name, out var list) ? list : ratios[name] = []).Add(ratio);
        foreach (var (name, file) in instances)
        {
            var results = bench.Race(file, [one, simplex, peers[0]], [.. engines, .. peers[1..]]);
            Result auto = results[one]!, lemon = results[peers[0]]!;
            double best = bestPeerOf[name] = BestPeer(results);
            Ratios.Add((name, auto.Seconds / best));
            Record("auto ÷ best peer", Ratios[^1].Ratio);
            Record(
                "auto ÷ our best engine",
                auto.Seconds / engines.Append(simplex).Min(engine => results[engine]?.Seconds ?? double.MaxValue));
            Record("auto ÷ LEMON simplex", auto.Seconds / lemon.Seconds);
            Record("simplex ÷ LEMON simplex", results[simplex]!.Seconds / lemon.Seconds);
            Record("LEMON's reading ÷ ours", lemon.ReadSeconds / auto.ReadSeconds);
            Row(
            [
                name,
                $"{auto.Answer.GetProperty("engine")}",
                .. columns.Select(solver => Cell(results[solver])),
                $"{Ratios[^1].Ratio:0.00}",
                $"{auto.PeakBytes >> 20} / {lemon.PeakBytes >> 20}",
            ]);
        }

        Console.WriteLine();
        Columns("ratio", "geometric mean", "least", "greatest");
        foreach (var (name, values) in ratios)
            Row(name, $"{GeometricMean(values):0.00}", $"{values.Min():0.00}", $"{values.Max():0.00}");
    }
}

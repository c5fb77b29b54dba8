using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using Penstock.Formats;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Benchmarks;

/// <summary>One run of a solver. The objective is text, so that any length compares exactly.</summary>
internal sealed record Result(string Objective, double Seconds, double ReadSeconds, long PeakBytes, JsonElement Answer)
{
    public long Count(string statistic) => Answer.GetProperty("stats").GetProperty(statistic).GetInt64();
}

/// <summary>A program to time, and how to give it a file.</summary>
internal sealed record Solver(string Name, bool IsPeer, Func<string, string[]> Command);

/// <summary>Builds the programs, makes the input files, and runs each solver in a process of its own.</summary>
internal sealed class Workbench
{
    private readonly string root = AppContext.BaseDirectory;
    private readonly string program;
    private readonly string lemon;

    public Workbench(string? folder, int runs, double cap)
    {
        Folder = folder;
        Runs = runs;
        Cap = cap;
        while (!File.Exists(Path.Join(root, "Penstock.slnx")))
        {
            root = Path.GetDirectoryName(root)
                ?? throw new InvalidOperationException("Run the benchmark from a clone of Penstock.");
        }

        if (!File.Exists("/usr/include/lemon/network_simplex.h") || !File.Exists("/usr/bin/time")
            || !File.Exists("/usr/bin/g++"))
        {
            throw new InvalidOperationException(
                "The benchmark needs Linux with LEMON, g++ and GNU time. On Debian: "
                + "apt-get install liblemon-dev g++ time zlib1g-dev");
        }

        Scratch = Directory.CreateDirectory(Path.Join(root, "artifacts", "benchmark")).FullName;
        program = Path.Join(Scratch, "penstock");
        Execute(["dotnet", "publish", Path.Join(root, "src", "Penstock.Cli"), "-c", "Release", "-o", Scratch]);
        lemon = Compile("lemon", "-llemon");
    }

    public string Root => root;

    public string? Folder { get; }

    public int Runs { get; }

    public double Cap { get; }

    public string Scratch { get; }

    /// <summary>The interpreter that has the peers.</summary>
    public static string Python { get; } = Environment.GetEnvironmentVariable("PENSTOCK_PYTHON") ?? "/usr/bin/python3";

    public static Solver OrTools { get; } =
        new("OR-Tools", IsPeer: true, file => [Environment.ProcessPath ?? "", OrToolsPeer.Command, file]);

    public Solver[] MinCostPeers => [Lemon("simplex"), Lemon("cost-scaling"), OrTools, Lemon("capacity-scaling")];

    public static Problem Load(string path) => ProblemReader.Read(path);

    public Solver Lemon(string algorithm) => new($"LEMON {algorithm}", IsPeer: true, file => [lemon, algorithm, file]);

    public Solver BoykovKolmogorov()
    {
        const string Headers = "/usr/include/maxflow-3.0";
        if (!Directory.Exists(Headers))
            throw new InvalidOperationException("This suite needs a peer. On Debian: apt-get install libmaxflow-dev");
        string peer = Compile("boykov-kolmogorov", $"-I{Headers}");
        return new("Boykov–Kolmogorov", IsPeer: true, file => [peer, file]);
    }

    public Solver Penstock(string engine, int threads = 1, params string[] more) => new(
        threads == 1 ? engine : $"{engine} ×{threads}",
        IsPeer: false,
        file => [program, "solve", file, "--engine", engine, "--threads", $"{threads}", "--format", "json", .. more]);

    /// <summary>The transport between two files, whose names are a stem and then -1.csv or -2.csv.</summary>
    public Solver Transport(int threads, params string[] terms) => new(
        "Penstock",
        IsPeer: false,
        stem =>
        [
            program, "transport", $"{stem}-1.csv", $"{stem}-2.csv", "--threads", $"{threads}", "--format", "json",
            .. terms,
        ]);

    public Solver Pot(params string[] terms)
    {
        if (Execute([Python, "-c", "import ot"], mayFail: true).ExitCode != 0)
            throw new InvalidOperationException("This suite needs POT. Set PENSTOCK_PYTHON to a Python that has it.");
        string script = Path.Join(root, "benchmarks", "pot.py");
        return new(
            "POT", IsPeer: true, stem => [Python, script, $"{stem}-1.csv", $"{stem}-2.csv", .. terms]);
    }

    /// <summary>Clarabel or OSQP, on a table of arcs with curved costs.</summary>
    public Solver CurvePeer(string name)
    {
        string module = name.ToLowerInvariant(), script = Path.Join(root, "benchmarks", "curve_peers.py");
        return Execute([Python, "-c", $"import {module}, scipy"], mayFail: true).ExitCode == 0
            ? new(name, IsPeer: true, file => [Python, script, module, file])
            : throw new InvalidOperationException(
                $"This suite needs {name}. Set PENSTOCK_PYTHON to a Python that has it.");
    }

    public string RunPenstock(params string[] arguments) => Execute([program, .. arguments]).Output;

    public string Generate(string family, int nodes)
    {
        string path = Path.Join(Scratch, $"{family}-{nodes}.dimacs");
        RunPenstock("generate", family, "--nodes", $"{nodes}", "-o", path);
        return path;
    }

    public string Write(string name, FlowNetwork network)
    {
        string path = Path.Join(Scratch, $"{name}.min");
        using var output = File.Create(path);
        DimacsWriter.WriteProblem(output, new Problem(network), name);
        return path;
    }

    /// <summary>
    /// An unpacked copy, since LEMON reads no gzip. Null if the folder has no file whose name starts so.
    /// </summary>
    public string? Find(string name) =>
        Folder is not null && Directory.GetFiles(Folder, $"{name}.*") is [var path, ..] ? Unpack(path) : null;

    public string Unpack(string path)
    {
        if (!path.EndsWith(".gz", StringComparison.Ordinal))
            return path;
        string plain = Path.Join(Scratch, Path.GetFileNameWithoutExtension(path));
        using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var output = File.Create(plain);
        packed.CopyTo(output);
        return plain;
    }

    /// <summary>Null if it ran past the cap, which counts its reading too.</summary>
    public Result? Time(Solver solver, string file, double cap)
    {
        string memory = Path.Join(Scratch, "memory.txt");
        var (exitCode, output) = Execute(
            ["timeout", $"{cap:0.00}", "/usr/bin/time", "-q", "-f", "%M", "-o", memory, .. solver.Command(file)],
            mayFail: true);
        if (exitCode == 124)
            return null;

        var answer = output.StartsWith('{')
            ? JsonElement.Parse(output)
            : throw new InvalidOperationException($"{solver.Name} failed on {file}.");
        var stats = answer.GetProperty("stats");
        return new Result(
            answer.GetProperty("status").GetString() == "optimal"
                ? answer.GetProperty("objective").GetRawText()
                : $"{answer.GetProperty("status")}",
            stats.GetProperty("solveSeconds").GetDouble(),
            stats.GetProperty("readSeconds").GetDouble(),
            1024 * long.Parse(File.ReadAllText(memory), System.Globalization.CultureInfo.InvariantCulture),
            answer);
    }

    /// <summary>
    /// The median run of each solver, taken in turns so that noise falls on all alike. A solver that is not required is
    /// cut off, and not run again, once it is far behind the best of its side.
    /// </summary>
    public Dictionary<Solver, Result?> Race(
        string file, Solver[] required, Solver[] others, int? runs = null, double? cap = null)
    {
        var results = required.Concat(others).ToDictionary(solver => solver, _ => new List<Result>());
        double BestOf(bool peers) => results.Where(entry => entry.Key.IsPeer == peers)
            .SelectMany(entry => entry.Value)
            .Select(run => run.Seconds)
            .Append(1e9)
            .Min();
        double allowance = 0.6 + (new FileInfo(file).Length / 4e7);
        for (int round = 0; round < (runs ?? (BestOf(peers: false) < 0.1 ? (2 * Runs) + 1 : Runs)); round++)
        {
            foreach (var (solver, done) in results)
            {
                bool isBehind = round > 0
                    && (done.Count == 0
                        || (round > 1 && !required.Contains(solver)
                            && done.Min(run => run.Seconds) > 1.5 * BestOf(solver.IsPeer)));
                double limit = required.Contains(solver)
                    ? 3600
                    : allowance + Math.Min(cap ?? Cap, 1.5 * BestOf(solver.IsPeer));
                if (!isBehind && Time(solver, file, limit) is { } run)
                    done.Add(run);
            }
        }

        if (results.Values.SelectMany(done => done)
            .Select(run => run.Objective)
            .Distinct()
            .ToArray() is { Length: > 1 } objectives)
        {
            throw new InvalidOperationException($"The objectives for {file} differ: {string.Join(", ", objectives)}.");
        }

        return results.ToDictionary(entry => entry.Key, entry => entry.Value.Count == 0 ? null
            : entry.Value.OrderBy(run => run.Seconds).ElementAt((entry.Value.Count - 1) / 2) with
            {
                ReadSeconds = Figures.Median(entry.Value.Select(run => run.ReadSeconds)),
            });
    }

    private string Compile(string name, string flag)
    {
        string source = Path.Join(root, "benchmarks", $"{name}.cpp"), built = Path.Join(Scratch, name);
        if (File.GetLastWriteTimeUtc(built) < File.GetLastWriteTimeUtc(source))
            Execute(["g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-w", source, flag, "-o", built]);
        return built;
    }

    // Penstock asks for huge pages and commits 32 MB ahead, so the peers' allocator is told to do both as well.
    public static (int ExitCode, string Output) Execute(string[] command, bool mayFail = false)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = mayFail,
        };
        start.Environment["GLIBC_TUNABLES"] =
            "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=33554432:glibc.malloc.mmap_threshold=33554432";
        using var process = Process.Start(start) ?? throw new InvalidOperationException($"{command[0]} did not start.");
        var error = mayFail ? process.StandardError.ReadToEndAsync() : Task.FromResult("");
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        error.Wait();
        return process.ExitCode == 0 || mayFail
            ? (process.ExitCode, output)
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed:\n{output}");
    }
}

using System.IO.Compression;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Models.Files;
using Penstock.Formats.Models.Networks;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;

namespace Penstock.Formats;

/// <summary>
/// Writes a network in a format that is named, or that a file's name asks for. A format that would change the problem
/// is refused before anything is written.
/// </summary>
internal static class ProblemWriter
{
    public const string Extensions = ".min, .max, .asn, .csv, .xlsx, .json, .graphml, .lp, .mps or .dot";

    /// <summary>Writes files, and replaces earlier ones only when all are whole.</summary>
    public static void Save(Problem problem, string path)
    {
        List<OutputFile> files = [];
        try
        {
            Write(problem, path, nodesPath: null, name =>
            {
                files.Add(new OutputFile(name));
                return files.Count > 1 && files[^1].WouldReplace(path)
                    ? throw new InputException($"{name}: this is the same file as {path}; choose a new name")
                    : files[^1];
            });
            OutputFile.Commit(files);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Writes each file through a function that opens it by name. CSV takes two.</summary>
    public static void Write(Problem problem, string path, string? nodesPath, Func<string, Stream> open)
    {
        string extension = Path.GetExtension(IsGzipped(path) ? path[..^3] : path).ToUpperInvariant();
        var format = path == "-" ? NetworkFormat.Dimacs : FormatOf(extension)
            ?? throw new InputException($"{path}: the name must end in {Extensions}");
        var shape = extension switch
        {
            ".MIN" => ArcShape.MinCost,
            ".MAX" => ArcShape.MaxFlow,
            ".ASN" => ArcShape.Assignment,
            _ => FormatLimits.BestShape(problem),
        };
        problem = problem.WithAllDigits();
        if (FormatLimits.Fault(problem, format, shape) is { } fault)
            throw new InputException($"{path}: {fault}");

        nodesPath ??= ProblemReader.CompanionOf(path);
        var output = open(path);
        var nodes = format == NetworkFormat.Csv ? open(nodesPath) : Stream.Null;
        using var packed = Compressor(path, output);
        using var packedNodes = Compressor(nodesPath, nodes);
        Write(problem, format, shape, packed ?? output, packedNodes ?? nodes);
    }

    /// <summary>Writes to streams, which stay open. CSV takes two, and the other formats one.</summary>
    public static void Write(Problem problem, NetworkFormat format, Stream output, Stream? nodesOutput = null)
    {
        ArgumentNullException.ThrowIfNull(output);
        if (!Enum.IsDefined(format))
            throw new ArgumentOutOfRangeException(nameof(format));
        if (format == NetworkFormat.Csv && (nodesOutput is null || nodesOutput == output))
            throw new ArgumentException("CSV needs a second stream, for the table of nodes.", nameof(nodesOutput));
        if (format != NetworkFormat.Csv && nodesOutput is not null)
            throw new ArgumentException("Only CSV puts its nodes in a second stream.", nameof(nodesOutput));

        var shape = FormatLimits.BestShape(problem);
        problem = problem.WithAllDigits();
        if (FormatLimits.Fault(problem, format, shape) is { } fault)
            throw new InputException($"{format}: {fault}");
        Write(problem, format, shape, output, nodesOutput ?? Stream.Null);
    }

    private static void Write(Problem problem, NetworkFormat format, ArcShape shape, Stream output, Stream nodes)
    {
        switch (format)
        {
            case NetworkFormat.Csv:
                CsvWriter.Write(output, problem, TableRows.Arcs(problem));
                CsvWriter.Write(nodes, problem, TableRows.Nodes(problem));
                break;
            case NetworkFormat.Xlsx:
                WorkbookWriter.Write(output, ("arcs", TableRows.Arcs(problem)), ("nodes", TableRows.Nodes(problem)));
                break;
            case NetworkFormat.Json:
                JsonNetworkWriter.Write(output, problem);
                break;
            case NetworkFormat.GraphML:
                GraphMLWriter.Write(output, problem);
                break;
            case NetworkFormat.Dot:
                DotWriter.Write(output, problem);
                break;
            case NetworkFormat.Lp or NetworkFormat.Mps:
                ModelWriter.Write(output, LinearForm.Of(problem, $"{format}".ToUpperInvariant()), format);
                break;
            default:
                DimacsWriter.WriteProblem(output, problem, "written by penstock", shape);
                break;
        }
    }

    private static NetworkFormat? FormatOf(string extension) => extension switch
    {
        ".MIN" or ".MAX" or ".ASN" or ".DIMACS" => NetworkFormat.Dimacs,
        ".CSV" => NetworkFormat.Csv,
        ".XLSX" => NetworkFormat.Xlsx,
        ".JSON" => NetworkFormat.Json,
        ".GRAPHML" => NetworkFormat.GraphML,
        ".DOT" or ".GV" => NetworkFormat.Dot,
        ".LP" => NetworkFormat.Lp,
        ".MPS" => NetworkFormat.Mps,
        _ => null,
    };

    private static bool IsGzipped(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static GZipStream? Compressor(string path, Stream file) =>
        IsGzipped(path) ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
}

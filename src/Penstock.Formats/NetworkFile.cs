using System.Diagnostics.CodeAnalysis;
using Penstock.Formats.Problems;

namespace Penstock.Formats;

/// <summary>
/// A network read from a file in any format that Penstock knows, with its node names and decimal places.
/// </summary>
/// <example>
/// <code>
/// var file = NetworkFile.Read("routes.csv", "places.csv");
/// Console.WriteLine(file.Explain(file.Solve()));
/// </code>
/// </example>
public sealed partial class NetworkFile
{
    private readonly Problem problem;

    private NetworkFile(Reading reading)
    {
        problem = ProblemReader.Read(reading);
        problem.Scaled.Lend();
        Description = string.Join('\n', reading.Recognised);
        string[] doubts = [.. reading.Warnings, .. problem.Notation.Notes.Select(note => $"{reading.File}: {note}")];
        Warnings = doubts.Length > 0 || reading.HasInferred ? [.. doubts, .. reading.Recognised] : [];
    }

    /// <summary>
    /// What was recognised: a line for each table, with its layout, its size and which column took which role. It is
    /// empty for DIMACS, which has only one reading.
    /// </summary>
    public string Description { get; }

    /// <summary>
    /// Whatever was unused or doubtful in the file, and then the lines of <see cref="Description"/>. It is empty only
    /// if all of the file was used, and its usual headings left nothing to be worked out.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Reads a file, whose format is told from its content. A table of arcs may have its nodes in a second one.
    /// </summary>
    /// <exception cref="InputException">A file is missing or is not a valid network.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "A string as the first argument always prefers this one.")]
    public static NetworkFile Read(string path, string? nodesPath = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(new InputFile(path), new ReadOptions { Nodes = nodesPath is null ? [] : [nodesPath] });
    }

    /// <summary>Reads a network from a stream, which is left open. No file is opened.</summary>
    /// <exception cref="InputException">The stream does not hold a valid network.</exception>
    public static NetworkFile Read(Stream input) => Read(new InputFile(input, "input"), new ReadOptions());

    /// <summary>Reads a network from a path or a stream, with the choices that the command line has.</summary>
    /// <exception cref="InputException">
    /// A file is missing or is not a valid network, or an option does not fit it.
    /// </exception>
    /// <exception cref="ArgumentException">An option has a value that fits no file.</exception>
    /// <example>
    /// <code>
    /// var file = NetworkFile.Read(upload, new ReadOptions { Source = "Reservoir", Sink = "Town" });
    /// </code>
    /// </example>
    public static NetworkFile Read(InputFile input, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(input);
        return ReadAll([input], options);
    }

    /// <summary>Reads several lists or matrices as one network, joined by their nodes' names.</summary>
    /// <exception cref="InputException">
    /// A file is missing or is not a valid network, or an option does not fit it.
    /// </exception>
    /// <exception cref="ArgumentException">There is no input, or an option has a value that fits no file.</exception>
    /// <example>
    /// <code>
    /// var file = NetworkFile.ReadAll(["inbound.csv", "outbound.csv"], new ReadOptions { Nodes = ["sites.csv"] });
    /// </code>
    /// </example>
    public static NetworkFile ReadAll(IReadOnlyList<InputFile> inputs, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(options);
        if (inputs.Count == 0 || inputs.Contains(null))
            throw new ArgumentException("There must be an input, and none may be null.", nameof(inputs));
        options.Validate();
        return new NetworkFile(new Reading([.. inputs], options));
    }

    /// <summary>
    /// Writes the network in the format that the name's extension asks for. CSV puts the nodes in NAME.nodes.csv.
    /// Files are written under temporary names and then renamed, so a failure leaves earlier ones whole.
    /// </summary>
    /// <exception cref="InputException">The extension is unknown, or its format cannot hold this problem.</exception>
    /// <exception cref="IOException">A file could not be written.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        ProblemWriter.Save(Current, path);
    }

    /// <summary>Writes the network to a stream, which is left open. A refusal writes nothing.</summary>
    /// <param name="output">Where the network goes, or for CSV its arcs.</param>
    /// <param name="format">The format to write.</param>
    /// <param name="nodesOutput">Where the table of nodes goes. CSV needs it, and no other format takes it.</param>
    /// <exception cref="InputException">The format cannot hold this problem.</exception>
    /// <exception cref="ArgumentException">CSV has no second stream, or another format has one.</exception>
    /// <example>
    /// <code>
    /// using var json = new MemoryStream();
    /// NetworkFile.Read("network.min").Save(json, NetworkFormat.Json);
    /// </code>
    /// </example>
    public void Save(Stream output, NetworkFormat format, Stream? nodesOutput = null) =>
        ProblemWriter.Write(Current, format, output, nodesOutput);
}

using System.Globalization;
using System.Text;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Dimacs;

/// <summary>Tells a DIMACS file from a table, and reads it as the options restate it.</summary>
internal static class DimacsFile
{
    private const int BytesReadOfLine = 200;
    private const int NearlyFullHead = 60_000;

    /// <summary>Whether a file has a problem line, or starts as only a DIMACS file without one would.</summary>
    public static bool IsOne(ReadOnlySpan<byte> head, string name)
    {
        bool hasComment = false;
        for (var rest = head; !rest.IsEmpty;)
        {
            int length = rest.IndexOfAny("\r\n"u8) is >= 0 and int end ? end : rest.Length;
            string line = Encoding.UTF8.GetString(rest[..Math.Min(length, BytesReadOfLine)]);
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            rest = rest[Math.Min(rest.Length, length + 1)..];
            if (words is [] or [['#', ..], ..] or [['c' or 'C', ..], ..])
            {
                hasComment |= words is ["c" or "C", ..];
                continue;
            }

            bool isArc = words is ["a", [>= '0' and <= '9', ..], [>= '0' and <= '9', ..], _, _, _];
            return IsProblemLine(words) || isArc || HasItsExtension(name);
        }

        // Comments alone fill the head, or are all that there is.
        return (hasComment && head.Length > NearlyFullHead) || HasItsExtension(name);
    }

    public static Problem Read(Stream input, Reading reading)
    {
        var (options, name) = (reading.Options, reading.File.Name);
        string? stray = options switch
        {
            { Nodes.Count: > 0 } => "--nodes",
            { Supply: not null } => "--supply",
            { Demand: not null } => "--demand",
            _ => null,
        };
        if (stray is not null)
            throw new InputException($"{name}: a DIMACS file has its own nodes, so it takes no {stray}");
        if (options.Columns.Count > 0 || options.AllSheets.Any() || options.Layout is not null)
        {
            throw new InputException(
                $"{name}: a DIMACS file is no table, so it takes no --column, --sheet or --layout");
        }

        if (options.Capacity is not null || options.Forbidden is not null)
            throw new InputException($"{name}: DIMACS states its arcs, so it takes no --capacity or --forbidden");

        var problem = DimacsReader.Read(input, name, reading.Warn, threads: reading.Threads);
        var network = problem.Network;
        if (reading.HasTerminals)
            problem = WithTerminals(problem, reading);
        else if (problem is { Terminals: null, IsAssignment: false })
            WarnOfNoAmounts(problem, reading);
        if (problem.Terminals is null || options.Balance is null)
            reading.Prepare(problem.Scaled, network.Balance);
        for (int arc = 0; options.Undirected && arc < network.ArcCount; arc++)
            network.MakeTwoWay(arc);
        return problem;
    }

    private static bool IsProblemLine(string[] words)
    {
        if (words is not ["p" or "P", var kind, [(>= '0' and <= '9') or '-', ..], ..] || !kind.All(char.IsAsciiLetter))
            return false;
        bool hasBothCounts = words.Length > 3;
        return kind.ToUpperInvariant() is "MIN" or "MAX" or "ASN" || (hasBothCounts && kind.Length > 1);
    }

    private static bool HasItsExtension(string name)
    {
        string unzipped = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        return Path.GetExtension(unzipped).ToUpperInvariant() is ".MIN" or ".MAX" or ".ASN" or ".DIMACS";
    }

    private static Problem WithTerminals(Problem problem, Reading reading)
    {
        var network = problem.Network;
        int first = NumbersFromZero.FirstOf(problem.Notation.Names);
        reading.Source ??= (problem.Terminals?.Source + first)?.ToString(CultureInfo.InvariantCulture);
        reading.Sink ??= (problem.Terminals?.Sink + first)?.ToString(CultureInfo.InvariantCulture);
        if (network.Supplies.ContainsAnyExcept(0))
        {
            reading.Warn($"{reading.File}: its supplies are not used, since a flow from a source to a sink has no "
                + "other amounts");
        }

        for (int node = 0; node < network.NodeCount; node++)
            network.SetExactSupply(node, 0);

        int Find(string id)
        {
            bool isNumber = int.TryParse(id, CultureInfo.InvariantCulture, out int node);
            return isNumber && node >= first && node - first < network.NodeCount ? node - first : -1;
        }

        return Terminals.Pose(problem.Scaled, Terminals.Find(reading, Find, names: null));
    }

    /// <summary>A circulation has no amounts either, but something in it makes flow worth sending.</summary>
    private static void WarnOfNoAmounts(Problem problem, Reading reading)
    {
        var network = problem.Network;
        if (network.ArcCount == 0 || reading.Maximizes || network.Supplies.ContainsAnyExcept(0))
            return;
        if (!network.Lowers.ContainsAnyExcept(0) && !network.Costs.ContainsAnyInRange(long.MinValue, -1))
        {
            reading.Warn($"{reading.File}: no node has a supply or a demand, so nothing needs to flow; for a maximum "
                + "flow, pass --source and --sink");
        }
    }
}

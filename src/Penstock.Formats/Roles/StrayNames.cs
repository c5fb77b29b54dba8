using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Roles;

/// <summary>Warns of names that look like slips: nodes that no arc uses, and pairs that look like one node.</summary>
internal static class StrayNames
{
    private const int MostWarnings = 10;

    public static void ReportUnused(FlowNetwork network, NodeNames names, List<NodeReader> tables, Reading reading)
    {
        var isUsed = new bool[network.NodeCount];
        for (int arc = 0; arc < network.ArcCount && tables.Count > 0; arc++)
            isUsed[network.Tails[arc]] = isUsed[network.Heads[arc]] = true;

        bool IsListedInVain(int node) => !isUsed[node] && tables.Exists(table => table.RowOf(node) > 0);
        int[] unused = [.. Enumerable.Range(0, tables.Count > 0 ? isUsed.Length : 0).Where(IsListedInVain)];
        foreach (int node in unused.Take(MostWarnings))
        {
            // A misspelt name is usually the twin of one that only the arcs have, so those come first.
            string? nearest = names.Nearest(
                names[node], Enumerable.Range(0, isUsed.Length).Reverse().Where(other => isUsed[other]));
            var table = tables.First(table => table.RowOf(node) > 0);
            reading.Warn($"{table.Table.Describe(table.RowOf(node), Columns.None)}: "
                + $"no arc uses {CellText.Quote(names[node])}"
                + (nearest is null ? "" : $"; the nearest name among the arcs is '{nearest}'"));
        }

        if (unused.Length > MostWarnings)
            reading.Warn($"{tables[0].Table.Name}: no arc uses {unused.Length - MostWarnings} more of its nodes");
    }

    public static void ReportTwins(NodeNames names, string file, Reading reading)
    {
        HashSet<string> folded = new(StringComparer.OrdinalIgnoreCase);
        foreach (string name in names.Worded().Where(name => !folded.Add(name)).Take(MostWarnings))
        {
            folded.TryGetValue(name, out string? twin);
            reading.Warn(
                $"{file}: {CellText.Quote(twin)} and {CellText.Quote(name)} differ only in letter case, "
                + "and are two nodes");
        }

        var twins = from name in names.Padded()
                    let plain = name.Split('.')[0].TrimStart('0') is { Length: > 0 } digits ? digits : "0"
                    where names.Find(plain) >= 0
                    select (name, plain);
        foreach (var (name, plain) in twins.Take(MostWarnings))
            reading.Warn($"{file}: '{plain}' and {CellText.Quote(name)} are the same number, but are two nodes");
    }
}

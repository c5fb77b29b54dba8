using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Roles;

/// <summary>Names every column that has no role, with the option that would give it one.</summary>
internal static class UnusedColumns
{
    public static void Report(Columns columns, ColumnRole[] roles, Reading reading)
    {
        var table = columns.Table;
        string noun = table.Cells.Keys.Count > 0 ? "key" : "column";
        List<string> plain = [];
        foreach (int column in columns.Free)
        {
            var heading = table.Headings[column];
            if (heading.Text.Length == 0 && !table.Sample(column).Any() && table.File is null)
                continue;
            string subject = heading.Text.Length == 0 ? table.Label(column) : $"the {noun} {table.Label(column)}";
            if (LackingFeature(heading) is { } feature)
            {
                reading.Warn($"{table.Name}: {subject} is not used. It looks like {feature}, which Penstock does not "
                    + "model, so the answer ignores it");
            }
            else if (LikelyRole(columns, heading, roles) is { } role && CouldHold(table, column, role))
            {
                reading.Warn($"{table.Name}: {subject} is not used{Remedy(columns, column, role, reading)}");
            }
            else
            {
                plain.Add(table.Label(column));
            }
        }

        if (plain.Count > 0)
        {
            reading.Warn($"{table.Name}: not used: {CellText.List(plain)}. "
                + $"To give a {noun} a role, pass --column ROLE=HEADING");
        }

        ReportRareKeys(columns, roles, reading);
    }

    private static string Remedy(Columns columns, int column, ColumnRole role, Reading reading)
    {
        bool isOfAmounts =
            role is ColumnRole.Supply or ColumnRole.Demand or ColumnRole.ShortageCost or ColumnRole.SurplusCost;
        if (isOfAmounts && reading.HasTerminals)
            return ", since a flow from a source to a sink has no other amounts";
        string option = columns.Argument(role, column);
        return columns.Has(role)
            ? $", and {columns.Table.Label(columns[role])} is; correct it if they are one, "
                + $"or to use it instead pass {option}"
            : $"; if it is the {Reading.NameOf(role)}, pass {option}";
    }

    /// <summary>An option that would give a role to a column of words could only fail.</summary>
    private static bool CouldHold(Table table, int column, ColumnRole role) =>
        role is ColumnRole.Directed or ColumnRole.Undirected
        || table.Sample(column).All(text => CellLook.Of(text) == Look.Value);

    private static string? LackingFeature(Heading heading) =>
        Array.Find(Synonyms.Lacking, lacking => heading.Has(lacking.Words)).Feature;

    /// <summary>A role that has no column is likelier than one that has.</summary>
    private static ColumnRole? LikelyRole(Columns columns, Heading heading, ColumnRole[] roles) => roles
        .Where(role => !role.IsPlace() && (heading.Names(role) || heading.Resembles(role)))
        .Where(role => role is not (ColumnRole.ShortageCost or ColumnRole.SurplusCost) || heading.Names(role))
        .Where(role => role is not (ColumnRole.ReverseCost or ColumnRole.ReverseCapacity) || heading.Names(role))
        .Where(role => role is not (ColumnRole.Node or ColumnRole.From or ColumnRole.To))
        .Where(role => role is not (ColumnRole.Coefficient or ColumnRole.Power or ColumnRole.CostSteps))
        .OrderBy(columns.Has)
        .Cast<ColumnRole?>()
        .FirstOrDefault();

    private static void ReportRareKeys(Columns columns, ColumnRole[] roles, Reading reading)
    {
        var grid = columns.Table.Cells;
        int CountOf(ColumnRole role) => grid.CountOfKey(columns[role]);
        foreach (var role in roles.Where(role => grid.Keys.Count > 0 && !role.IsPlace() && columns.Has(role)))
        {
            int count = CountOf(role);
            bool isOneOfTwoSides = role is ColumnRole.Supply or ColumnRole.Demand
                && columns.Has(ColumnRole.Supply) && columns.Has(ColumnRole.Demand)
                && CountOf(ColumnRole.Supply) + CountOf(ColumnRole.Demand) >= grid.RowCount;
            if (count == grid.RowCount || count == 0 || isOneOfTwoSides || CurveColumns.Roles.Contains(role))
                continue;
            string meaning = role switch
            {
                ColumnRole.Capacity or ColumnRole.NodeCapacity => "have no limit",
                ColumnRole.ReverseCost or ColumnRole.ReverseCapacity or ColumnRole.Directed or ColumnRole.Undirected =>
                    "take it as empty",
                ColumnRole.ShortageCost or ColumnRole.SurplusCost => "have no such price",
                _ => "take it as 0",
            };
            string items = roles == ArcColumns.Roles ? "arcs" : "nodes";
            reading.Warn($"{grid.Name}: only {count:N0} of {grid.RowCount:N0} {items} "
                + $"have the key {columns.Table.Label(columns[role])}, and the others {meaning}");
        }
    }
}

using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Roles;

/// <summary>A table of nodes, and what it was given as.</summary>
/// <param name="Table">The table.</param>
/// <param name="Side">Supply or Demand, if it has amounts of only that kind.</param>
/// <param name="IsOverruled">Whether its amounts give way to those that the user named.</param>
internal sealed record NodeTable(Table Table, ColumnRole? Side = null, bool IsOverruled = false);

/// <summary>Gives the columns of a table of nodes their roles. The arcs show which of them is the key.</summary>
internal static class NodeColumns
{
    public static ColumnRole[] Roles { get; } =
        [Node, Supply, Demand, NodeCapacity, NodeCost, ShortageCost, SurplusCost, X, Y, Position];

    /// <summary>Whether some cells head a table of nodes: beside a column of amounts, there is one for names.</summary>
    public static bool AreHeadedBy(IReadOnlyList<Heading> headings)
    {
        bool isWorded = headings.All(heading => CellLook.Of(heading.Text) != Look.Value);
        bool hasAmountsAndMore =
            (headings.Any(NamesAnAmount) || headings.Any(NamesAPrice)) && !headings.All(NamesAnAmount);
        return (HasUsualHeadings(headings) || (isWorded && hasAmountsAndMore)) && !ArcColumns.AreHeadedBy(headings);
    }

    public static bool HasUsualHeadings(IReadOnlyList<Heading> headings) =>
        headings.Any(heading => heading.FitFor(Node) >= Fit.Usual)
        && headings.Any(heading => heading.FitFor(Supply) >= Fit.Usual || heading.FitFor(Demand) >= Fit.Usual);

    public static bool NamesAPrice(Heading heading) => heading.Names(ShortageCost) || heading.Names(SurplusCost);

    /// <summary>The textbook's b is left out, since B is far more often a node's name.</summary>
    public static bool NamesAnAmount(Heading heading) => !heading.IsNumbered && heading.Key != "b"
        && (heading.Names(Supply) || heading.Names(Demand) || heading.Names(NodeCapacity)
            || heading.Has(["demand", "capacity"]) || heading.Key is "imbalance" or "netflow");

    /// <summary>Gives the columns their roles.</summary>
    /// <param name="nodes">The table.</param>
    /// <param name="reading">The options.</param>
    /// <param name="ends">Names that the arcs use, or none if those are not yet known.</param>
    public static Columns Find(NodeTable nodes, Reading reading, HashSet<string> ends)
    {
        var columns = new Columns(nodes.Table, reading);
        bool wantsAmounts = !reading.HasTerminals && !nodes.IsOverruled;
        if (nodes.Table.HasFixedKeys)
            columns.Assign(Node, 0);
        foreach (var side in Synonyms.Sides.Where(side => !wantsAmounts || side != (nodes.Side ?? side)))
            columns.Assign(side, Columns.None);
        foreach (var price in reading.HasTerminals ? [ShortageCost, SurplusCost] : (ColumnRole[])[])
            columns.Assign(price, Columns.None);
        columns.FollowOptions([.. Roles.Where(role => !columns.IsSettled(role))]);
        columns.FollowHeadings(Fit.Loose, ShortageCost, SurplusCost);

        // One column with signs holds both sides, so no other is looked for.
        if (!HasSignedColumn(columns))
        {
            columns.FollowHeadings(Fit.Usual, Supply, Demand);
            FollowLooseAmounts(columns);
        }

        if (nodes.Side is null && !columns.IsSettled(Supply) && !columns.IsSettled(Demand))
            FindAmountsByKind(columns);
        FindKey(columns, ends, nodes.Side is not null);
        if (wantsAmounts && nodes.Side is { } only)
            FindOneSide(columns, reading, only);
        else if (nodes.Side is null)
            columns.FollowHeadings(Fit.Loose, NodeCapacity, NodeCost);
        columns.FollowHeadings(Fit.Loose, X, Y, Position);
        if (columns.Has(X) != columns.Has(Y))
            columns.Release(columns.Has(X) ? X : Y);
        return columns;
    }

    /// <summary>Refuses a network whose only amounts are in a column that does not show its sign.</summary>
    public static void RefuseHiddenSigns(Columns columns)
    {
        var table = columns.Table;
        foreach (int column in columns.Free.Where(table.IsNumeric))
        {
            var heading = table.Headings[column];
            bool isIndex = heading.Text.Length == 0 && columns[Node] > column && table.HeaderRow is not null;
            if (isIndex || (heading.Text.Length > 0 && !heading.HidesItsSign))
                continue;
            throw columns.Refusal(
                $"{table.Label(column)} does not show whether supplies or demands are the positive ones",
                columns.Hint(Supply, column) with { Condition = "If supplies are positive" },
                columns.Hint(Demand, column) with { Condition = "If demands are positive" });
        }
    }

    /// <summary>The side that a node's kind gives its amount, as "supply" and "sink" do.</summary>
    public static ColumnRole? SideOfKind(string kind)
    {
        var words = new Heading(kind);
        if (words.Has(["supply", "supplier", "source"]))
            return Supply;
        return words.Has(["demand", "sink"]) ? Demand : null;
    }

    /// <summary>Amounts with no signs, beside a column that calls each node a supply or a demand.</summary>
    private static void FindAmountsByKind(Columns columns)
    {
        var table = columns.Table;
        int[] amounts = [.. columns.Free.Where(column => table.Headings[column].HidesItsSign).Where(table.IsNumeric)];
        int[] kinds = [.. columns.Free.Where(column => Synonyms.NodeKinds.Contains(table.Headings[column].Key))];
        if (amounts is [int amount] && kinds is [int kind] && !table.Sample(amount).Any(text => text[0] == '-')
            && table.Sample(kind).Distinct().Select(SideOfKind).OfType<ColumnRole>().Distinct().Count() == 2)
        {
            columns.AssignAmounts(amount, kind);
        }
    }

    private static bool HasSignedColumn(Columns columns) =>
        Synonyms.Sides.Any(side => columns.Has(side) && HasBothSigns(columns, side));

    private static bool HasBothSigns(Columns columns, ColumnRole side) =>
        columns.Table.Sample(columns[side]).Where(text => text != "0").DistinctBy(text => text[0] == '-').Count() > 1;

    /// <summary>A longer heading counts only where a side is missing, and then only if it heads numbers.</summary>
    private static void FollowLooseAmounts(Columns columns)
    {
        if (HasSignedColumn(columns))
            return;
        foreach (var side in Synonyms.Sides.Where(side => !columns.IsSettled(side)))
        {
            if (columns.Claims(side).Columns.Where(columns.Table.IsNumeric).ToArray() is [int only])
                columns.Assign(side, only, isInferred: true);
        }
    }

    private static void FindKey(Columns columns, HashSet<string> ends, bool isOneSided)
    {
        var table = columns.Table;
        int[] filled = [.. columns.Free.Where(column => table.Sample(column).Any())];
        bool hasAmounts = columns.Has(Supply) || columns.Has(Demand);
        bool isBare = isOneSided && filled.Length <= (hasAmounts ? 0 : 1);
        if (columns.IsSettled(Node) || isBare)
            return;

        int Matches(int column) => table.Sample(column).Distinct().Count(ends.Contains);
        Fit FitOf(int column) => table.Headings[column].FitFor(Node);
        (Fit, bool, bool) Merit(int column) =>
            (FitOf(column), !table.IsNumeric(column), table.Headings[column].Key != "");
        static bool HasOtherRole(Heading heading) => heading.HidesItsSign || Roles[1..].Any(heading.Names);
        int[] usual = [.. columns.Free.Where(column => FitOf(column) >= Fit.Usual).OrderByDescending(FitOf)];
        int[] others =
        [
            .. filled.Where(column => !HasOtherRole(table.Headings[column]))
                .SkipLast(table.HasHeader || hasAmounts ? 0 : 1)
                .OrderByDescending(Merit),
        ];

        // The heading 'node' decides, unless the arcs use none of its names.
        int[] candidates = usual.Any(column => Matches(column) > 0) || !others.Any(column => Matches(column) > 0)
            ? [.. usual, .. usual.Length > 0 ? [] : others]
            : others;
        if (candidates.Length == 0)
        {
            throw table.Refusal(
                "a table of nodes needs a column of names",
                $"If it has one, name it with {Reading.ColumnArgument(Node, "HEADING")}.");
        }

        bool isDecided = FitOf(candidates[0]) == Fit.Own && Matches(candidates[0]) > 0;
        int key = isDecided ? candidates[0] : candidates.MaxBy(Matches);
        columns.Assign(Node, key, isInferred: !isDecided && usual is not [_]);
    }

    /// <summary>
    /// In a table of supplies the amount may be called capacity, or anything if it is the only number.
    /// </summary>
    private static void FindOneSide(Columns columns, Reading reading, ColumnRole side)
    {
        if (columns.IsSettled(side))
            return;
        var table = columns.Table;
        int[] numeric = [.. columns.Free.Where(table.IsNumeric)];
        int[] named = [.. numeric.Where(column => IsAmountOfOneSide(table.Headings[column]))];
        int[] headed = [.. numeric.Where(column => table.Headings[column].Key.Length > 0)];
        if (Array.Find([named, headed, numeric], claims => claims.Length > 0) is not { } best)
        {
            throw table.Refusal(
                $"there is no column of numbers for the {Reading.NameOf(side)}",
                "The table needs names and amounts, or amounts alone in the order of a matrix.");
        }

        columns.Assign(side, best is [int only] ? only : throw columns.Rivalry(side, best), isInferred: true);
        reading.HasInferred = true;
    }

    private static bool IsAmountOfOneSide(Heading heading) =>
        heading.HidesItsSign || heading.Names(Capacity) || heading.Words.Contains("capacity") || NamesAnAmount(heading);
}

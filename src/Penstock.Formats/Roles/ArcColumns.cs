using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Roles;

/// <summary>
/// Gives the columns of a list of arcs their roles: by the user's options, then by their headings, and last by their
/// content and order, where only one reading makes sense.
/// </summary>
internal static class ArcColumns
{
    public static ColumnRole[] Roles { get; } =
        [From, To, Cost, Capacity, Lower, ReverseCost, ReverseCapacity, Directed, Undirected, .. CurveColumns.Roles];

    /// <summary>
    /// Whether some cells head a list of arcs. A row such as "source, sink, 5" is an arc, and does not.
    /// </summary>
    public static bool AreHeadedBy(IReadOnlyList<Heading> headings)
    {
        bool HasOne(ColumnRole role) => headings.Any(heading => heading.FitFor(role) >= Fit.Usual)
            || headings.Count(heading => heading.Names(role) && !IsInSeries(heading, headings)) is 1 or 2;
        return HasOne(From) && HasOne(To)
            && (headings.Any(NamesANumber) || headings.All(heading => CellLook.Of(heading.Text) != Look.Value));
    }

    public static bool NamesANumber(Heading heading) =>
        heading.Names(Cost) || heading.Names(Capacity) || heading.Has(Synonyms.Profits)
        || heading.FitFor(Quadratic) >= Fit.Usual;

    /// <summary>Gives the columns their roles.</summary>
    /// <param name="table">The list.</param>
    /// <param name="reading">The options.</param>
    /// <param name="nodeTables">The tables of amounts, whose names may show which columns are the ends.</param>
    /// <param name="hasNoCosts">Whether the format has no costs for a max-flow problem.</param>
    public static Columns Find(Table table, Reading reading, IReadOnlyList<Columns> nodeTables, bool hasNoCosts)
    {
        var columns = new Columns(table, reading);
        columns.FollowOptions(Roles);
        var unmet = Roles.Where(role => reading.Options.Columns.ContainsKey(role) && !columns.IsSettled(role));
        if (!reading.HasStages && unmet.ToArray() is [var missing, ..])
        {
            throw table.Refusal(
                $"there is no column {CellText.Quote(reading.Options.Columns[missing])} for {Reading.NameOf(missing)}",
                "Name one by its heading or its letter.");
        }

        FindEnds(columns, reading, nodeTables);
        CurveColumns.Find(columns);
        if (hasNoCosts && reading.HasTerminals && !columns.IsSettled(Cost))
            columns.Assign(Cost, Columns.None);
        if (reading.Maximizes)
            TakeOnly(columns, Cost, heading => heading.Has(Synonyms.Profits) && !heading.Has(Synonyms.Totals));
        columns.FollowHeadings(Fit.Usual, Roles);
        columns.FollowHeadings(Fit.Loose, Roles);
        if (reading.HasTerminals)
            FindCapacity(columns, reading, nodeTables);
        else
            FindCost(columns, reading);

        // A list may repeat the amounts of each arc's ends, in place of a table of nodes.
        if (nodeTables.Count == 0 && !reading.HasTerminals)
            FindAmounts(columns);
        return columns;
    }

    /// <summary>"Destination 1" beside "Destination 2" is a label of a matrix.</summary>
    private static bool IsInSeries(Heading heading, IReadOnlyList<Heading> all) =>
        heading.Words.Length > 1 && !heading.Has(Synonyms.Of(Node).Words)
        && all.Count(other => other.Words.Length > 1 && other.Words[0] == heading.Words[0] && !NamesANumber(other)) > 1
        && (heading.IsNumbered || !all.Any(NamesANumber));

    private static void FindEnds(Columns columns, Reading reading, IReadOnlyList<Columns> nodeTables)
    {
        var table = columns.Table;
        foreach (var (role, column) in ((ColumnRole, int)[])[(From, 0), (To, 1)])
        {
            if (table.HasFixedKeys && !columns.IsSettled(role))
                columns.Assign(role, column);
        }

        // Beside i and j, u is the textbook's upper bound and not the tail.
        if (columns.Claims(To).Fit < Fit.Usual && table.Headings.Any(heading => heading.Key == "j"))
            TakeOnly(columns, From, heading => heading.Key == "i");
        columns.FollowHeadings(Fit.Loose, From, To);
        foreach (var role in (ColumnRole[])[From, To])
        {
            TakeOnly(columns, role, heading => heading.Names(role) && heading.Has(["id", "node", "code"]));
            if (!columns.IsSettled(role) && BestMatch(columns, nodeTables, role) is { } match)
                columns.Assign(role, match, isInferred: true);
        }

        foreach (var role in ((ColumnRole[])[From, To]).Where(role => !columns.Has(role)))
        {
            int[] candidates = [.. columns.Free.Where(column => CouldBeAnEnd(table, column))];
            if (columns.IsSettled(role) || candidates.Length == 0)
            {
                string first = CellText.Letters(table.Left), second = CellText.Letters(table.Left + 1);
                throw columns.Refusal(
                    $"there is no '{Reading.NameOf(role)}' column",
                    new Hint("If the ends come first", reading.Options.With(From, first).With(To, second)));
            }

            columns.Assign(role, candidates[0], isInferred: true);
        }
    }

    private static bool CouldBeAnEnd(Table table, int column)
    {
        var heading = table.Headings[column];
        return table.Sample(column).Any() && !NamesANumber(heading) && !Synonyms.ArcNames.Contains(heading.Key)
            && (heading.Key.Length > 0 || !table.HasHeader);
    }

    /// <summary>The column that has most of the names in the supplies' table, or in the demands'.</summary>
    private static int? BestMatch(Columns columns, IReadOnlyList<Columns> nodeTables, ColumnRole end)
    {
        var (side, other) = end == From ? (Supply, Demand) : (Demand, Supply);
        var amounts = nodeTables.FirstOrDefault(nodes => nodes.Has(Node) && nodes.Has(side) && !nodes.Has(other));
        if (amounts is null || !nodeTables.Any(nodes => nodes.Has(other)))
            return null;

        HashSet<string> names = [.. amounts.Table.Sample(amounts[Node])];
        string key = amounts.Table.Headings[amounts[Node]].Key;
        var table = columns.Table;
        int[] candidates = [.. columns.Free.Where(column => CouldBeAnEnd(table, column))];
        foreach (int column in candidates.Where(column => key.Length > 0 && table.Headings[column].Key == key))
            return column;

        // Numbers turn up in any column by chance, so only words can show that the order is not the usual one.
        int Matches(int column) =>
            table.Sample(column).Distinct().Count(name => names.Contains(name) && CellLook.Of(name) != Look.Value);
        return candidates.Any(column => Matches(column) > 0) ? candidates.MaxBy(Matches) : null;
    }

    private static void FindCost(Columns columns, Reading reading)
    {
        var table = columns.Table;
        if (columns.IsSettled(Cost) || (table.Cells.Keys.Count > 0 && table.ExpectedRows == 0))
            return;
        if (columns.Claims(Cost).Columns is { Length: > 1 } rivals)
            throw columns.Rivalry(Cost, rivals);

        int[] numeric = [.. columns.Free.Where(table.IsNumeric)];
        if (numeric.Where(column => table.Headings[column].Has(Synonyms.Profits)).ToArray() is [int profit, ..])
        {
            throw columns.Refusal(
                "there is no 'cost' column",
                new Hint($"For the greatest total of {table.Label(profit)}", reading.Options with { Maximize = true }),
                columns.Hint(Cost, profit) with { Condition = "For the least" });
        }

        TakeOnly(columns, Cost, heading => heading.Has(Synonyms.Lengths));
        if (!table.HasHeader)
            TakeByOrder(columns, reading, Cost);
        if (columns.Has(Cost) || CurveColumns.AreIn(columns))
            return;

        int[] likely = [.. columns.Free.Where(column => table.Headings[column].Resembles(Cost)), .. numeric];
        throw columns.Refusal(
            "there is no 'cost' column",
            [
                .. likely.Take(1).Select(column => columns.Hint(Cost, column)),
                new Hint("For a maximum flow", WithSomeTerminals(columns, reading.Options)) { IsAside = true },
                new Hint("If every arc is free", reading.Options.With(Cost, Reading.NoColumn)),
            ]);
    }

    private static void FindCapacity(Columns columns, Reading reading, IReadOnlyList<Columns> nodeTables)
    {
        var table = columns.Table;
        bool isLimitedElsewhere =
            reading.Options.Capacity is not null || nodeTables.Any(nodes => nodes.Has(NodeCapacity));
        if (columns.IsSettled(Capacity) || isLimitedElsewhere)
            return;
        if (!table.HasHeader)
        {
            TakeByOrder(columns, reading, Capacity);
            if (!columns.Has(Capacity))
            {
                throw columns.Refusal(
                    "there is no column of capacities",
                    new Hint("If each arc carries one unit", reading.Options with { Capacity = 1 }),
                    new Hint("If the arcs are unlimited", reading.Options.With(Capacity, Reading.NoColumn)));
            }

            return;
        }

        int[] numeric = [.. columns.Free.Where(column => table.IsNumeric(column) && CouldBeAnEnd(table, column))];
        int cost = columns[Cost];
        bool isWeight = cost != Columns.None && !reading.Options.Columns.ContainsKey(Cost)
            && Synonyms.Weights.Contains(table.Headings[cost].Key);
        if (isWeight && numeric.Length == 0)
        {
            columns.Release(Cost);
            columns.Assign(Capacity, cost, isInferred: true);
        }
        else if (numeric is [int only] && cost == Columns.None)
        {
            columns.Assign(Capacity, only, isInferred: true);
        }
        else if (columns.Free.Where(table.IsNumeric).ToArray() is [int value] && cost == Columns.None
            && table.Headings[value].Has(Synonyms.Profits))
        {
            columns.Assign(Capacity, value, isInferred: true);
        }
        else if (numeric.Length > 0)
        {
            throw columns.Refusal("there is no 'capacity' column", columns.Hint(Capacity, numeric[0]));
        }
    }

    /// <summary>
    /// With no header, one number can only be the one that the problem needs. Two come in either order.
    /// </summary>
    private static void TakeByOrder(Columns columns, Reading reading, ColumnRole needed)
    {
        var table = columns.Table;
        int[] numeric = [.. columns.Free.Where(table.IsNumeric)];
        if (numeric is [int only])
            columns.Assign(needed, only, isInferred: true);
        if (numeric.Length < 2)
            return;

        ReadOptions Naming(int cost, int capacity) =>
            reading.Options.With(Cost, table.Reference(cost)).With(Capacity, table.Reference(capacity));
        throw columns.Refusal(
            "nothing shows which number is the cost and which the capacity",
            new Hint("If the capacity comes first", Naming(numeric[^1], numeric[^2])),
            new Hint("If the cost comes first", Naming(numeric[^2], numeric[^1])));
    }

    private static void FindAmounts(Columns columns)
    {
        columns.FollowOptions(Supply, Demand);
        if (columns.Claims(Supply).Columns.Length + (columns.Has(Supply) ? 1 : 0) == 1
            && columns.Claims(Demand).Columns.Length + (columns.Has(Demand) ? 1 : 0) == 1)
        {
            columns.FollowHeadings(Fit.Loose, Supply, Demand);
        }
    }

    private static void TakeOnly(Columns columns, ColumnRole role, Func<Heading, bool> fits)
    {
        int[] fitting = [.. columns.Free.Where(column => fits(columns.Table.Headings[column]))];
        if (!columns.IsSettled(role) && fitting is [int only])
            columns.Assign(role, only, isInferred: true);
    }

    /// <summary>A node that no arc enters and one that none leaves, if there are such.</summary>
    private static ReadOptions WithSomeTerminals(Columns columns, ReadOptions options)
    {
        string[] tails = [.. columns.Table.Sample(columns[From])], heads = [.. columns.Table.Sample(columns[To])];
        return options with
        {
            Source = tails.Except(heads).Concat(tails).FirstOrDefault(),
            Sink = heads.Except(tails).Concat(Enumerable.Reverse(heads)).FirstOrDefault(),
        };
    }
}

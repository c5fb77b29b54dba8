using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Roles;

/// <summary>Which column of a table has which role. A column has at most one.</summary>
internal sealed class Columns(Table table, Reading reading)
{
    public const int None = -1;

    private readonly int[] columnOf = [.. Enum.GetValues<ColumnRole>().Select(_ => None)];
    private readonly HashSet<ColumnRole> settled = [];
    private readonly HashSet<int> taken = [];

    public Table Table => table;

    /// <summary>Whether some role was worked out, and not given by a usual heading or by the user.</summary>
    public bool IsInferred { get; private set; }

    /// <summary>
    /// A column whose words say, row by row, whether the amount in the supply column is a demand instead.
    /// </summary>
    public int? SideColumn { get; private set; }

    public IEnumerable<int> Free => table.Columns.Where(column => !taken.Contains(column));

    public int this[ColumnRole role] => columnOf[(int)role];

    public bool Has(ColumnRole role) => this[role] != None;

    /// <summary>Whether a role has a column, or the user said that it has none.</summary>
    public bool IsSettled(ColumnRole role) => settled.Contains(role);

    public void Assign(ColumnRole role, int column, bool isInferred = false)
    {
        columnOf[(int)role] = column;
        settled.Add(role);
        taken.Add(column);
        IsInferred |= isInferred;
    }

    public void Release(ColumnRole role)
    {
        taken.Remove(this[role]);
        settled.Remove(role);
        columnOf[(int)role] = None;
    }

    public void AssignAmounts(int amounts, int sides)
    {
        Assign(ColumnRole.Supply, amounts, isInferred: true);
        SideColumn = sides;
        taken.Add(sides);
    }

    /// <summary>Gives roles the columns that the user named, where this table has them.</summary>
    public void FollowOptions(params ColumnRole[] roles)
    {
        foreach (var role in roles.Where(reading.Options.Columns.ContainsKey))
        {
            string wanted = reading.Options.Columns[role].Trim();
            int? column = Named(wanted);
            if (column is null && !wanted.Equals(Reading.NoColumn, StringComparison.OrdinalIgnoreCase))
                continue;
            if (column is { } found && taken.Contains(found))
                throw table.Refusal($"--column gives {table.Label(found)} two roles", "Give each column one.");
            Assign(role, column ?? None);
            reading.ColumnsFound.Add(role);
        }
    }

    /// <summary>The free columns whose headings fit a role best, and how well.</summary>
    public (int[] Columns, Fit Fit) Claims(ColumnRole role)
    {
        Fit FitOf(int column) => IsBlue(column) ? Fit.None : table.Headings[column].FitFor(role);
        var fit = Free.Select(FitOf).DefaultIfEmpty().Max();
        return (fit == Fit.None ? [] : [.. Free.Where(column => FitOf(column) == fit)], fit);
    }

    /// <summary>Gives each role the column whose heading fits it best, if only one fits as well as required.</summary>
    /// <exception cref="InputException">
    /// Two columns have usual headings for a role that matters to the answer.
    /// </exception>
    public void FollowHeadings(Fit least, params ColumnRole[] roles)
    {
        foreach (var role in roles.Where(role => !IsSettled(role)))
        {
            var (claims, fit) = Claims(role);
            if (fit >= least && claims is [int only])
                Assign(role, only, isInferred: fit == Fit.Loose);
            else if (fit >= Fit.Usual && !role.IsPlace())
                throw Rivalry(role, claims);
        }
    }

    public InputException Rivalry(ColumnRole role, int[] claims) => Refusal(
        $"both {table.Label(claims[0])} and {table.Label(claims[1])} could be the {Reading.NameOf(role)} column",
        claims.Select(column => Hint(role, column)));

    public InputException Refusal(string cause, params IEnumerable<Hint> hints) =>
        reading.Refusal(table.Fault(cause), hints);

    /// <summary>The hint to give a column a role.</summary>
    public Hint Hint(ColumnRole role, int column) => new(
        $"If {table.Label(column)} is the {Reading.NameOf(role)}", reading.Options.With(role, table.Reference(column)));

    public string Argument(ColumnRole role, int column) => Reading.ColumnArgument(role, table.Reference(column));

    /// <summary>Each role and its column, as in "from = 'Origin', to = 'Target'".</summary>
    public override string ToString() => string.Join(
        ", ",
        Enum.GetValues<ColumnRole>().Where(Has).Select(role => $"{NameOf(role)} = {table.Label(this[role])}"));

    /// <summary>Beside r and g, as Gephi writes them, b is a colour and not the textbook's supply.</summary>
    private bool IsBlue(int column) => table.Headings[column].Key == "b"
        && table.Headings.Any(heading => heading.Key == "r") && table.Headings.Any(heading => heading.Key == "g");

    private string NameOf(ColumnRole role) => role == ColumnRole.Supply && SideColumn is { } sides
        ? $"supply or demand, as {table.Label(sides)} says"
        : Reading.NameOf(role);

    /// <summary>A heading as it is written wins over one that is much like it, and that over a letter.</summary>
    private int? Named(string wanted)
    {
        string key = new Heading(wanted).Key;
        int? First(Func<Heading, bool> matches) =>
            table.Columns.Cast<int?>().FirstOrDefault(column => matches(table.Headings[column.GetValueOrDefault()]));
        int? letter = CellText.ColumnOf(wanted) is { } column && table.Columns.Contains(column) ? column : null;
        bool isLetter = letter is not null && wanted.All(char.IsAsciiLetterUpper);
        return First(heading => heading.Text == wanted && wanted.Length > 0)
            ?? (isLetter ? letter : null)
            ?? First(heading => key.Length > 0 && heading.Key == key)
            ?? letter;
    }
}

using System.Text.RegularExpressions;
using Penstock.Collections;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Roles;

/// <summary>
/// The columns that make an arc's cost convex. Whether it is so is judged with the rest of the problem.
/// </summary>
internal static partial class CurveColumns
{
    public static ColumnRole[] Roles { get; } = [Quadratic, Coefficient, Power, CostSteps];

    public static bool AreIn(Columns columns) => Roles.Any(columns.Has);

    /// <summary>
    /// A power and a coefficient count only together, since either word alone often means something else.
    /// </summary>
    public static void Find(Columns columns)
    {
        bool IsOffered(ColumnRole role) =>
            columns.Has(role) || (!columns.IsSettled(role) && columns.Claims(role).Fit != Fit.None);
        if (!IsOffered(Coefficient) || !IsOffered(Power))
        {
            foreach (var role in ((ColumnRole[])[Coefficient, Power]).Where(role => !columns.IsSettled(role)))
                columns.Assign(role, Columns.None);
        }

        columns.FollowHeadings(Fit.Loose, Roles);
        if (columns.Has(Coefficient) != columns.Has(Power))
        {
            var (given, missing) = columns.Has(Power) ? (Power, Coefficient) : (Coefficient, Power);
            throw new InputException(
                $"{columns.Table.Name}: a {Reading.NameOf(given)} counts only beside a {Reading.NameOf(missing)}; "
                + $"name that column with {Reading.ColumnArgument(missing, "HEADING")}");
        }
    }

    /// <summary>Gives an arc the curve in the current row, if there is one.</summary>
    public static void Read(RowCursor cursor, FlowNetwork network, int arc)
    {
        var numbers = cursor.Numbers;
        bool isOnlyQuadratic = cursor.Cell(Coefficient).IsEmpty && cursor.Cell(CostSteps).IsEmpty;
        if (isOnlyQuadratic && numbers.Parser.TryPlain(cursor.Cell(Quadratic), out var plain) && IsShort(plain))
        {
            network.SetCurve(arc, CostCurve.Quadratic(DecimalPlaces.Value((long)plain.Digits, plain.Places)));
            return;
        }

        NumberCell[] cells = [cursor.NumberIn(Quadratic), cursor.NumberIn(Coefficient), cursor.NumberIn(Power)];
        numbers.Read([.. cells, .. NumbersOfSteps(numbers, cursor.NumberIn(CostSteps))], values =>
        {
            CostCurve?[] offered =
            [
                Real(numbers, values[0]) is not 0 and var quadratic ? CostCurve.Quadratic(quadratic) : null,
                PowerOf(numbers, values[1], values[2]),
                StepsOf(numbers, values[cells.Length..]),
            ];
            if (offered.Count(curve => curve is not null) > 1)
            {
                throw numbers.Error(
                    values[offered[0] is null ? 1 : 0].Cell,
                    "an arc takes only one of a quadratic, a power and steps; to add them up, put two arcs in a row");
            }

            network.SetCurve(arc, Array.Find(offered, curve => curve is not null));
        });
    }

    private static bool IsShort(ExactNumber number) =>
        number.Digits < (long)DecimalPlaces.TooLong && number.Digits > -(long)DecimalPlaces.TooLong;

    private static double Real(TableNumbers numbers, CellValue value)
    {
        var number = numbers.Finite(value, "number");
        double real = number.ToDouble();
        if (Math.Abs(real) >= long.MaxValue || (real == 0 && number != 0))
            throw numbers.Error(value.Cell, $"{CellText.Quote(value.Cell.Text)} is out of range; use other units");
        if (!IsShort(number) && number != real)
            numbers.Remark(value.Cell, "has more digits than a double, and is read as the nearest");
        return real;
    }

    private static CostCurve? PowerOf(TableNumbers numbers, CellValue coefficient, CellValue power) =>
        Real(numbers, coefficient) is not (not 0 and var factor) ? null
        : power.IsEmpty ? throw numbers.Error(power.Cell, "the coefficient needs a power, which must be above 1")
        : CostCurve.Power(factor, Real(numbers, power));

    /// <summary>
    /// Each step's flow and cost, as cells, from "from 100: 7; from 250: 9", or as JSON has it, [[100, 7], [250, 9]].
    /// </summary>
    private static IEnumerable<NumberCell> NumbersOfSteps(TableNumbers numbers, NumberCell cell)
    {
        if (cell.Text is "" or "[]")
            yield break;
        bool isList = cell.Text is ['[', .., ']'];
        foreach (string item in isList ? cell.Text[1..^1].Split("],") : cell.Text.TrimEnd(';').Split(';'))
        {
            var parts = (isList ? ListedStep() : WrittenStep()).Match(item).Groups;
            foreach (string text in (string[])[parts[1].Value.Trim(), parts[2].Value.Trim()])
            {
                yield return text.Any(char.IsAsciiDigit)
                    ? cell with { Text = text, Type = isList ? CellType.Number : CellType.Text }
                    : throw numbers.Error(
                        cell, $"{CellText.Quote(cell.Text)} is no list of steps, such as 'from 100: 7; from 250: 9.5'");
            }
        }
    }

    private static CostCurve? StepsOf(TableNumbers numbers, CellValue[] values)
    {
        var steps = new (ExactNumber From, ExactNumber Cost)[values.Length / 2];
        for (int at = 0; at < steps.Length; at++)
        {
            steps[at] = (numbers.Finite(values[2 * at], "flow"), numbers.Finite(values[(2 * at) + 1], "cost"));
            if (steps[at].From <= (at == 0 ? 0 : steps[at - 1].From))
            {
                throw numbers.Error(
                    values[0].Cell, "steps must start above 0, where the arc's own cost holds, and in rising order");
            }
        }

        return steps.Length > 0 ? CostCurve.Steps(steps) : null;
    }

    [GeneratedRegex(@"\A(?>\s*)(?:[Ff]rom\s)?([^:]*):(.*)\z")]
    private static partial Regex WrittenStep();

    [GeneratedRegex(@"\A(?>\s*)\[([^,]*),((?>[^\]]*))\]?\s*\z")]
    private static partial Regex ListedStep();
}

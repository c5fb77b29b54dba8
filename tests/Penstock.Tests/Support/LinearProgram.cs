using System.Text;
using Penstock.Formats.Cells;
using static System.FormattableString;

namespace Penstock.Tests.Support;

/// <summary>
/// A small linear program, written out by code that shares nothing with Penstock's. Null is no limit.
/// </summary>
internal sealed class LinearProgram
{
    public bool Maximizes { get; init; }

    public decimal Constant { get; init; }

    public bool IsInteger { get; init; }

    public List<(decimal Cost, decimal? Lower, decimal? Upper)> Columns { get; } = [];

    public List<(decimal[] Factors, decimal? Lower, decimal? Upper)> Rows { get; } = [];

    public IEnumerable<byte[]> InEveryFormat() =>
        [Encoding.UTF8.GetBytes(ToLp()), Encoding.UTF8.GetBytes(ToMps()), ToSheet().ToBytes()];

    public string ToLp()
    {
        string Sum(IEnumerable<decimal> factors) =>
            string.Concat(
                factors.Select((factor, column) => Invariant($" {factor:+ 0.########;- 0.########} x{column}")));
        List<string> lines =
        [
            Maximizes ? "Maximize" : "Minimize",
            Invariant($" obj:{Sum(Columns.Select(column => column.Cost))} {Constant:+ 0.##;- 0.##}"),
            "Subject To",
            .. Rows.Select((row, at) => (row.Lower, row.Upper) switch
            {
                (null, _) => Invariant($" r{at}:{Sum(row.Factors)} <= {row.Upper}"),
                (_, null) => Invariant($" r{at}:{Sum(row.Factors)} >= {row.Lower}"),
                _ when row.Lower == row.Upper => Invariant($" r{at}:{Sum(row.Factors)} = {row.Lower}"),
                _ => Invariant($" r{at}: {row.Lower} <={Sum(row.Factors)} <= {row.Upper}"),
            }),
            "Bounds",
            .. Columns.Select((column, at) =>
                Invariant($" {(object?)column.Lower ?? "-inf"} <= x{at} <= {(object?)column.Upper ?? "+inf"}")),
            "General",
            .. Columns.Where(_ => IsInteger).Select((_, at) => $" x{at}"),
            "End",
        ];
        return string.Join('\n', lines);
    }

    public string ToMps()
    {
        List<string> lines =
        [
            "NAME test", "OBJSENSE", Maximizes ? "    MAX" : "    MIN", "ROWS", " N obj",
            .. Rows.Select((row, at) => $" {(row.Lower is null ? 'L' : row.Lower == row.Upper ? 'E' : 'G')} r{at}"),
            "COLUMNS", IsInteger ? " M 'MARKER' 'INTORG'" : "",
            .. Columns.SelectMany((column, at) =>
            Rows.Select((row, index) => Invariant($" x{at} r{index} {row.Factors[at]}"))
                .Prepend(Invariant($" x{at} obj {column.Cost}"))),
            "RHS", Invariant($" rhs obj {-Constant}"),
            .. Rows.Select((row, at) => Invariant($" rhs r{at} {row.Lower ?? row.Upper}")),
            "RANGES",
            .. Rows.Select((row, at) => row.Upper > row.Lower ? Invariant($" rng r{at} {row.Upper - row.Lower}") : ""),
            "BOUNDS",
            .. Columns.SelectMany((column, at) => (string[])
            [
                column.Lower is null ? $" MI b x{at}" : Invariant($" LO b x{at} {column.Lower}"),
                column.Upper is null ? $" PL b x{at}" : Invariant($" UP b x{at} {column.Upper}"),
            ]),
            "ENDATA",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>Row 1 has the variables, row 2 the costs, and column A the sums.</summary>
    public SolverSheet ToSheet()
    {
        string last = CellText.Letters(Columns.Count);
        string Cells(IEnumerable<decimal> numbers) =>
            string.Join('|', numbers.Select(number => Invariant($"{number}")));
        var sheet = new SolverSheet($"B1:{last}1", "A2", Maximizes).Setting("neg", "2");
        void Limit(string cell, decimal? lower, decimal? upper)
        {
            if (lower is not null)
                sheet.Constrain(cell, lower == upper ? "=" : ">=", Invariant($"{lower}"));
            if (upper is not null && lower != upper)
                sheet.Constrain(cell, "<=", Invariant($"{upper}"));
        }

        // The last term keeps the objective a function of the variables when every cost is 0.
        sheet.Put("A2", Invariant(
            $"=SUMPRODUCT(B1:{last}1,B2:{last}2)+{Constant}+B1-B1|{Cells(Columns.Select(column => column.Cost))}"));
        foreach (var (at, (factors, lower, upper)) in Rows.Index())
        {
            sheet.Put($"A{at + 3}", $"=SUMPRODUCT($B$1:${last}$1,B{at + 3}:{last}{at + 3})|{Cells(factors)}");
            Limit($"A{at + 3}", lower, upper);
        }

        foreach (var (at, column) in Columns.Index())
            Limit($"{CellText.Letters(at + 1)}1", column.Lower, column.Upper);
        return IsInteger ? sheet.Constrain($"B1:{last}1", "int") : sheet;
    }

    /// <summary>The objective at a point, or null if that breaks a limit by more than rounding.</summary>
    public double? ValueAt(IReadOnlyList<double> point)
    {
        const double Slack = 1e-7;
        static bool Fits(double value, decimal? lower, decimal? upper) =>
            !(value < (double?)lower - Slack) && !(value > (double?)upper + Slack);
        double Dot(IEnumerable<decimal> factors) => factors.Zip(point, (factor, value) => (double)factor * value).Sum();
        return Columns.Zip(point).All(each => Fits(each.Second, each.First.Lower, each.First.Upper))
            && (!IsInteger || point.All(value => Math.Abs(value - Math.Round(value)) < Slack))
            && Rows.TrueForAll(row => Fits(Dot(row.Factors), row.Lower, row.Upper))
            ? Dot(Columns.Select(column => column.Cost)) + (double)Constant
            : null;
    }
}

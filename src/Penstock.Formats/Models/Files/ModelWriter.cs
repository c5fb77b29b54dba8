using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Files;

/// <summary>Writes a model as LP or as free MPS, with names that any solver takes.</summary>
internal sealed class ModelWriter
{
    private const int LongestName = 200;
    private const int TermsOnALine = 4;

    private readonly LinearModel model;
    private readonly SparseMatrix matrix;
    private readonly NameTable variables = new(), rows = new();
    private readonly TextWriter text;
    private readonly string objective;

    private ModelWriter(LinearModel model, TextWriter text)
    {
        (this.model, this.text, matrix) = (model, text, SparseMatrix.Of(model));
        for (int variable = 0; variable < model.Variables.Count; variable++)
            variables.AddUnique(SafeName(model.VariableNames[variable], "x_"));
        for (int row = 0; row < model.Rows.Count; row++)
            rows.AddUnique(SafeName(model.RowNames[row], "n_"));
        objective = rows[rows.AddUnique(SafeName(model.ObjectiveName is "" ? "cost" : model.ObjectiveName, "n_"))];
    }

    private IEnumerable<int> Columns => Enumerable.Range(0, model.Variables.Count);

    private IEnumerable<int> Rows => Enumerable.Range(0, model.Rows.Count).Where(row => !model.Rows[row].IsFree);

    public static void Write(Stream output, LinearModel model, NetworkFormat format)
    {
        using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        var writer = new ModelWriter(model, text);
        if (format == NetworkFormat.Lp)
            writer.WriteLp();
        else
            writer.WriteMps();
    }

    /// <summary>Letters, digits and underscores, in a word that no reader takes for a number or a keyword.</summary>
    private static string SafeName(string name, string prefix)
    {
        string safe = string.Concat(name.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        string upper = safe.ToUpperInvariant();
        bool isRisky = upper is "" or "E" or [>= '0' and <= '9', ..] or ['E', (>= '0' and <= '9') or 'E', ..]
            or ['I', 'N', 'F', ..] or ['N', 'A', 'N', ..] or "FREE" or "SUBJECT" or "SUCH" or "RHS" or "RANGES"
            or "NAME" or "ROWS" or "COLUMNS";
        return isRisky || LpTokens.SectionOf(upper) is not null || LpReader.IsMaximize(upper) is not null
            ? prefix + safe
            : safe;
    }

    private void WriteLp()
    {
        text.Write($"\\ written by penstock\n{(model.Maximizes ? "Maximize" : "Minimize")}\n {objective}:");
        WriteSum(Columns.Select(column => (column, model.Variables[column].Cost)));
        text.Write(model.Constant == 0 ? "" : $" {Signed(model.Constant)}");
        text.WriteLine("\nSubject To");
        var byRows = matrix.ByRows();
        foreach (int row in Rows)
        {
            // Readers disagree on how a range is written, so it becomes two constraints.
            var bounds = model.Rows[row];
            var terms = byRows[row].ToArray().Select(entry => (entry.Column, matrix.Values[entry.Entry]));
            void WriteRow(string name, string relation, decimal side)
            {
                text.Write($" {name}:");
                WriteSum(byRows[row].IsEmpty ? Columns.Take(1).Select(column => (column, 0m)) : terms);
                text.WriteLine($" {relation} {side.Text()}");
            }

            if (bounds.HasUpper)
                WriteRow(rows[row], bounds.IsPoint ? "=" : "<=", bounds.Upper);
            if (bounds.HasLower && !bounds.IsPoint)
                WriteRow(bounds.HasUpper ? rows[rows.AddUnique($"{rows[row]}_least")] : rows[row], ">=", bounds.Lower);
        }

        text.WriteLine("Bounds");
        foreach (int column in Columns.Where(column => model.Variables[column].Bounds != Interval.AtLeast(0)))
        {
            var bounds = model.Variables[column].Bounds;
            text.WriteLine($" {(bounds.HasLower ? bounds.Lower.Text() : "-inf")} <= {variables[column]} <= "
                + (bounds.HasUpper ? bounds.Upper.Text() : "+inf"));
        }

        if (model.Variables.Exists(variable => variable.IsInteger))
            text.WriteLine("General");
        foreach (int column in Columns.Where(column => model.Variables[column].IsInteger))
            text.WriteLine($" {variables[column]}");
        text.WriteLine("End");
    }

    private static string Signed(decimal value) => $"{(value < 0 ? '-' : '+')} {Math.Abs(value).Text()}";

    private void WriteSum(IEnumerable<(int Column, decimal Factor)> terms)
    {
        foreach (var (count, (column, factor)) in terms.Index())
        {
            text.Write(count > 0 && count % TermsOnALine == 0 ? "\n   " : " ");
            text.Write(factor == 1 ? "+" : factor == -1 ? "-" : Signed(factor));
            text.Write($" {variables[column]}");
        }
    }

    private void WriteMps()
    {
        string[] rowNames = [.. Enumerable.Range(0, model.Rows.Count).Select(row => rows[row])];
        text.WriteLine($"NAME penstock{(model.Maximizes ? "\nOBJSENSE\n    MAX" : "")}\nROWS\n N  {objective}");
        foreach (int row in Rows)
        {
            text.WriteLine(
                $" {(model.Rows[row].IsPoint ? 'E' : model.Rows[row].HasUpper ? 'L' : 'G')}  {rowNames[row]}");
        }

        text.WriteLine("COLUMNS");
        bool isAmongIntegers = false;
        foreach (int column in Columns)
        {
            if (model.Variables[column].IsInteger != isAmongIntegers)
                WriteMarker(isAmongIntegers = !isAmongIntegers);
            string name = variables[column];
            text.WriteLine($"    {name}  {objective}  {model.Variables[column].Cost.Text()}");
            for (int entry = matrix.StartOf(column); entry < matrix.StartOf(column + 1); entry++)
            {
                if (!model.Rows[matrix.Rows[entry]].IsFree)
                    text.WriteLine($"    {name}  {rowNames[matrix.Rows[entry]]}  {matrix.Values[entry].Text()}");
            }
        }

        if (isAmongIntegers)
            WriteMarker(opens: false);
        text.WriteLine("RHS");
        text.Write(model.Constant == 0 ? "" : $"    RHS  {objective}  {(-model.Constant).Text()}\n");
        foreach (int row in Rows)
        {
            decimal side = model.Rows[row].HasUpper ? model.Rows[row].Upper : model.Rows[row].Lower;
            text.Write(side == 0 ? "" : $"    RHS  {rowNames[row]}  {side.Text()}\n");
        }

        text.WriteLine("RANGES");
        foreach (int row in Rows.Where(row => model.Rows[row] is { HasLower: true, HasUpper: true, IsPoint: false }))
            text.WriteLine($"    RNG  {rowNames[row]}  {(model.Rows[row].Upper - model.Rows[row].Lower).Text()}");
        text.WriteLine("BOUNDS");
        foreach (int column in Columns)
            WriteBounds(column);
        text.WriteLine("ENDATA");
    }

    private void WriteMarker(bool opens) => text.WriteLine($"    MARKER  'MARKER'  '{(opens ? "INTORG" : "INTEND")}'");

    /// <summary>
    /// Whatever readers differ on is stated: an integer's upper bound, and the lower one under a negative.
    /// </summary>
    private void WriteBounds(int column)
    {
        var variable = model.Variables[column];
        var bounds = variable.Bounds;
        void Write(string kind, decimal? value) =>
            text.WriteLine($" {kind} BND  {variables[column]}{(value is null ? "" : "  ")}{value?.Text()}");
        if (!bounds.HasLower)
            Write(bounds.HasUpper ? "MI" : "FR", null);
        else if (bounds.Lower != 0 || bounds.Upper < 0)
            Write("LO", bounds.Lower);
        if (bounds.HasUpper)
            Write("UP", bounds.Upper);
        else if (variable.IsInteger && bounds.HasLower)
            Write("PL", null);
    }
}

using Penstock.Formats.Cells;
using Penstock.Formats.Models.Files;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Models.Networks;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;

namespace Penstock.Formats;

/// <summary>Reads the network in an LP or MPS file.</summary>
internal static class ModelReader
{
    /// <summary>Null if the file is neither.</summary>
    /// <exception cref="InputException">It is not sound, or is no network.</exception>
    public static Problem? TryRead(DecodedInput input, Reading reading)
    {
        string name = reading.File.Name;
        if (ModelFile.FormatOf(input.Head(), name) is not { } format)
            return null;
        if (reading.Files.Count > 1)
            throw new InputException($"{name}: a model states a whole problem, so it joins no other file");
        var model = ModelFile.Read(input, format, name, reading.Warn);
        RefuseOptions(model, reading, name, reading.Options);
        var problem = Recognition.Of(model, name, reading.Options.Tolerance).Problem;
        Describe(model, reading, $"{name}: an {(format == NetworkFormat.Lp ? "LP" : "MPS")} model");
        return WithNamesOfArcs(problem, reading);
    }

    /// <summary>Puts each variable's name beside its arc, for the tables that list arcs.</summary>
    public static Problem WithNamesOfArcs(Problem problem, Reading reading)
    {
        if (!reading.KeepsOtherColumns || problem.Model is not { } model)
            return problem;
        var others = new OtherColumns();
        others.Under("variable").AddRange(
            Enumerable.Range(0, model.VariableCount).Select(variable => new OtherCell(model.NameOf(variable), false)));
        return problem with { OtherOfArcs = others };
    }

    /// <summary>The first argument that would change a problem, or say how a table is laid out.</summary>
    public static string? ChangingArgument(Reading reading, ReadOptions options) =>
        new Reading(reading.File, new ReadOptions()).ChangesIn(options with { Tolerance = 0, DecimalMark = null })
            .Select(argument => argument.Split(' ', '=')[0])
            .FirstOrDefault();

    public static void RefuseOptions(LinearModel model, Reading reading, string name, ReadOptions options)
    {
        options = options with { Balance = reading.ChosenBalance, Maximize = options.Maximize && !model.Maximizes };
        if (ChangingArgument(reading, options) is { } stray)
            throw new InputException($"{name}: the model states the whole problem, so it takes no {stray}");
    }

    public static void Describe(LinearModel model, Reading reading, string what)
    {
        string objective = model.ObjectiveName is "" ? "its objective" : CellText.Quote(model.ObjectiveName);
        reading.Recognised.Add($"{what} of {CellText.Count(model.Variables.Count, "variable")} and "
            + $"{CellText.Count(model.Rows.Count(row => !row.IsFree), "constraint")}, "
            + $"which {(model.Maximizes ? "maximizes" : "minimizes")} {objective}");
    }
}

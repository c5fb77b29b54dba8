using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using System.Text;
using Penstock.Formats;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>Arguments and options that mean the same in every command that takes them.</summary>
internal static class CommonOptions
{
    public static Option<string> File(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };

    public static Option<Balance> Balance(string description) =>
        Choice(
            "--balance",
            description,
            [.. Enum.GetValues<Balance>().Select(balance => (Vocabulary.NameOf(balance), balance))]);

    public static void RefuseStrayOracle(ParseResult given, Option<Engine> engine, Option<CycleOracle> oracle)
    {
        if (given.GetResult(oracle) is not null && given.GetValue(engine) != Model.Engine.InteriorPoint)
            throw new InputException("--oracle applies only to --engine ipm");
    }

    public static Option<string> Output(string remark = "") => new("--output", "-o")
    {
        Description = $"Write to this file, replacing it only on success.{remark}",
        HelpName = "FILE",
    };

    public static Option<int> Threads(string remark) => new("--threads")
    {
        Description = $"The most threads to use. {remark}",
        HelpName = "N",
        DefaultValueFactory = _ => Environment.ProcessorCount,
        CustomParser = result => int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int count)
            && count >= 1
            ? count
            : Refuse<int>(result, "--threads needs a whole number from 1"),
    };

    public static Option<TimeSpan?> TimeLimit(string description) => new("--time-limit")
    {
        Description = description,
        HelpName = "SECONDS",
        CustomParser = result =>
            double.TryParse(
                result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
            && seconds >= 0
                ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue))
                : Refuse<TimeSpan?>(result, "--time-limit needs 0 or more seconds"),
    };

    public static Option<char> DecimalMark() => Choice(
        "--decimal", "The decimal mark, for a table whose numbers do not show it.", [("point", '.'), ("comma", ',')]);

    public static Option<Engine> Engine(params Engine[] engines) =>
        Choice(
            "--engine",
            "The algorithm. The default is auto.",
            [.. engines.Select(engine => (Vocabulary.NameOf(engine), engine))]);

    public static Option<CycleOracle> Oracle() =>
        Choice(
            "--oracle",
            "Where the ipm engine gets its cycles. The default is hierarchy.",
            [("hierarchy", CycleOracle.Hierarchy), ("tree", CycleOracle.Tree), ("dynamic", CycleOracle.Dynamic)]);

    public static Option<ExactNumber?> Threshold(string description) => new("--threshold")
    {
        Description = description,
        HelpName = "F",
        CustomParser = result =>
            ExactNumber.TryParse(Encoding.UTF8.GetBytes(result.Tokens[0].Value), out var value) == NumberKind.Number
            && SolveOptions.IsValidThreshold(value.Floor(0))
                ? value
                : Refuse<ExactNumber?>(
                    result, $"--threshold needs a number of at most {SolveOptions.MaxThresholdDigits} digits"),
    };

    /// <summary>
    /// Totals are whole in a network's scaled units, so rounding a threshold down to them changes no answer.
    /// </summary>
    public static BigInteger? Scale(ExactNumber? threshold, Notation notation, bool roundsUp = false) =>
        (roundsUp ? threshold?.Ceiling(notation.TotalPlaces) : threshold?.Floor(notation.TotalPlaces)) is not { } scaled
        ? null
        : SolveOptions.IsValidThreshold(scaled) ? scaled
        : throw new InputException("--threshold is too large for a network with so many decimal places");

    public static Option<T> Choice<T>(string name, string description, (string Word, T Value)[] choices)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Select(choice => choice.Word)),
            CustomParser = result => Array.FindIndex(
                choices, choice => choice.Word == result.Tokens[0].Value) is >= 0 and int at
                ? choices[at].Value
                : Refuse<T>(
                    result, $"{name} must be one of {string.Join(", ", choices.Select(choice => choice.Word))}"),
        };

    public static T? Refuse<T>(ArgumentResult result, string need)
    {
        result.AddError($"{need}, not '{result.Tokens[0].Value}'.");
        return default;
    }
}

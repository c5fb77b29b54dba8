using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;
using System.Text;
using Penstock.Formats;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>Arguments and options that mean the same in every command that takes them.</summary>
internal static class CommonOptions
{
    public static Argument<string> NetworkFile() =>
        new("FILE") { Description = "A DIMACS file, gzipped or not. - is standard input." };

    public static Option<string> Output() =>
        new("--output", "-o") { Description = "Write to this file, replacing it only on success.", HelpName = "FILE" };

    public static Option<Engine> Engine(params Engine[] engines) =>
        Choice("--engine", "The algorithm. The default is auto.", [.. engines.Select(engine => (Vocabulary.NameOf(engine), engine))]);

    public static Option<CycleOracle> Oracle() =>
        Choice("--oracle", "Where the ipm engine gets its cycles. The default is hierarchy.", [("hierarchy", CycleOracle.Hierarchy), ("tree", CycleOracle.Tree)]);

    public static Option<BigInteger?> Threshold(string description) => new("--threshold")
    {
        Description = description,
        HelpName = "F",
        CustomParser = result =>
            IntegerText.Parse(Encoding.UTF8.GetBytes(result.Tokens[0].Value), out var value) == WholeKind.Whole
            && SolveOptions.IsValidThreshold(value)
                ? value
                : Refuse<BigInteger?>(
                    result, $"--threshold needs a whole number of at most {SolveOptions.MaxThresholdDigits} digits"),
    };

    public static Option<T> Choice<T>(string name, string description, (string Word, T Value)[] choices)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Select(choice => choice.Word)),
            CustomParser = result => Array.FindIndex(choices, choice => choice.Word == result.Tokens[0].Value) is >= 0 and int at
                ? choices[at].Value
                : Refuse<T>(result, $"{name} must be one of {string.Join(", ", choices.Select(choice => choice.Word))}"),
        };

    public static T? Refuse<T>(ArgumentResult result, string need)
    {
        result.AddError($"{need}, not '{result.Tokens[0].Value}'.");
        return default;
    }
}

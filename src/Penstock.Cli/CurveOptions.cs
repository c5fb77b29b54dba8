using System.CommandLine;
using System.Globalization;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>The choices for costs that are not linear.</summary>
internal sealed class CurveOptions
{
    public Option<bool> Whole { get; } =
        new("--whole") { Description = "Flows are whole numbers. Without it, a curved arc's flow is any real number." };

    public Option<double?> Gap { get; } = new("--gap")
    {
        Description =
            "With curves, the most that the error bound may be, as a share of the objective. The default is 1e-8.",
        HelpName = "X",
        CustomParser = result =>
            double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double share)
            && share is > 0 and < 1
                ? share
                : CommonOptions.Refuse<double?>(result, "--gap needs a share above 0 and below 1, such as 1e-6"),
    };

    public SolveOptions ApplyTo(SolveOptions options, ParseResult given) =>
        options with { Whole = given.GetValue(Whole), Gap = given.GetValue(Gap) ?? options.Gap };

    /// <summary>Why the problem cannot be solved with these choices, or with options that need linear costs.</summary>
    public string? Conflict(Problem problem, ParseResult given, params Option[] onlyLinear)
    {
        bool isWhole = given.GetValue(Whole);
        if ((problem.HasCurves || isWhole)
            && Array.Find(onlyLinear, option => given.GetResult(option) is { Implicit: false }) is { } stray)
        {
            return problem.HasCurves
                ? $"{stray.Name} applies only to linear costs, and these have curves or steps"
                : $"{stray.Name} does not go with --whole";
        }

        return isWhole ? CurveFaults.OfWholeFlows(problem.Scaled) : null;
    }
}

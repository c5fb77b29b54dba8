using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Prose;

/// <summary>An answer, and the work behind it, in the program's words.</summary>
internal static class Explanation
{
    private static readonly Remedies OnTheCommandLine =
        new(balance => $"use --balance {Vocabulary.NameOf(balance)}", share => $"use --tolerance {share}");

    public static string Of(Problem problem, FlowAnswer answer) =>
        problem.Model?.Explain(problem, answer) ?? new AnswerText(problem, OnTheCommandLine).Of(answer);

    /// <summary>What has been checked. Null if the answer claims nothing.</summary>
    public static string? Proof(FlowAnswer answer) => answer switch
    {
        Stopped => null,
        MinimumCut => "the cut's capacity is checked; only a flow shows that no cut has less",
        _ => "checked; --format json gives it in full",
    };

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Work(SolveStatistics statistics)
    {
        string steps = statistics.Engine switch
        {
            Engine.InteriorPoint => Count(statistics.CycleSteps, "cycle step"),
            Engine.Simplex => Count(statistics.Pivots, "pivot"),
            Engine.Matrix when statistics.Phases == 0 => Count(statistics.Pivots, "pivot"),
            _ => Count(statistics.Phases, "phase"),
        };
        return $"{Vocabulary.NameOf(statistics.Engine)}, {steps} in {Time(statistics.Elapsed)}";
    }

    public static string Time(TimeSpan time) =>
        time.TotalSeconds < 1 ? $"{time.TotalMilliseconds:0.0} ms" : $"{time.TotalSeconds:0.00} s";

    /// <summary>Nodes joined by arrows, with the middle of a long walk left out.</summary>
    public static string Chain(Notation notation, IReadOnlyList<int> nodes) => AnswerText.Chain(notation, nodes);
}

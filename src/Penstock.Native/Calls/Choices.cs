using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>The arguments that many operations share.</summary>
internal static class Choices
{
    public static Balance? Balance(this Arguments arguments) => arguments.Choice<Balance>("balance", Vocabulary.NameOf);

    /// <summary>Takes the options of a solve. They must be the last arguments to be taken.</summary>
    public static unsafe (SolveOptions Options, Watcher Watcher) Options(this Arguments arguments)
    {
        var watcher = new Watcher().Watch(arguments.Progress);
        var options = new SolveOptions
        {
            Engine = arguments.Choice<Engine>("engine", Vocabulary.NameOf) ?? Engine.Auto,
            Oracle = arguments.Choice<CycleOracle>("oracle") ?? CycleOracle.Auto,
            Threads = arguments.Index("threads") ?? 1,
            TimeLimit = TimeLimit(arguments.Real("time_limit")),
            Whole = arguments.Flag("whole"),
            Gap = arguments.Real("gap") ?? CurvedProblem.UsualGap,
            CutOnly = arguments.Flag("cut_only"),
            SourceSide = arguments.Choice<SourceSide>("source_side") ?? SourceSide.Largest,
            Progress = watcher,
        };
        arguments.RefuseTheRest();
        return (options, watcher);
    }

    private static TimeSpan? TimeLimit(double? seconds) =>
        seconds is not { } limit || limit >= TimeSpan.MaxValue.TotalSeconds ? null
        : limit >= 0 ? TimeSpan.FromSeconds(limit)
        : throw new ArgumentException("time_limit cannot be negative or NaN.");
}

using System.Diagnostics;
using Penstock.Formats;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>A checked answer in a few lines, for a person.</summary>
internal static class Summary
{
    private const int MostListed = 12;

    public static void Write(Stream output, FlowNetwork network, FlowAnswer answer, TimeSpan readTime)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(Headline(answer));
        if (answer is FeasibleFlow flow)
            WriteFlows(text, network, flow);

        text.WriteLine();
        text.WriteLine($"Network  {Count(network.NodeCount, "node")}, {Count(network.ArcCount, "arc")}, read in {Time(readTime)}");
        text.WriteLine($"Engine   {Work(answer.Statistics)}");
        if (answer is not Stopped)
            text.WriteLine("Proof    checked; --format json gives it in full");
    }

    private static string Headline(FlowAnswer answer) => answer switch
    {
        OptimalFlow best => $"Optimal: the cheapest flow costs {best.Cost}.",
        MaximumFlow most => $"Optimal: the greatest flow is {most.Value}.",
        Infeasible { Imbalance.Sign: > 0 } none => $"Infeasible: supply exceeds demand by {none.Imbalance}.",
        Infeasible { Imbalance.Sign: < 0 } none => $"Infeasible: demand exceeds supply by {-none.Imbalance}.",
        Infeasible none =>
            $"Infeasible: {List("node", none.Cut)} must send out {none.Shortfall} more than the arcs can take.",
        Unbounded endless => $"Unbounded: the cycle of {List("arc", endless.Cycle)} has a negative cost and no limit.",
        UnlimitedPath open => $"Unbounded: the path of {List("arc", open.Path)} from source to sink has no limit.",
        WithinThreshold within => $"Within the threshold {within.Threshold}: this flow costs {within.Cost}.",
        AboveThreshold above => $"Above the threshold: no flow costs {above.Threshold} or less.",
        Stopped stopped => $"Stopped: {Cause(stopped.Reason)}. {Bounds(stopped)}",
        _ => throw new UnreachableException(),
    };

    private static string Cause(StopReason reason) => reason switch
    {
        StopReason.TimeLimit => "the time limit ran out",
        StopReason.Precision => "the method ran out of precision",
        _ => "the solve was interrupted",
    };

    private static string Bounds(Stopped stopped) => (stopped.LowerBound, stopped.UpperBound) switch
    {
        ({ } lower, { } upper) => $"The optimum is between {lower} and {upper}.",
        ({ } lower, null) => $"The optimum, if there is one, is at least {lower}.",
        (null, { } upper) => $"The optimum, if there is one, is at most {upper}.",
        _ => "No bound was reached.",
    };

    private static void WriteFlows(TextWriter text, FlowNetwork network, FeasibleFlow answer)
    {
        var flows = answer.Flows;
        var used = Enumerable.Range(0, network.ArcCount).Where(arc => flows[arc] != 0);
        int count = used.Count();
        if (count > MostListed)
            text.WriteLine($"{count:N0} arcs carry flow; --format dimacs or json lists them.");
        if (count is 0 or > MostListed)
            return;

        string[][] rows =
        [
            ["arc", "from", "to", "flow"],
            .. used.Select(arc => (string[])[$"{arc + 1}", $"{network.Tail(arc) + 1}", $"{network.Head(arc) + 1}", $"{flows[arc]}"]),
        ];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2)];
        text.WriteLine();
        foreach (string[] row in rows)
            text.WriteLine(string.Concat(row.Select((cell, column) => cell.PadLeft(widths[column]))));
    }

    private static string Work(SolveStatistics statistics)
    {
        string steps = statistics.Engine == Engine.InteriorPoint
            ? Count(statistics.CycleSteps, "cycle step")
            : Count(statistics.Pivots, "pivot");
        return $"{Vocabulary.NameOf(statistics.Engine)}, {steps} in {Time(statistics.Elapsed)}";
    }

    private static string List(string noun, IReadOnlyList<int> indices)
    {
        string listed = string.Join(", ", indices.Take(MostListed).Select(index => index + 1));
        string rest = indices.Count > MostListed ? $" and {indices.Count - MostListed:N0} more" : "";
        return $"{noun}{(indices.Count == 1 ? "" : "s")} {listed}{rest}";
    }

    private static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string Time(TimeSpan time) =>
        time.TotalSeconds < 1 ? $"{time.TotalMilliseconds:0.0} ms" : $"{time.TotalSeconds:0.00} s";
}

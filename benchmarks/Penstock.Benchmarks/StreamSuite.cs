using Penstock.Formats.Generators;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>The paper's main theorem beside repair, on streams of arcs, through the library under the JIT.</summary>
internal static class StreamSuite
{
    private const int WarmUpArcs = 16_000;

    private static readonly int[] Sizes = [8000, 16_000, 32_000, 64_000];

    /// <param name="chartPath">Where to plot the times, if anywhere.</param>
    public static void Run(string? chartPath)
    {
        Heading(
            "Streams of arcs, in ms", "stream", "arcs", "steps an arc", "from the oracle", "scans an arc", "passes",
            "ipm", "repair", "÷ repair");
        GrowthChart.Panel[] panels = [.. ArcStream.Names.Select(Measure)];
        if (chartPath is not null)
            GrowthChart.Write(chartPath, panels);
    }

    private static GrowthChart.Panel Measure(string name)
    {
        var warmUp = ArcStream.Generate(name, WarmUpArcs, seed: 2);
        Follow(warmUp);
        Repair(warmUp);

        List<(double Size, double Seconds)> followed = [], repaired = [];
        foreach (int arcs in Sizes)
        {
            var stream = ArcStream.Generate(name, arcs, seed: 1);
            var work = default(Work);
            double ipm = Seconds(() => work = Follow(stream)), repair = Seconds(() => Repair(stream));
            followed.Add((arcs, ipm));
            repaired.Add((arcs, repair));
            Row(
                name, $"{arcs:N0}", $"{(double)work.Steps / arcs:0.00}",
                $"{100.0 * (work.Steps - work.LocalSteps) / work.Steps:0}%", $"{work.Scans / arcs}", $"{work.Passes}",
                Milliseconds(ipm), Milliseconds(repair), $"{ipm / repair:0.00}");
        }

        Row(name, "exponent", "", "", "", "", $"{Exponent(followed):0.00}", $"{Exponent(repaired):0.00}", "");
        return new GrowthChart.Panel($"{name}: ms against arcs", [("repair", repaired), ("ipm", followed)]);
    }

    private static Work Follow(ArcStream stream)
    {
        var network = stream.After(0);
        var question = new IncrementalThreshold(network, stream.Threshold);
        var work = default(Work);
        for (int arrived = 0; arrived <= stream.Arrivals.Count; arrived++)
        {
            if (arrived > 0)
                stream.Arrivals[arrived - 1].AddTo(network);
            question.Update();
            Check(stream, arrived, question.Status == AnswerStatus.ThresholdMet);
            work = work.With(question.Statistics);
        }

        return work;
    }

    private static void Repair(ArcStream stream)
    {
        var live = new LiveNetwork(stream.Start);
        foreach (var (index, (tail, head, cost, capacity)) in stream.Arrivals.Index())
        {
            live.Apply(Change.AddArc(tail, head, cost, capacity));
            Check(stream, index + 1, live.Cost <= stream.Threshold);
        }
    }

    private static void Check(ArcStream stream, int arrived, bool isWithin)
    {
        if (isWithin != (arrived == stream.Arrivals.Count))
            throw new InvalidOperationException($"The answer after {arrived} arcs is wrong.");
    }

    private readonly record struct Work(long Steps, long LocalSteps, long Scans, long Passes)
    {
        public Work With(SolveStatistics update) => new(
            Steps + update.CycleSteps,
            LocalSteps + update.LocalSteps,
            Scans + update.EdgesSearched,
            Passes + update.Passes);
    }
}

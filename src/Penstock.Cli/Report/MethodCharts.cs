using Penstock.Formats.Prose;
using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>How the interior point method went: its gap against its steps, and the levels of its hierarchy.</summary>
internal static class MethodCharts
{
    private const int MostPoints = 1000;
    private const double Left = 56, Right = 440, Top = 12, Bottom = 200;

    public static void Write(TextWriter page, SolveStatistics statistics)
    {
        page.WriteLine("<section id=\"method\"><h2>The interior point method</h2><div class=\"charts\">");
        if (statistics.Gaps.Count > 0)
            WriteGap(page, statistics.Gaps);
        if (statistics.LevelUses.Count > 0)
            WriteLevels(page, statistics.LevelUses);
        page.WriteLine("</div></section>");
    }

    private static void WriteGap(TextWriter page, List<(long Steps, double Gap)> gaps)
    {
        double lastStep = Math.Max(1, gaps[^1].Steps);
        int decades = 1 + (int)Math.Ceiling(Math.Log10(Math.Max(1, gaps.Max(point => point.Gap))));
        double X(double steps) => Left + ((Right - Left) * steps / lastStep);
        double Y(double power) => Bottom - ((Bottom - Top) * (Math.Max(power, -1) + 1) / decades);

        page.WriteLine(
            "<figure id=\"gap\"><svg role=\"img\" aria-label=\"The gap against steps\" viewBox=\"0 0 470 236\">");
        for (int power = 0; power < decades; power += 1 + (decades / 7))
        {
            page.WriteLine(
                $"<line x1=\"{Left}\" x2=\"{Right}\" y1=\"{Y(power):0}\" y2=\"{Y(power):0}\"/><text class=\"end\" "
                + $"x=\"{Left - 6}\" y=\"{Y(power):0}\">{(power == 0 ? "1" : $"1e{power}")}</text>");
        }

        foreach (double steps in (double[])[0, lastStep / 2, lastStep])
            page.WriteLine($"<text x=\"{X(steps):0}\" y=\"{Bottom + 18}\">{steps:N0}</text>");
        var shown = gaps.Where((_, index) => index % (1 + (gaps.Count / MostPoints)) == 0).Append(gaps[^1]);
        page.WriteLine(
            $"<polyline points=\"{string.Join(' ', shown.Select(point => $"{X(point.Steps):0.#},{Y(Math.Log10(point.Gap)):0.#}"))}\"/>");
        page.WriteLine(
            "</svg><figcaption>The certified gap against cycle steps. Below 1, "
            + "rounding gives the optimum.</figcaption></figure>");
    }

    private static void WriteLevels(TextWriter page, IReadOnlyList<LevelUse> levels)
    {
        double row = Math.Min(44, 230.0 / levels.Count);
        double scale = 210 / Math.Log(2 + levels.Max(level => level.MeanEdges));
        page.WriteLine(
            "<figure id=\"levels\"><svg role=\"img\" aria-label=\"The levels of the hierarchy\" viewBox=\"0 "
            + "0 470 236\">");
        foreach (var (index, level) in levels.Index())
        {
            double y = Top + (index * row), length = scale * Math.Log(2 + level.MeanEdges);
            page.WriteLine($"""
                <text class="end" x="{Left - 6}" y="{y + (0.35 * row):0}">{(index == 0 ? "input" : $"level {index}")}</text>
                <rect x="{Left}" y="{y:0}" width="{length:0}" height="{0.7 * row:0}" rx="3"/>
                <text class="start" x="{Left + length + 6:0}" y="{y + (0.35 * row):0}">{level.MeanEdges:N0} edges, {Explanation.Count(level.Builds, "build")}</text>
                """);
        }

        page.WriteLine(
            "</svg><figcaption>The mean size of each level in use, on a logarithmic scale, and how often it was "
            + "built.</figcaption></figure>");
    }
}

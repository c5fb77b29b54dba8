using System.Net;

namespace Penstock.Benchmarks;

/// <summary>Each instance's time as a share of the best peer's, as bars in SVG.</summary>
internal static class Chart
{
    private const int Left = 200, Unit = 360, RowHeight = 18, Top = 34;

    public static void Write(string path, List<(string Name, double Ratio)> ratios)
    {
        int bottom = Top + (RowHeight * ratios.Count);
        using var svg = new StreamWriter(path) { NewLine = "\n" };
        svg.WriteLine($"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 {bottom + 34}" width="700" font-family="sans-serif" font-size="12">
            <rect width="100%" height="100%" fill="#fff"/>
            <text x="{Left}" y="20" font-size="14" font-weight="bold">Penstock's time ÷ the best peer's (shorter is faster)</text>
            """);
        foreach (double tick in (double[])[0, 0.25, 0.5, 0.75, 1])
        {
            svg.WriteLine($"""
                <line x1="{Left + (tick * Unit)}" x2="{Left + (tick * Unit)}" y1="{Top}" y2="{bottom}" stroke="{(tick == 1 ? "#333" : "#ddd")}"/>
                <text x="{Left + (tick * Unit)}" y="{bottom + 18}" text-anchor="middle">{(tick == 1 ? "1 = best peer" : tick)}</text>
                """);
        }

        foreach (var (row, (name, ratio)) in ratios.Index())
        {
            int y = Top + (row * RowHeight);
            svg.WriteLine($"""
                <text x="{Left - 8}" y="{y + 13}" text-anchor="end">{WebUtility.HtmlEncode(name)}</text>
                <rect x="{Left}" y="{y + 3}" width="{ratio * Unit:0}" height="12" fill="#2f7fc1"/>
                """);
        }

        svg.WriteLine("</svg>");
    }
}

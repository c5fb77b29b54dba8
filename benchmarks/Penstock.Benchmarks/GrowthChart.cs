namespace Penstock.Benchmarks;

/// <summary>Time against size on logarithmic axes, in SVG, with each line's fitted exponent.</summary>
internal static class GrowthChart
{
    private const int Width = 420, Height = 416, Left = 56, Top = 116, PlotWidth = 330, PlotHeight = 260;
    private const int MostColumns = 3;

    private static readonly string[] Colours = ["#333333", "#2f7fc1", "#d9770b", "#7a4fb0", "#2e8b57"];

    public static void Write(string path, Panel[] panels)
    {
        using var svg = new StreamWriter(path) { NewLine = "\n" };
        int columns = Math.Min(panels.Length, MostColumns), rows = (panels.Length + MostColumns - 1) / MostColumns;
        svg.WriteLine($"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width * columns} {Height * rows}"
            width="{Width * columns}" font-family="sans-serif" font-size="12">
            <rect width="100%" height="100%" fill="#fff"/>
            """);
        foreach (var (place, panel) in panels.Index())
        {
            svg.WriteLine($"""<g transform="translate({place % columns * Width} {place / columns * Height})">""");
            Draw(svg, panel);
            svg.WriteLine("</g>");
        }

        svg.WriteLine("</svg>");
    }

    private static void Draw(StreamWriter svg, Panel panel)
    {
        var points = panel.Lines.SelectMany(line => line.Points).ToList();
        var (leastSize, mostSize) = Decades(points.Select(point => point.Size));
        var (leastTime, mostTime) = Decades(points.Select(point => 1000 * point.Seconds));
        double X(double decade) => Left + (PlotWidth * (decade - leastSize) / (mostSize - leastSize));
        double Y(double decade) => Top + (PlotHeight * (mostTime - decade) / (mostTime - leastTime));

        svg.WriteLine($"""<text x="{Left}" y="20" font-size="14" font-weight="bold">{panel.Title}</text>""");
        for (int decade = leastSize; decade <= mostSize; decade++)
        {
            svg.WriteLine($"""
                <path d="M{X(decade):0} {Top}v{PlotHeight}" stroke="#ddd"/>
                <text x="{X(decade):0}" y="{Top + PlotHeight + 18}"
                text-anchor="middle">{Math.Pow(10, decade):N0}</text>
                """);
        }

        for (int decade = leastTime; decade <= mostTime; decade++)
        {
            svg.WriteLine($"""
                <path d="M{Left} {Y(decade):0}h{PlotWidth}" stroke="#ddd"/>
                <text x="{Left - 6}" y="{Y(decade) + 4:0}" text-anchor="end">{Math.Pow(10, decade):#,0.##}</text>
                """);
        }

        foreach (var (index, (name, line)) in panel.Lines.Index())
        {
            string growth = line.Count > 1 ? $"n^{Figures.Exponent(line):0.00}" : "past the cap";
            var corners = line.Select(at => $"{X(Math.Log10(at.Size)):0},{Y(Math.Log10(1000 * at.Seconds)):0}");
            svg.WriteLine($"""
                <polyline points="{string.Join(' ', corners)}" fill="none" stroke="{Colours[index]}" stroke-width="2"/>
                <text x="{Left}" y="{40 + (16 * index)}"
                fill="{Colours[index]}">■ {name}: {growth}</text>
                """);
        }
    }

    private static (int Least, int Most) Decades(IEnumerable<double> values)
    {
        double[] logarithms = [.. values.Select(Math.Log10)];
        return ((int)Math.Floor(logarithms.Min()), (int)Math.Ceiling(logarithms.Max()));
    }

    internal sealed record Panel(string Title, (string Name, List<(double Size, double Seconds)> Points)[] Lines);
}

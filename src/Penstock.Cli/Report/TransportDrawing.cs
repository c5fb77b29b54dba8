using Penstock.Formats.Distributions;
using Penstock.Model;
using static Penstock.Cli.Report.ReportPage;

namespace Penstock.Cli.Report;

/// <summary>
/// The panels of a transport, in SVG. A small cloud is drawn point by point, and a small plan shipment by shipment.
/// Larger ones are summed in squares, so the page stays small at any size.
/// </summary>
internal sealed class TransportDrawing(TextWriter page, TransportProblem problem, GlobeAxes? globe)
{
    private const double Side = TransportView.Side;
    private const int MostDots = 4000;
    private const int MostLines = 600;
    private const int MostSquaresAcross = 128;
    private const int ArrowsAcross = 20;
    private const int Shades = 48;

    // On a line, the two sides are drawn this far above and below the middle.
    private const double LineGap = 120;

    private readonly TransportView view = new(problem, globe);

    public string Remark => view.Remark;

    public void WriteSide(Distribution side, string kind, string caption)
    {
        Open(caption);
        WriteMasses(side, kind);
        Close(caption);
    }

    public void WritePlan(Shipment[] plan)
    {
        bool isSummed = plan.Length > MostLines;
        Open("Where the mass goes");
        if (!view.IsLine)
        {
            page.WriteLine("<g opacity=\".3\">");
            WriteMasses(problem.From, "source");
            WriteMasses(problem.To, "target");
            page.WriteLine("</g>");
        }

        var moves = plan.Select(ArrowOf);
        Arrow[] arrows = [.. isSummed ? moves.GroupBy(SquareOf).Select(Mean) : moves];
        double most = arrows.Select(arrow => arrow.Mass).DefaultIfEmpty().Max();
        page.WriteLine("<g class=\"moves\">");
        foreach (var arrow in arrows)
            WriteArrow(arrow, arrow.Mass / most);
        page.WriteLine("</g>");
        Close(isSummed ? "Where each region's mass goes, on average" : "Where the mass goes");
    }

    private static (int, int) SquareOf(Arrow arrow) =>
        ((int)(arrow.X * ArrowsAcross / Side), (int)(arrow.Y * ArrowsAcross / Side));

    private static Arrow Mean(IEnumerable<Arrow> arrows)
    {
        double mass = arrows.Sum(arrow => arrow.Mass);
        double Of(Func<Arrow, double> part) => arrows.Sum(arrow => arrow.Mass / mass * part(arrow));
        return new Arrow(Of(one => one.X), Of(one => one.Y), Of(one => one.EndX), Of(one => one.EndY), mass);
    }

    private void Open(string label) =>
        page.WriteLine($"<figure><svg viewBox=\"0 0 {Side} {Side}\" role=\"img\" aria-label=\"{Encode(label)}\">");

    private void Close(string caption) => page.WriteLine($"</svg><figcaption>{Encode(caption)}</figcaption></figure>");

    private Arrow ArrowOf(Shipment move)
    {
        var (x, y) = view.PlaceOf(problem.From, move.From);
        var (endX, endY) = view.PlaceOf(problem.To, move.To);
        double gap = view.IsLine ? LineGap : 0;
        return new Arrow(x, y - gap, endX, endY + gap, move.Amount);
    }

    private void WriteArrow(Arrow arrow, double share)
    {
        const double HeadLength = 4, HeadAngle = 0.45;
        var (x, y, endX, endY, _) = arrow;
        double back = Math.Atan2(y - endY, x - endX), length = Math.Min(HeadLength, double.Hypot(x - endX, y - endY));
        string Barb(double angle) => $"{endX + (length * Math.Cos(angle)):0.#} {endY + (length * Math.Sin(angle)):0.#}";
        page.WriteLine(
            $"<path d=\"M{x:0.#} {y:0.#}L{endX:0.#} {endY:0.#}M{Barb(back - HeadAngle)}L{endX:0.#} {endY:0.#}"
            + $"L{Barb(back + HeadAngle)}\" opacity=\"{0.08 + (0.8 * Math.Sqrt(share)):0.##}\"/>");
    }

    private void WriteMasses(Distribution side, string kind)
    {
        int[] points = [.. Enumerable.Range(0, side.Count).Where(point => side.Masses[point] > 0)];
        if (points.Length == 0)
            return;
        page.WriteLine($"<g class=\"{kind}\">");
        if (side.Shape is null && points.Length <= MostDots && !view.IsLine)
            WriteDots(side, points);
        else
            WriteSquares(side, points);
        page.WriteLine("</g>");
    }

    /// <summary>A dot's area is its mass.</summary>
    private void WriteDots(Distribution side, int[] points)
    {
        double most = side.Masses.Max(), largest = Math.Clamp(90 / Math.Sqrt(points.Length), 1.6, 8);
        foreach (int point in points)
        {
            var (x, y) = view.PlaceOf(side, point);
            double radius = Math.Max(0.6, largest * Math.Sqrt(side.Masses[point] / most));
            page.WriteLine($"<circle cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"{radius:0.#}\"/>");
        }
    }

    /// <summary>A square's shade is its mass. On a line, a bar's height is.</summary>
    private void WriteSquares(Distribution side, int[] points)
    {
        double size = Side / MostSquaresAcross;
        var (left, top) = (0.0, 0.0);
        if (side.Shape is not null)
        {
            // Each square holds the same number of whole cells.
            size = view.Scale * Math.Ceiling(size / view.Scale);
            var (x, y) = view.PlaceOf(side, 0);
            (left, top) = (x - (view.Scale / 2), y - (view.Scale / 2));
        }

        Dictionary<(int Column, int Row), double> squares = [];
        foreach (int point in points)
        {
            var (x, y) = view.PlaceOf(side, point);
            var square = ((int)((x - left) / size), (int)((y - top) / size));
            squares[square] = squares.GetValueOrDefault(square) + side.Masses[point];
        }

        double most = squares.Values.Max();
        double ShadeOf(double mass) => view.IsLine ? 1 : Math.Ceiling(mass / most * Shades) / Shades;
        foreach (var shade in squares.GroupBy(square => ShadeOf(square.Value)))
        {
            page.Write($"<path opacity=\"{shade.Key:0.###}\" d=\"");
            foreach (var ((column, row), mass) in shade)
            {
                double height = view.IsLine ? 0.9 * Side * mass / most : size;
                double y = view.IsLine ? Side - height : top + (row * size);
                page.Write($"M{left + (column * size):0.###} {y:0.###}h{size:0.###}v{height:0.###}h{-size:0.###}z");
            }

            page.WriteLine("\"/>");
        }
    }

    private readonly record struct Arrow(double X, double Y, double EndX, double EndY, double Mass);
}

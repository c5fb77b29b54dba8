using Sugiyama;

namespace Penstock.Cli.Report;

/// <summary>A cubic curve that leaves and arrives level. The bends move its two control points up or down.</summary>
internal readonly record struct Curve(
    double StartX, double StartY, double EndX, double EndY, double StartBend, double EndBend)
{
    // A curve that runs backwards, or to its own node, still leaves to the right and arrives from the left.
    private double Reach => EndX > StartX ? (EndX - StartX) / 2 : 70;

    public string Path =>
        $"M{StartX:0},{StartY:0} C{StartX + Reach:0},{StartY + StartBend:0} {EndX - Reach:0},{EndY + EndBend:0} "
        + $"{EndX:0},{EndY:0}";

    public (double X, double Y) At(double share)
    {
        double rest = 1 - share;
        double first = rest * rest * rest;
        double second = 3 * rest * rest * share;
        double third = 3 * rest * share * share;
        double last = share * share * share;
        return (
            ((first + second) * StartX) + ((second - third) * Reach) + ((third + last) * EndX),
            ((first + second) * StartY) + (second * StartBend) + (third * EndBend) + ((third + last) * EndY));
    }

    /// <summary>The least bent version of this curve that passes behind the fewest nodes.</summary>
    public Curve Avoiding(IReadOnlyCollection<LayoutNodeResult> boxes)
    {
        var straight = this;
        double[] bends = [0, -50, 50, -100, 100, -160, 160];
        return bends.SelectMany(start => bends.Select(
            end => straight with { StartBend = straight.StartBend + start, EndBend = straight.EndBend + end }))
            .MinBy(curve => (
                curve.Hits(boxes),
                Math.Abs(curve.StartBend - straight.StartBend) + Math.Abs(curve.EndBend - straight.EndBend)));
    }

    public static bool IsOver(LayoutNodeResult box, (double X, double Y) point, double margin) =>
        point.X > box.X - margin && point.X < box.X + box.Width + margin && point.Y > box.Y - margin
            && point.Y < box.Y + box.Height + margin;

    private int Hits(IReadOnlyCollection<LayoutNodeResult> boxes)
    {
        var curve = this;
        return Enumerable.Range(3, 25)
            .Select(step => curve.At(step / 30.0))
            .Count(point => boxes.Any(box => IsOver(box, point, margin: 10)));
    }
}

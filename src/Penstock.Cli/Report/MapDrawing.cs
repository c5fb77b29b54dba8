using System.Numerics;
using Penstock.Formats.Problems;
using static Penstock.Cli.Report.ReportPage;

namespace Penstock.Cli.Report;

/// <summary>The network as SVG, with its nodes where the file puts them, and flow as width.</summary>
internal sealed class MapDrawing
{
    private const int MostArcs = 1000;
    private const int MostNodes = 1500;
    private const int FewNodes = 60;

    private readonly TextWriter page;
    private readonly Problem problem;
    private readonly Highlights highlights;
    private readonly Captions captions;
    private readonly int[] arcs;
    private readonly int[] nodes;
    private readonly MapLayout layout;
    private readonly float radius;

    private MapDrawing(TextWriter page, Problem problem, Highlights highlights, int[] arcs, int[] nodes)
    {
        this.page = page;
        this.problem = problem;
        this.highlights = highlights;
        this.arcs = arcs;
        this.nodes = nodes;
        captions = new Captions(problem, highlights);
        layout = new MapLayout(problem, nodes, arcs);
        radius = nodes.Length <= FewNodes ? 7 : 3.5f;
    }

    /// <summary>False, with nothing written, if the file's positions would show nothing.</summary>
    public static bool TryWrite(TextWriter page, Problem problem, Highlights highlights)
    {
        if (problem.Positions is null)
            return false;

        // Some of the idle arcs would be an arbitrary few, so they are drawn all or not at all.
        var network = problem.Network;
        int[] arcs = [.. highlights.LeadingArcs(MostArcs)
            .Where(arc => problem.OwnArcCount <= MostArcs || highlights.StandsOut(arc))];
        int[] ends = [.. arcs.SelectMany(arc => (int[])[network.Tail(arc), network.Head(arc)]).Distinct()];
        int[] leading = [.. highlights.LeadingNodes()];
        var shown = ends.Union(leading).Take(Math.Max(MostNodes, ends.Length)).ToHashSet();
        int[] nodes = Array.FindAll(leading, shown.Contains);
        if (!MapLayout.Suits(problem, nodes))
            return false;
        new MapDrawing(page, problem, highlights, arcs, nodes).Write();
        return true;
    }

    private static string Point(Vector2 point) => $"{point.X:0.##},{point.Y:0.##}";

    private static Vector2 Sideways(Vector2 direction) => new(-direction.Y, direction.X);

    private static Vector2 Direction(Vector2 from, Vector2 to) =>
        Vector2.DistanceSquared(from, to) < 1e-6f ? Vector2.UnitX : Vector2.Normalize(to - from);

    private void Write()
    {
        DrawingFrame.WriteStart(page, Remark());
        page.WriteLine(
            "<div class=\"view map\"><svg role=\"img\" aria-label=\"The network\" "
            + $"viewBox=\"0 0 {MapLayout.Width} {layout.Height:0}\">");
        var amounts = WriteArcs();
        foreach (int node in Enumerable.Reverse(nodes))
            WriteNode(node);

        // The page's script places the labels in this order, as far as there is room at the zoom of the moment.
        foreach (int node in nodes)
        {
            string role = nodes.Length <= FewNodes ? captions.Role(node) : "";
            page.WriteLine(
                $"<text class=\"name\" data-item=\"{node}\"><tspan x=\"0\">{Encode(captions.ShortName(node))}</tspan>"
                + $"{(role.Length > 0 ? $"<tspan class=\"role\" x=\"0\" dy=\"14\">{role}</tspan>" : "")}</text>");
        }

        foreach (var (arc, middle, text) in amounts.OrderByDescending(amount => highlights.Facts.FlowAlong(amount.Arc)))
            page.WriteLine($"<text class=\"amount\" data-item=\"{arc}\" data-at=\"{Point(middle)}\">{text}</text>");
        DrawingFrame.WriteEnd(page, arcs.Select(captions.ClassOfArc), nodes.Select(ClassOf));
    }

    private string Remark()
    {
        string?[] sentences =
        [
            problem.IsOnGlobe ? "Placed by longitude and latitude." : "Placed by the file's coordinates.",
            arcs.Length < problem.OwnArcCount
                ? $"{arcs.Length:N0} of {problem.OwnArcCount:N0} arcs: the bottlenecks and the busiest."
                : null,
            nodes.Length < problem.OwnNodeCount ? $"{nodes.Length:N0} of {problem.OwnNodeCount:N0} nodes." : null,
            nodes.Length > FewNodes ? "Zoom in for more names." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private string ClassOf(int node) =>
        captions.ClassOf(node) + (MapLayout.PositionOf(problem, node) is null ? $" {Captions.Unplaced}" : "");

    /// <summary>Returns the amounts to be written on them, and where. Idle arcs go beneath the others.</summary>
    private List<(int Arc, Vector2 Middle, string Text)> WriteArcs()
    {
        List<(int, Vector2, string)> amounts = [];
        Dictionary<(int, int), int> drawn = [];
        var between = arcs.ToLookup(highlights.EndsOf);
        double most = captions.MostFlow(arcs);
        foreach (int arc in arcs.OrderBy(arc => (highlights.StandsOut(arc), highlights.StateOf(arc) is not null)))
        {
            var (from, to) = highlights.EndsOf(arc);
            int earlier = drawn.GetValueOrDefault((from, to));
            drawn[(from, to)] = earlier + 1;

            // Each keeps to its own side, so arcs between the same two nodes stay apart. An idle one gives way.
            bool isOpposed =
                between[(to, from)].Any(other => highlights.StandsOut(other) || !highlights.StandsOut(arc));
            float bow = radius * ((isOpposed ? 3 : 0) + (5 * earlier));
            var middle = WriteArc(arc, layout[from], layout[to], bow, (float)captions.WidthOf(arc, most) * radius / 10);
            if (captions.AmountOn(arc) is { } text)
                amounts.Add((arc, middle, text));
        }

        return amounts;
    }

    /// <summary>A cubic curve with an arrowhead. Returns its middle.</summary>
    private Vector2 WriteArc(int arc, Vector2 from, Vector2 to, float bow, float width)
    {
        var side = Sideways(Direction(from, to)) * bow;
        var first = Vector2.Lerp(from, to, 1 / 3f) + side;
        var second = Vector2.Lerp(from, to, 2 / 3f) + side;
        if (from == to)
        {
            first = from + (new Vector2(-1, -1.5f) * ((2 * radius) + bow));
            second = from + (new Vector2(1, -1.5f) * ((2 * radius) + bow));
        }

        var arrival = Direction(second, to);
        float head = Math.Min(radius + width, Vector2.Distance(second, to));
        var tip = to - (arrival * radius);
        var end = tip - (arrival * head);
        var barb = Sideways(arrival) * ((width / 2) + (radius * 0.45f));
        string arrow = highlights.HasDirection(arc)
            ? $"<polygon points=\"{Point(end + barb)} {Point(tip)} {Point(end - barb)}\"/>"
            : "";
        end = arrow.Length > 0 ? end : tip;
        page.WriteLine(
            $"<g {captions.AttributesOf(arc)}><title>{Encode(captions.TitleOfArc(arc))}</title>"
            + $"<path stroke-width=\"{Math.Max(0.7, width):0.#}\" "
            + $"d=\"M{Point(from)} C{Point(first)} {Point(second)} {Point(end)}\"/>{arrow}</g>");
        return (from + (3 * (first + second)) + end) / 8;
    }

    private void WriteNode(int node) => page.WriteLine(
        $"<g class=\"{ClassOf(node)}\" data-item=\"{node}\"><title>{Encode(captions.TitleOfNode(node))}</title>"
        + $"<circle cx=\"{layout[node].X:0.##}\" cy=\"{layout[node].Y:0.##}\" r=\"{radius}\"/></g>");
}

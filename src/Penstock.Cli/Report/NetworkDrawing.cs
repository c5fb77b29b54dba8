using Penstock.Formats.Problems;
using Penstock.Model;
using Sugiyama;
using static Penstock.Cli.Report.ReportPage;

namespace Penstock.Cli.Report;

/// <summary>The network as SVG, in layers from left to right, with flow as width.</summary>
internal sealed class NetworkDrawing(TextWriter page, Problem problem, Highlights highlights)
{
    private const int MostArcs = 64;
    private const double NodeHeight = 44;

    private readonly FlowNetwork network = problem.Network;
    private readonly Captions captions = new(problem, highlights);
    private readonly List<int> arcs = highlights.BusiestPart(MostArcs);
    private readonly List<(double X, double Y, string Text, int Arc)> labels = [];
    private Dictionary<int, LayoutNodeResult> boxes = [];

    public static void Write(TextWriter page, Problem problem, Highlights highlights) =>
        new NetworkDrawing(page, problem, highlights).Write();

    private void Write()
    {
        var facts = highlights.Facts;
        var loners = Enumerable.Range(0, problem.OwnNodeCount)
            .Where(node => arcs.Count == problem.OwnArcCount || (facts.IsInCut(node) && !facts.HasFlow));
        int[] nodes = [.. arcs.SelectMany(arc => (int[])[network.Tail(arc), network.Head(arc)])
            .Concat(highlights.LeadingNodes().Take(MostArcs / 8).Where(highlights.IsUnmet))
            .Concat(loners.Take(MostArcs / 2))
            .Distinct()];
        if (nodes.Length == 0)
            return;

        var layout = SugiyamaLayout.Compute(
            new LayoutGraph(
                LayoutDirection.LR,
                [.. nodes.Select(node => new LayoutNode($"{node}", WidthOf(node), NodeHeight))],
                [.. arcs.Where(arc => From(arc) != To(arc))
                    .Select(arc => new LayoutEdge($"{From(arc)}", $"{To(arc)}"))
                    .Distinct()],
                []),
            new LayoutOptions
            {
                Padding = 44,
                NodeSpacing = 16,
                LayerSpacing = nodes.Length > 20 ? 100 : 190,
                CrossingIterations = 12,
            });
        boxes = layout.Nodes.ToDictionary(box => int.Parse(box.Id, System.Globalization.CultureInfo.InvariantCulture));
        double left = boxes.Values.Min(box => box.X) - 30, top = boxes.Values.Min(box => box.Y) - 44;
        double width = boxes.Values.Max(box => box.X + box.Width) + 30 - left;
        double height = boxes.Values.Max(box => box.Y + box.Height) + 30 - top;

        DrawingFrame.WriteStart(
            page,
            arcs.Count < problem.OwnArcCount
                ? $"{arcs.Count} of {problem.OwnArcCount:N0} arcs: the main bottlenecks, "
                    + "and the busiest part around them."
                : "");
        page.WriteLine($"""
            <div class="view"><svg role="img" aria-label="The network" viewBox="{left:0} {top:0} {width:0} {height:0}"
            style="max-width:{width * 1.25:0}px">
            """);
        double most = captions.MostFlow(arcs);
        foreach (var parallel in arcs.OrderBy(arc => highlights.StateOf(arc) is not null).GroupBy(highlights.EndsOf))
        {
            foreach (var (index, arc) in parallel.Index())
                WriteArc(arc, index, most);
        }

        foreach (int node in nodes)
            WriteNode(node, boxes[node]);
        foreach (var (x, y, text, arc) in labels)
            page.WriteLine($"<text class=\"amount\" data-item=\"{arc}\" x=\"{x:0}\" y=\"{y:0}\">{text}</text>");
        DrawingFrame.WriteEnd(page, arcs.Select(captions.ClassOfArc), nodes.Select(captions.ClassOf));
    }

    private int From(int arc) => highlights.EndsOf(arc).From;

    private int To(int arc) => highlights.EndsOf(arc).To;

    private double WidthOf(int node) =>
        24 + (7.6 * Math.Max(captions.ShortName(node).Length, 0.85 * captions.Role(node).Length));

    /// <summary>
    /// Arcs at one side of a node are spread along it, in the order of their other ends, so that they cross less.
    /// </summary>
    private static double Port(LayoutNodeResult box, int arc, IEnumerable<int> sharing, Func<int, double> otherEnd)
    {
        List<int> order = [.. sharing.OrderBy(otherEnd)];
        return box.Y + (box.Height * (order.IndexOf(arc) + 0.5) / order.Count);
    }

    private void WriteArc(int arc, int indexAmongParallel, double mostFlow)
    {
        var (from, to) = (boxes[From(arc)], boxes[To(arc)]);
        double width = captions.WidthOf(arc, mostFlow);
        double head = highlights.HasDirection(arc) ? 7 + (width / 2) : 0;
        double startX = from.X + from.Width, endX = to.X - head;
        double startY = Port(from, arc, arcs.Where(other => From(other) == From(arc)), other => boxes[To(other)].Y);
        double endY = Port(to, arc, arcs.Where(other => To(other) == To(arc)), other => boxes[From(other)].Y);

        double lift = (endX > startX ? 0 : -60) - (22 * indexAmongParallel);
        var curve = new Curve(startX, startY, endX, endY, lift, lift).Avoiding(boxes.Values);
        if (captions.AmountOn(arc) is { } amount)
            AddLabel(curve, amount, arc);
        double barb = (width / 2) + 3;
        string arrow = highlights.HasDirection(arc)
            ? $"<polygon points=\"{endX:0},{endY - barb:0.#} {to.X:0},{endY:0} {endX:0},{endY + barb:0.#}\"/>"
            : "";
        page.WriteLine($"""
            <g {captions.AttributesOf(arc)}><title>{Encode(captions.TitleOfArc(arc))}</title>
            <path stroke-width="{width:0.#}" d="{curve.Path}"/>{arrow}</g>
            """);
    }

    /// <summary>As near the middle as the nodes and the other labels allow.</summary>
    private void AddLabel(Curve curve, string text, int arc)
    {
        var (x, y) = ((double[])[0.5, 0.35, 0.65, 0.22, 0.78]).Select(curve.At).MinBy(point =>
            labels.Exists(label => Math.Abs(label.X - point.X) < 4 * (label.Text.Length + text.Length + 3)
                && Math.Abs(label.Y - point.Y) < 22)
            || boxes.Values.Any(box => Curve.IsOver(box, point, margin: 12)));
        labels.Add((x, y, text, arc));
    }

    private void WriteNode(int node, LayoutNodeResult box)
    {
        string role = captions.Role(node);
        double x = box.X + (box.Width / 2), y = box.Y + (box.Height / 2);
        page.WriteLine($"""
            <g class="{captions.ClassOf(node)}" data-item="{node}"><title>{Encode(captions.TitleOfNode(node))}</title>
            <rect x="{box.X:0}" y="{box.Y:0}" width="{box.Width:0}" height="{box.Height:0}" rx="7"/>
            <text x="{x:0}" y="{y - (role.Length > 0 ? 8 : 0):0}">{Encode(captions.ShortName(node))}</text>
            <text class="role" x="{x:0}" y="{y + 9:0}">{role}</text></g>
            """);
    }
}

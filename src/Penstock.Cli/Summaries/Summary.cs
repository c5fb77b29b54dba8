using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Formats.Prose;
using Penstock.Formats.Writing;
using Penstock.Model;
using static Penstock.Formats.Prose.Explanation;

namespace Penstock.Cli.Summaries;

/// <summary>A checked answer in a few lines, for a person. An edge is shown in the direction that it is used.</summary>
internal static class Summary
{
    private const int MostListed = 20;

    public static void Write(Stream output, Problem problem, FlowAnswer answer, TimeSpan readTime, bool withPaths)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(Explanation.Of(problem, answer));
        if (answer is FeasibleFlow flow && withPaths)
            WritePaths(text, problem, flow);
        else if (problem.Model is { } model)
            ModelSummary.Write(text, problem, model, answer);
        else if (FlowMatrix.Of(problem, answer) is { } matrix)
            new MatrixSummary(text, problem, matrix).Write();
        else if (answer is FeasibleFlow listed)
            WriteFlows(text, problem, listed);
        else if (answer is not (AboveThreshold or Stopped))
            WriteProof(text, new AnswerFacts(problem, answer));
        if (problem.Network.HasNodeLimits)
            WriteNodes(text, new AnswerFacts(problem, answer));
        PlanSummary.Write(text, problem, answer);

        text.WriteLine();
        text.WriteLine(
            $"Network  {Count(problem.Network.NodeCount, "node")}, {Count(problem.Network.ArcCount, "arc")}, "
            + $"read in {Time(readTime)}");
        text.WriteLine($"Engine   {Work(answer.Statistics)}");
        if (Proof(answer) is { } proof)
            text.WriteLine($"Proof    {proof}");
    }

    private static void WriteFlows(TextWriter text, Problem problem, FeasibleFlow answer)
    {
        int usedCount = CountUsed(answer.Flows, problem.OwnArcCount);
        if (usedCount > MostListed)
        {
            text.WriteLine($"{usedCount:N0} arcs carry flow; --format csv lists them.");
            return;
        }

        var used = Enumerable.Range(0, problem.OwnArcCount).Where(arc => answer.Flows[arc] != 0).Take(usedCount);
        var facts = new AnswerFacts(problem, answer);
        ExactNumber FlowOn(Way way) => CurveRows.Shown(problem, problem.Notation.Amount(facts.FlowAlong(way.Arc)));
        Column? marginal = problem.HasCurves
            ? new($"marginal {AnswerRows.CostWord(problem)}", arc => CurveRows.MarginalCost(problem, answer, arc))
            : null;
        WriteArcs(text, facts, used, "flow", FlowOn, marginal);
    }

    private static int CountUsed(IReadOnlyList<Int128> flows, int arcCount)
    {
        if (flows is not INarrowList { IsNarrow: true } narrow)
            return flows.Take(arcCount).Count(flow => flow != 0);

        Span<long> room = stackalloc long[INarrowList.RunLength];
        int unused = 0;
        for (int first = 0; first < arcCount; first += room.Length)
            unused += narrow.Run(first, room[..Math.Min(room.Length, arcCount - first)]).Count(0);
        return arcCount - unused;
    }

    private static void WriteProof(TextWriter text, AnswerFacts facts)
    {
        var (problem, notation) = (facts.Problem, facts.Problem.Notation);
        var arcs = facts.ProofArcs.Take(MostListed);
        Int128 CostOf(Way way) => problem.IsPlainMaxFlow ? 0 : way.Cost;
        if (facts.Answer is Infeasible or MinimumCut)
            WriteArcs(text, facts, arcs, "capacity", way => notation.Amount(way.Capacity.GetValueOrDefault()));
        else
            WriteArcs(text, facts, arcs, AnswerRows.CostWord(problem), way => notation.Cost(CostOf(way)));
        if (facts.ProofArcs.Count > MostListed)
            text.WriteLine($"  and {facts.ProofArcs.Count - MostListed:N0} more; --format csv marks them all.");
    }

    /// <summary>The nodes with limits that are used or in the cut, those that bind first.</summary>
    private static void WriteNodes(TextWriter text, AnswerFacts facts)
    {
        var (problem, network) = (facts.Problem, facts.Problem.Network);
        bool IsLimited(int node) => network.ExactNodeCapacity(node) is not null || network.ExactNodeCost(node) != 0;
        int[] nodes = [.. Enumerable.Range(0, network.NodeCount)
            .Where(node => facts.ProofNodes.Contains(node) || (IsLimited(node) && facts.Outflow(node) > 0))
            .OrderByDescending(node => (facts.ProofNodes.Contains(node), facts.IsNodeFull(node)))];
        Column?[] columns =
        [
            new("node", node => problem.Notation.Label(node)),
            facts.HasFlow ? new("outflow", node => problem.Notation.Amount(facts.Outflow(node))) : null,
            new("capacity", node => TableRows.Amount(problem, network.ExactNodeCapacity(node))),
            facts.HasFlow && !problem.IsPlainMaxFlow
                ? new(AnswerRows.CostWord(problem), node => problem.Notation.Cost(network.ExactNodeCost(node)))
                : null,
        ];
        string[][] rows = [.. Column.Rows(columns.OfType<Column>(), nodes.Take(MostListed))
            .Select(row => Array.ConvertAll(row, cell => cell.ToString()))];
        TextTable.Write(text, rows[0], rows.Skip(1), isText: column => column == 0);
        if (nodes.Length > MostListed)
            text.WriteLine($"  and {nodes.Length - MostListed:N0} more; -o FILE.xlsx lists them all.");
    }

    private static void WritePaths(TextWriter text, Problem problem, FeasibleFlow flow) => TextTable.Write(
        text,
        ["amount", $"unit {AnswerRows.CostWord(problem)}", "route"],
        FlowPaths.Split(problem.Network, flow).Select(path => (string[])
        [
            $"{problem.Notation.Amount(path.Amount)}",
            $"{problem.UnitCost(path, flow)}",
            $"{string.Join(" -> ", path.Nodes.Select(problem.Notation.Label))}{(path.IsCycle ? " (cycle)" : "")}",
        ]),
        isText: column => column == 2);

    private static void WriteArcs(
        TextWriter text, AnswerFacts facts, IEnumerable<int> arcs, string heading, Func<Way, ExactNumber> value,
        Column? last = null)
    {
        var notation = facts.Problem.Notation;
        Column[] more = last is null ? [] : [last];
        TextTable.Write(
            text,
            ["arc", "from", "to", heading, .. more.Select(column => column.Heading)],
            arcs.Select(facts.WayOf).Select(way => (string[])
            [
                $"{way.Arc + 1}", notation.Label(way.From), notation.Label(way.To), $"{value(way)}",
                .. more.Select(column => $"{column.CellOf(way.Arc)}"),
            ]),
            isText: column => column is 1 or 2 && notation.Names is not null);
    }
}

using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Model;
using static Penstock.Formats.Writing.TableRows;

namespace Penstock.Formats.Writing;

/// <summary>An answer as tables, for CSV and workbooks. The first row of each is the header.</summary>
internal static class AnswerRows
{
    public static string CostWord(Problem problem) => CostWords.For(problem.Network).Noun;

    /// <summary>The paths if they are asked for, or else the matrix if the flows are all, or else the arcs.</summary>
    public static IEnumerable<Cell[]> Main(Problem problem, FlowAnswer answer, bool withPaths) =>
        withPaths && answer is FeasibleFlow flow
            ? Paths(problem, flow)
            : problem.Model is { } model ? ModelRows.Variables(problem, model, answer)
            : (problem.Sensitivity is null ? FlowMatrix.Of(problem, answer)?.Rows() : null)
                ?? Arcs(new AnswerFacts(problem, answer), Enumerable.Range(0, problem.Network.ArcCount));

    /// <summary>
    /// Arcs as the file has them, so a flow against one is negative. With limits at nodes, each row ends with those of
    /// the node that its flow leaves, which lets this table account for the objective and the cut by itself.
    /// </summary>
    public static IEnumerable<Cell[]> Arcs(AnswerFacts facts, IEnumerable<int> arcs)
    {
        var problem = facts.Problem;
        var network = problem.Network;
        string cost = CostWord(problem);
        List<Column> columns =
        [
            .. ArcColumns(problem, cost),
            new("flow", arc => Amount(problem, facts.HasFlow ? facts.FlowOf(arc) : null)),
            new($"reduced_{cost}", arc => problem.ReducedCost(facts.Answer, arc)),
            new("mark", arc => facts.MarkOf(arc)),
        ];
        if (problem.HasCurves)
            columns.Add(new($"marginal_{cost}", arc => CurveRows.MarginalCost(problem, facts.Answer, arc)));
        if (network.HasNodeLimits)
        {
            int Start(int arc) => facts.WayOf(arc).From;
            columns.Add(new("node_capacity", arc => Amount(problem, network.ExactNodeCapacity(Start(arc)))));
            if (!problem.IsPlainMaxFlow)
                columns.Add(new($"node_{cost}", arc => problem.Notation.Cost(network.ExactNodeCost(Start(arc)))));
            columns.Add(new("node_mark", arc => facts.ProofNodes.Contains(Start(arc)) ? AnswerFacts.Cut : null));
        }

        columns.AddRange(PlanColumns.OfArcs(facts));
        return Column.Rows(PlanColumns.WithOthers(columns, problem.OtherOfArcs), arcs);
    }

    public static IEnumerable<Cell[]> Nodes(AnswerFacts facts)
    {
        var problem = facts.Problem;
        List<Column> columns =
        [
            .. NodeColumns(problem, CostWord(problem)),
            new("inflow", node => Amount(problem, facts.HasFlow ? facts.Inflow(node) : null)),
            new("outflow", node => Amount(problem, facts.HasFlow ? facts.Outflow(node) : null)),
            new("potential", node => facts.PotentialOf(node)),
            new("mark", node => facts.StateOfNode(node)),
            .. PlanColumns.OfNodes(facts),
        ];
        return Column.Rows(
            PlanColumns.WithOthers(columns, problem.OtherOfNodes), Enumerable.Range(0, problem.Network.NodeCount));
    }

    public static IEnumerable<Cell[]> Paths(Problem problem, FeasibleFlow flow) =>
        FlowPaths.Split(problem.Network, flow)
            .Select(path => (Cell[])
            [
                path.IsCycle ? "cycle" : "route",
                NameOf(problem, path.Nodes[0]),
                NameOf(problem, path.Nodes[^1]),
                problem.Notation.Amount(path.Amount),
                problem.UnitCost(path, flow),
                string.Join(" > ", path.Nodes.Select(problem.Notation.Name)),
            ])
            .Prepend(["kind", "from", "to", "amount", $"unit_{CostWord(problem)}", "nodes"]);
}

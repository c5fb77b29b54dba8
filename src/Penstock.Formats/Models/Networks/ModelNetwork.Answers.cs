using Penstock.Certificates;
using Penstock.Formats.Cells;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Models.Networks;

// The way back: an answer in the model's own names and units.
internal sealed partial class ModelNetwork : IStatedModel
{
    private const int MostNamed = 5;

    public int VariableCount => model.Variables.Count;

    public bool HasLabels => model.LabelOf is not null;

    public Action<Stream, ExactNumber[]>? FillWorkbook { get; set; }

    public (Problem Problem, bool HasSameOptimum)? AsTable { get; set; }

    public string NameOf(int variable) => model.VariableNames[variable];

    public string? LabelOf(int variable) => model.LabelOf?.Invoke(variable);

    public ExactNumber CostOf(int variable) => model.Variables[variable].Cost.Exact();

    public ExactNumber[] ValuesOf(IReadOnlyList<Int128> flows, Notation notation)
    {
        var values = new ExactNumber[VariableCount];
        for (int column = 0; column < values.Length; column++)
        {
            if (flows[column] is var flow && flow != 0)
                values[column] = notation.Amount(reversed.Contains(column) ? -flow : flow);
        }

        foreach (var (arc, column) in variableOfBackArc)
            values[column] -= notation.Amount(flows[arc]);
        for (int column = 0; column < values.Length; column++)
        {
            if (shape.Scales[column] != 1)
                values[column] = Quotient(values[column], shape.Scales[column]);
        }

        foreach (var (variable, constant, terms) in presolve.Definitions)
        {
            values[variable] =
                terms.Aggregate(constant.Exact(), (sum, term) => sum + (term.Factor.Exact() * values[term.Variable]));
        }

        return values;
    }

    public string? Explain(Problem problem, FlowAnswer answer) => answer switch
    {
        OptimalFlow best => $"Optimal: the {(model.Maximizes ? "greatest" : "least")} value of "
            + $"{(model.ObjectiveName is "" ? "the objective" : CellText.Quote(model.ObjectiveName))} "
            + $"is {problem.Objective(best.Cost)}.",
        Infeasible none => $"Infeasible: {Conflict(problem, none)}.",
        Unbounded endless => "Unbounded: the objective improves without limit by a change in "
            + $"{Some(endless.Cycle.Select(VariableOf).Where(column => column >= 0), Mention)}.",
        _ => null,
    };

    private static ExactNumber Quotient(ExactNumber flow, decimal scale) =>
        scale == 1 ? flow : (flow.ToDecimal() / scale).ToDigits(Decimals.DigitsOfADouble + 3).Exact();

    private static string Some(IEnumerable<int> items, Func<int, string> mention)
    {
        int[] all = [.. items.Distinct().Order()];
        return CellText.List(all.Length <= MostNamed
            ? all.Select(mention)
            : all.Take(MostNamed - 1).Select(mention).Append($"{all.Length - MostNamed + 1:N0} others"));
    }

    private string Mention(int variable) =>
        CellText.Quote(LabelOf(variable) is { Length: > 0 } label ? $"{NameOf(variable)} ({label})" : NameOf(variable));

    /// <summary>−1 for an arc of slack.</summary>
    private int VariableOf(int arc) => arc < VariableCount ? arc : variableOfBackArc.GetValueOrDefault(arc, -1);

    /// <summary>The rows whose edges cross the cut add up to something that the bounds across it forbid.</summary>
    private string Conflict(Problem problem, Infeasible none)
    {
        if (contradictions.Count > 0)
            return $"{contradictions.Values.First()} leave it no value";
        var bottleneck = none.Imbalance.IsZero ? Bottleneck.Of(problem.Network, none) : null;
        HashSet<int> side = [.. bottleneck?.Nodes ?? Enumerable.Range(0, problem.Network.NodeCount)];
        bool Crosses(int tail, int head) => side.Contains(tail) != side.Contains(head);
        int[] rows = [.. Enumerable.Range(0, presolve.Rows.Length).Where(row =>
            !presolve.Rows[row].IsFree && Crosses(nodeOfVertex[row + 1], nodeOfVertex[shape.Above[row]]))];
        int[] bounded = [.. Enumerable.Range(0, VariableCount).Where(arc =>
            Crosses(Network.Tail(arc), Network.Head(arc))
            && (side.Contains(Network.Head(arc)) == bottleneck?.IsShort || Network.Lower(arc) != 0))];

        string named = Some(rows, row => CellText.Quote(model.RowNames[row]));
        var miss = bottleneck is null ? Int128.Abs((Int128)none.Imbalance)
            : bottleneck.Amount + bottleneck.Forced - bottleneck.Capacity;
        return (rows.Length == 1 ? $"the constraint {named} cannot hold" : $"the constraints {named} cannot all hold")
            + (bounded.Length == 0 ? "" : $" within the bounds of {Some(bounded, Mention)}")
            + $"; the shortfall is {problem.Notation.Amount(miss)}";
    }
}

using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>The answer to a linear model as a table, in the model's own names. The first row is the header.</summary>
internal static class ModelRows
{
    public static IEnumerable<Cell[]> Variables(Problem problem, IStatedModel model, FlowAnswer answer, bool isAll = true)
    {
        var values = answer is FeasibleFlow flow ? model.ValuesOf(flow.Flows, problem.Notation) : null;
        Column?[] columns =
        [
            new("variable", variable => model.NameOf(variable)),
            model.HasLabels ? new("label", variable => model.LabelOf(variable)) : null,
            new("value", variable => values?[variable]),
            new(AnswerRows.CostWord(problem), variable => model.CostOf(variable)),
        ];
        return Column.Rows(
            columns.OfType<Column>(),
            Enumerable.Range(0, model.VariableCount).Where(variable => isAll || values?[variable].Digits.IsZero == false));
    }
}

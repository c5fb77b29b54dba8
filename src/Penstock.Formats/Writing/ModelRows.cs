using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>The answer to a linear model as tables, in the model's own names. The first row is the header.</summary>
internal static class ModelRows
{
    public static IEnumerable<Cell[]> Variables(
        Problem problem, IStatedModel model, FlowAnswer answer, bool hasZeros = true)
    {
        var values = answer is FeasibleFlow flow ? model.ValuesOf(flow.Flows, problem.Notation) : null;
        string cost = AnswerRows.CostWord(problem);
        List<Column> columns = [new("variable", variable => model.NameOf(variable))];
        if (model.HasLabels)
            columns.Add(new("label", variable => model.LabelOf(variable)));
        columns.Add(new("value", variable => values?[variable]));
        columns.Add(new(cost, variable => model.CostOf(variable)));
        if (problem.ModelSensitivity is { } found)
        {
            columns.Add(new($"lowest_{cost}", variable => found.RangeOf(variable).Lowest));
            columns.Add(new($"highest_{cost}", variable => found.RangeOf(variable).Highest));
            columns.Add(new("exact", variable => found.RangeOf(variable).IsExact ? "yes" : "no"));
        }

        return Column.Rows(
            columns, Enumerable.Range(0, model.VariableCount).Where(variable => hasZeros || values?[variable] != 0));
    }

    public static IEnumerable<Cell[]> Constraints(ModelSensitivity found) =>
        found.Prices.Select(row => (Cell[])[row.Constraint, row.Price]).Prepend(["constraint", "shadow_price"]);
}

using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Formats.Answers;

/// <summary>What a JSON answer has for a linear model, beside the proof that is about its network.</summary>
internal static class ModelAnswer
{
    public static void Write(JsonLine json, Problem problem, IStatedModel model, FlowAnswer answer)
    {
        json.Flag("model");
        if (answer is not FeasibleFlow flow)
            return;
        var values = model.ValuesOf(flow.Flows, problem.Notation);
        json.Object("variables", () =>
        {
            for (int variable = 0; variable < values.Length; variable++)
                json.Number(model.NameOf(variable), values[variable]);
        });
        if (problem.ModelSensitivity is not { } found)
            return;
        var ranges = Enumerable.Range(0, values.Length).Select(found.RangeOf);
        json.Object("sensitivity", () =>
        {
            json.Texts("constraints", found.Prices.Select(row => row.Constraint));
            json.NumbersOrNulls("shadowPrices", found.Prices.Select(row => row.Price));
            json.Rows("costRanges", ranges.Select(range => (ExactNumber?[])[range.Lowest, range.Highest]));
            if (!ranges.All(range => range.IsExact))
                json.Arcs("inexactArcs", ranges.Index().Where(each => !each.Item.IsExact).Select(each => each.Index));
        });
    }

    /// <summary>
    /// An answer that is not marked as a model's may be for its workbook's table. It is taken so if the table has the
    /// same optimum, or if the answer states a balance, with which the table is what is solved.
    /// </summary>
    public static Problem Subject(Problem problem, AnswerDocument saved) =>
        !saved.Model && problem.Model?.AsTable is var (table, hasSameOptimum)
            && (hasSameOptimum || saved.Balance is not null)
            ? table
            : problem;

    /// <summary>Values follow from the flows, so an answer may leave them out, but not misstate them.</summary>
    public static string? Fault(Problem problem, AnswerDocument saved, FlowAnswer answer)
    {
        if (problem.Model is not { } model)
            return null;
        if (problem.Network.Balance != Balance.Exact)
            return "a model states its own limits, so no other balance applies to it";
        if (saved.Variables is not { } stated || answer is not FeasibleFlow flow)
            return null;
        foreach (var (variable, value) in model.ValuesOf(flow.Flows, problem.Notation).Index())
        {
            if (!stated.TryGetValue(model.NameOf(variable), out var given) || given != value)
            {
                return $"the flows give {CellText.Quote(model.NameOf(variable))} the value {value}, and 'variables' "
                    + "does not";
            }
        }

        return stated.Count > model.VariableCount ? "'variables' has a name that the model lacks" : null;
    }
}

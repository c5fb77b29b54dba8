using Penstock.Certificates;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Models.Networks;

/// <summary>
/// A network as a linear model: a variable for each way along an arc, a row for each node's outflow less its inflow,
/// and a row for each node's capacity.
/// </summary>
internal static class LinearForm
{
    /// <summary>Why no one linear model says the same. Null if one does.</summary>
    public static string? Fault(Problem problem) =>
        problem.Network.Balance == Balance.MaxFlow || problem is { Terminals: not null, HasCosts: true }
            ? "a linear program has one objective, and this problem asks for the greatest flow and then the cheapest; "
                + "solve it for the amount, and state that as supply and demand"
            : null;

    /// <exception cref="InputException">A number has more digits than a model holds.</exception>
    public static LinearModel Of(Problem problem, string name)
    {
        if (problem.Model is ModelNetwork stated)
            return stated.Linear;

        var (network, notation) = (problem.Network, problem.Notation);
        decimal Number(Int128 scaled, int places) => places == 0 ? (decimal)scaled
            : Decimals.From(new ExactNumber(scaled, places)) ?? throw new InputException($"{name}: the number "
                + $"{new ExactNumber(scaled, places)} has more than the {Decimals.MostPlaces} digits of a model; "
                + "use .json");
        decimal Amount(Int128? scaled) =>
            scaled is { } limit ? Number(limit, notation.AmountPlaces) : Interval.Infinity;

        var model = new LinearModel
        {
            Maximizes = network.Maximizes || problem.IsPlainMaxFlow,
            ObjectiveName = problem.IsPlainMaxFlow ? "flow" : network.Maximizes ? "profit" : "cost",
        };
        string[] names = [.. Enumerable.Range(0, network.NodeCount).Select(notation.Name)];
        for (int node = 0; node < names.Length; node++)
        {
            var (least, most) = Evidence.NetOutflowRange(network, node);
            model.AddRow(names[node], new Interval(Amount(least), Amount(most)));
        }

        int[] limits = [.. names.Select((label, node) => network.ExactNodeCapacity(node) is { } capacity
            ? model.AddRow($"{label}_capacity", Interval.AtMost(Amount(capacity)))
            : -1)];
        int AddFlow(string label, int from, int to, Interval bounds, decimal cost)
        {
            int variable = model.AddVariable(label, bounds, cost);
            model.Terms.AddRange(new Term(from, variable, 1), new Term(to, variable, -1));
            return variable;
        }

        foreach (var way in network.Ways())
        {
            int variable = AddFlow(
                $"x_{names[way.From]}_{names[way.To]}", way.From, way.To, new(Amount(way.Lower), Amount(way.Capacity)),
                problem.IsPlainMaxFlow ? 0 : Number(way.Cost, notation.CostPlaces));
            if (limits[way.From] >= 0)
                model.Terms.Add(new Term(limits[way.From], variable, 1));
        }

        if (problem.Terminals is var (source, sink))
            AddFlow("sent", sink, source, Interval.AtLeast(0), cost: 1);
        return model;
    }
}

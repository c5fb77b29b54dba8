using Penstock.Formats.Cells;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Models.Networks;

/// <summary>
/// The network that a linear model states, with the way back from its answer. Arc j is variable j. Each row is a node,
/// whose supply is one of the row's limits, with an arc for the slack if it has any. The root is "(outside)".
/// </summary>
internal sealed partial class ModelNetwork
{
    private const int MostPlacesOfQuickCosts = 8;
    private const decimal LargestQuickCost = 1e10m;

    private readonly LinearModel model;
    private readonly Presolve presolve;
    private readonly NetworkShape shape;
    private readonly string name;
    private readonly DecimalScaling scaling = new(new ScaledNetwork(new FlowNetwork(), Notation.Plain));
    private readonly Rounding? rounding;
    private readonly NodeNames nodeNames = new();
    private readonly List<decimal> supplies = [];
    private readonly int[] nodeOfVertex;

    // A variable with no lower bound has its arc reversed. A free one has a second arc, for its negative part.
    private readonly HashSet<int> reversed = [];
    private readonly Dictionary<int, int> variableOfBackArc = [];

    // Bounds that cross become a supply with no way out, so that the engine proves that there is no solution.
    private readonly Dictionary<int, string> contradictions = [];

    private readonly decimal costUnit = 1;
    private string? firstFraction;

    /// <exception cref="InputException">Variables must be whole, and a network would not make them so.</exception>
    /// <exception cref="OverflowException">A number is out of range.</exception>
    public ModelNetwork(LinearModel model, Presolve presolve, NetworkShape shape, string name, ExactNumber tolerance)
    {
        scaling.Scaled.Tolerance = tolerance;
        (this.model, this.presolve, this.shape, this.name) = (model, presolve, shape, name);

        // With equations alone, and nothing divided, the usual mending of supplies deals with rounding.
        bool isPlain = presolve.IsVerbatim
            && Array.TrueForAll(presolve.Rows, row => row.IsPoint || row.IsFree)
            && Array.TrueForAll(shape.Divisors, divisor => Math.Abs(divisor) == 1);
        rounding = isPlain && Array.TrueForAll(shape.Scales, scale => scale == 1) ? null : new Rounding();

        foreach (ref readonly var variable in presolve.Variables)
        {
            for (; scaling.CostPlacesGiven < Math.Min((int)variable.Cost.Scale, MostPlacesOfQuickCosts); costUnit *= 10)
                scaling.CostPlacesGiven++;
        }

        var rows = RowFlows();
        nodeOfVertex = new int[rows.Length + 1];
        AddNodes(rows);
        AddVariables();
        AddRows(rows);
        if (presolve.Constant != 0)
            AddArc(0, 0, presolve.Constant, Interval.Exactly(1));
        RefuseFractions();
        Problem = new Problem(Finish()) { Model = this };
    }

    public Problem Problem { get; }

    public LinearModel Linear => model;

    private FlowNetwork Network => scaling.Network;

    private static ExactNumber InRange(decimal value) =>
        value.Exact() is { IsInRange: true } exact ? exact : throw new OverflowException();

    private static bool IsWhole(Interval bounds) => bounds is { Lower.Scale: 0, Upper.Scale: 0 }
        || (decimal.IsInteger(bounds.Lower) && decimal.IsInteger(bounds.Upper));

    /// <summary>What each row lets out of its subtree. A sum of whole variables is whole.</summary>
    private Interval[] RowFlows()
    {
        var mayBeFraction = new bool[presolve.Rows.Length];
        for (int column = 0; column < shape.Scales.Length; column++)
        {
            bool isWhole = presolve.Variables[column].IsInteger && decimal.IsInteger(shape.Scales[column]);
            foreach (int row in presolve.Matrix.RowsOf(column))
                mayBeFraction[row] |= !isWhole;
        }

        var flows = new Interval[mayBeFraction.Length];
        for (int row = 0; row < flows.Length; row++)
        {
            var flow = presolve.Rows[row].Over(shape.Divisors[row]);
            flows[row] = mayBeFraction[row] ? rounding?.Ease(flow) ?? flow : Rounding.Whole(flow);
            if (!IsWhole(flows[row]))
                firstFraction ??= $"the constraint {CellText.Quote(model.RowNames[row])}";
        }

        return flows;
    }

    private void AddNodes(Interval[] rows)
    {
        bool needsRoot = Array.Exists(shape.Ends, ends => (ends.Tail == 0) != (ends.Head == 0));
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row].IsFree)
                continue;
            nodeOfVertex[row + 1] = AddNode(model.RowNames[row]);
            needsRoot |= shape.Above[row] == 0 && !rows[row].IsPoint;
        }

        // A root with no arcs would only take up the imbalance, which is a proof by itself.
        nodeOfVertex[0] = needsRoot || supplies.Count == 0 ? AddNode("(outside)") : -1;
    }

    private int AddNode(string label)
    {
        while (nodeNames.Add(label) < supplies.Count)
            label += "'";
        supplies.Add(0);
        return Network.AddEmptyNodes(1);
    }

    private void AddVariables()
    {
        var variables = presolve.Variables;
        Network.ReserveArcs(variables.Length + presolve.Rows.Length + 1);
        List<(int Column, int Tail, int Head, decimal Cost)> free = [];
        for (int column = 0; column < variables.Length; column++)
        {
            var (bounds, cost, scale) = (variables[column].Bounds, variables[column].Cost, shape.Scales[column]);
            if (variables[column].IsInteger)
                bounds = Rounding.Whole(bounds);
            if (!scale.IsSpelledAs(1) && scale != 1)
                (bounds, cost) = (bounds.Times(scale), rounding!.Cost(cost, scale));
            bounds = rounding?.Ease(bounds) ?? bounds;
            if (bounds.HasUpper && bounds.Lower > bounds.Upper)
                bounds = Contradict(bounds, $"the bounds of {Mention(column)}");
            if (firstFraction is null && !IsWhole(bounds))
                firstFraction = $"a bound of {Mention(column)}";

            var (tail, head) = shape.Ends[column];
            (tail, head) = tail == head ? (0, 0) : (nodeOfVertex[tail], nodeOfVertex[head]);
            if (bounds.HasLower)
            {
                AddArc(tail, head, cost, bounds);
            }
            else if (bounds.HasUpper)
            {
                reversed.Add(AddArc(head, tail, -cost, bounds.Negated()));
            }
            else
            {
                AddArc(tail, head, cost, Interval.AtLeast(0));
                free.Add((column, tail, head, cost));
            }
        }

        foreach (var (column, tail, head, cost) in free)
            variableOfBackArc[AddArc(head, tail, -cost, Interval.AtLeast(0))] = column;
    }

    private void AddRows(Interval[] rows)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            var flow = rows[row];
            if (flow.IsFree)
                continue;
            if (flow.Lower > flow.Upper)
                flow = Contradict(flow, $"the limits of the constraint {CellText.Quote(model.RowNames[row])}");

            int node = nodeOfVertex[row + 1], above = nodeOfVertex[shape.Above[row]];
            bool startsFull = flow.HasUpper && (flow.Upper > 0 || !flow.HasLower);
            decimal supply = startsFull ? flow.Upper : flow.Lower;
            supplies[node] += supply;
            if (above >= 0)
                supplies[above] -= supply;
            var slack = flow.Plus(-supply);
            if (!flow.IsPoint)
                _ = startsFull ? AddArc(node, above, 0, slack.Negated()) : AddArc(above, node, 0, slack);
        }
    }

    private Interval Contradict(Interval crossed, string what)
    {
        int node = AddNode("(contradiction)"), twin = AddNode("(contradiction)");
        (supplies[node], supplies[twin]) = (1, -1);
        contradictions[node] = contradictions[twin] = what;
        return Interval.Exactly(crossed.Upper);
    }

    private int AddArc(int tail, int head, decimal cost, Interval bounds)
    {
        bool isQuick = cost.Scale <= scaling.CostPlacesGiven && Math.Abs(cost) < LargestQuickCost;
        var (lower, upper) = bounds;
        Network.MakeRoomForArcs(1);
        int arc = Network.Append(
            tail,
            head,
            isQuick ? (long)(scaling.CostPlacesGiven == 0 ? cost : cost * costUnit) : 0,
            !bounds.HasUpper ? FlowNetwork.Unlimited : upper.Scale == 0 ? (long)upper : 0,
            lower.Scale == 0 ? (long)lower : 0);
        if (!isQuick)
            scaling.Set(Quantity.Cost, arc, InRange(cost));
        if (upper.Scale > 0)
            scaling.Set(Quantity.Capacity, arc, InRange(upper));
        if (lower.Scale > 0)
            scaling.Set(Quantity.Lower, arc, InRange(lower));
        return arc;
    }

    /// <summary>
    /// Whole amounts give whole flows, and those give whole variables if each unit is so many of them.
    /// </summary>
    private void RefuseFractions()
    {
        for (int column = 0; column < shape.Scales.Length; column++)
        {
            ref readonly var variable = ref presolve.Variables[column];
            if (!variable.IsInteger || variable.Bounds.IsPoint)
                continue;
            decimal scale = shape.Scales[column];
            if (firstFraction is null
                && (scale == 1 || decimal.IsInteger((1 / scale).ToDigits(Decimals.DigitsOfADouble))))
            {
                continue;
            }

            int scaled = Array.FindIndex(shape.Scales, other => other != 1);
            string cause = scaled < 0 ? $"{firstFraction} has a fraction"
                : $"the constraint {CellText.Quote(model.RowNames[UnevenRow(scaled)])} weighs its variables unequally";
            throw new InputException($"{name}: {Mention(column)} must be whole, but {cause}, so the best flow may "
                + "not be; this needs a solver for integer programs, such as HiGHS");
        }
    }

    /// <summary>A row whose variables differ in scale, or else one of a scaled variable.</summary>
    private int UnevenRow(int scaled)
    {
        var byRows = presolve.Matrix.ByRows();
        bool IsUneven(int row) => byRows[row].ToArray().DistinctBy(entry => shape.Scales[entry.Column]).Count() > 1;
        return Enumerable.Range(0, presolve.Rows.Length).FirstOrDefault(IsUneven, presolve.Matrix.RowsOf(scaled)[0]);
    }

    private ScaledNetwork Finish()
    {
        for (int node = 0; node < supplies.Count; node++)
            scaling.SetSupply(node, InRange(supplies[node]));
        Network.Maximizes = model.Maximizes;
        scaling.Scaled.Notation = Notation.Plain with { Names = nodeNames };
        var scaled = scaling.Finish();
        rounding?.Declare(scaled);
        return scaled;
    }
}

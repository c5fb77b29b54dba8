using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>A live network. Its results are whole until it has been given a double.</summary>
internal sealed class LiveModel : Stateful
{
    private readonly LiveDecimalNetwork live;
    private readonly Watcher watcher;
    private bool isReal;
    private long batches;

    public LiveModel(Arguments arguments)
    {
        if (arguments.Has("undirected") || arguments.Has("node_capacities") || arguments.Has("node_costs"))
            throw new ArgumentException("A live network takes no undirected edges, and no limits or costs at nodes.");
        var given = new NetworkArguments(arguments);
        var network = given.ToDecimals();
        network.Balance = arguments.Balance() ?? Balance.Exact;
        (var options, watcher) = arguments.Options();
        isReal = given.Reals.Totals;
        live = new LiveDecimalNetwork(network, options, watcher.Token);
    }

    // As in penstock.h.
    private enum Kind
    {
        AddNode,
        RemoveNode,
        SetSupply,
        AddArc,
        RemoveArc,
        SetCost,
        SetBounds,
    }

    protected override unsafe Result? Run(string operation, Arguments arguments)
    {
        watcher.Watch(arguments.Progress);
        if (operation == "apply")
            return Apply(arguments);

        var arcs = operation == "flows" ? arguments["arcs"] : default;
        int arc = operation is "cost_range" or "capacity_value" ? arguments.RequiredIndex("arc") : 0;
        arguments.RefuseTheRest();
        return operation switch
        {
            "summary" => Summary(),
            "flows" => Result.Of("flows", arcs.IsGiven ? Flows([.. arcs.Indices()]) : AllFlows()),
            "error_bound" => Result.Of("error_bound", live.ErrorBound.ToDouble()),
            "changed_arcs" => Result.Of("arcs", live.GetChangedArcs().ToArray()),
            "cost_range" => CostRange(arc),
            "capacity_value" => Result.Of("value", Field.Of(live.GetCapacityValue(arc), isReal)),
            "answer" => FlowCalls.ResultOf(live.GetAnswer(), new Reals(isReal, isReal)),
            "network" => Network(),
            _ => null,
        };
    }

    private Result Apply(Arguments arguments)
    {
        var kinds = arguments["kinds"].Indices((int)Kind.SetBounds + 1);
        int count = kinds.Length;
        var subjects = (count > 0 ? arguments.Required("subjects") : arguments["subjects"]).OfLength(count).Indices();
        var heads = (kinds.Contains((int)Kind.AddArc) ? arguments.Required("heads") : arguments["heads"])
            .OfLength(count).Indices();
        var values = arguments["values"].OfLength(count);
        var capacities = arguments["capacities"].OfLength(count);
        var lowers = arguments["lowers"].OfLength(count);
        arguments.RefuseTheRest();

        var changes = new Change[count];
        for (int at = 0; at < count; at++)
        {
            changes[at] = (Kind)kinds[at] switch
            {
                Kind.AddNode => Change.AddNode(values[at]),
                Kind.RemoveNode => Change.RemoveNode(subjects[at]),
                Kind.SetSupply => Change.SetSupply(subjects[at], values[at]),
                Kind.AddArc => Change.AddArc(subjects[at], heads[at], values[at], capacities.LimitAt(at), lowers[at]),
                Kind.RemoveArc => Change.RemoveArc(subjects[at]),
                Kind.SetCost => Change.SetCost(subjects[at], values[at]),
                _ => Change.SetBounds(subjects[at], capacities.LimitAt(at), lowers[at]),
            };
        }

        live.Apply(changes, watcher.Token);
        isReal |= values.IsReal || capacities.IsReal || lowers.IsReal;
        batches++;
        return Summary();
    }

    private Result Summary() => Result.Of(new()
    {
        ["status"] = live.AnswerStatus,
        ["cost"] = live.AnswerStatus == AnswerStatus.Optimal ? Field.Of(live.Cost, isReal) : null,
        ["node_count"] = live.NodeCount,
        ["next_arc"] = live.NextArc,
        ["batches"] = batches,
    });

    private Field Flows(int[] arcs) => Field.Of(arcs.Length, at => live.Flow(arcs[at]), isReal);

    private Field AllFlows() => Field.Of(live.NextArc, arc => live.HasArc(arc) ? live.Flow(arc) : 0, isReal);

    private Result CostRange(int arc)
    {
        var (least, most) = live.GetCostRange(arc);
        return Result.Of(new()
        {
            ["least"] = least is { } low ? Field.Of(low, isReal) : null,
            ["most"] = most is { } high ? Field.Of(high, isReal) : null,
        });
    }

    private Result Network()
    {
        int[] arcs = [.. live.GetArcs()], nodes = [.. live.GetNodes()];
        return Result.Of(new()
        {
            ["arcs"] = arcs,
            ["nodes"] = nodes,
            ["next_arc"] = live.NextArc,
            ["node_count"] = live.NodeCount,
            ["tails"] = Array.ConvertAll(arcs, live.Tail),
            ["heads"] = Array.ConvertAll(arcs, live.Head),
            ["costs"] = Field.Of(arcs.Length, at => live.UnitCost(arcs[at]), isReal),
            ["capacities"] = Field.Of(arcs.Length, at => live.Capacity(arcs[at]), isReal),
            ["lowers"] = Field.Of(arcs.Length, at => live.Lower(arcs[at]), isReal),
            ["supplies"] = Field.Of(nodes.Length, at => live.Supply(nodes[at]), isReal),
        });
    }
}

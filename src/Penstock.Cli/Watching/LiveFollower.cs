using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Live;
using Penstock.Model;

namespace Penstock.Cli.Watching;

/// <summary>Follows any change, by repairing the optimum.</summary>
internal sealed class LiveFollower(ScaledNetwork start, ExactNumber? threshold) : IFollower
{
    private LiveNetwork? live;

    public int NextNode => Live.NodeCount;

    public int StoredNodes => Live.Problem.Network.NodeCount;

    public Notation Notation => live?.Problem.Notation ?? start.Notation;

    public bool TakesAnyChange => true;

    private LiveNetwork Live => live ?? throw new InvalidOperationException("Step 0 has not been answered.");

    public BatchFault? FindFault(Change[] changes) => Live.Problem.FindFault(changes);

    public StepResult Apply(Change[] changes, CancellationToken cancellation)
    {
        if (live is null)
            live = new LiveNetwork(start, new LiveRules(TakesDecimals: true), new SolveOptions(), cancellation);
        else
            live.Apply(changes, cancellation);

        ExactNumber? cost = live.Status == LiveStatus.Optimal ? Notation.Total(live.Cost) : null;
        string status = (live.Status, threshold) switch
        {
            (LiveStatus.Stopped, _) => "stopped",
            (LiveStatus.Optimal, null) => "optimal",
            (LiveStatus.Optimal, { } limit) => cost > limit ? "above" : "within",
            (LiveStatus.Unbounded, _) => threshold is null ? "unbounded" : "within",
            _ => threshold is null ? "infeasible" : "above",
        };
        return new StepResult(status, threshold is null ? cost : null, live.Statistics)
        {
            ErrorBound = live.ErrorBound is { Digits.IsZero: false } bound ? bound : null,
        };
    }

    /// <summary>Writes nothing unless there is an optimum.</summary>
    public void WriteChangedFlows(JsonLine json)
    {
        if (Live.Status != LiveStatus.Optimal)
            return;
        json.Objects("changedFlows", Live.GetChangedArcs().Order(), arc =>
        {
            json.Number("arc", arc + 1);
            WriteNode("from", Live.Tail(arc));
            WriteNode("to", Live.Head(arc));
            json.Number("flow", Notation.Amount(Live.WideFlow(arc)));
        });

        void WriteNode(string field, int node)
        {
            if (Notation.Names is { } names)
                json.Text(field, names[node]);
            else
                json.Number(field, node + 1);
        }
    }

    public (Problem Problem, FlowAnswer Answer) Certify()
    {
        var network = Live.ToScaled();
        return (new Problem(network), Live.GetAnswer(network, CommonOptions.Scale(threshold, Notation)));
    }
}

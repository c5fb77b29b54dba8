using System.Numerics;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MaxFlow;

/// <summary>Max flow in a plain network with no lower bounds. Its costs and supplies are not read.</summary>
internal static class MaxFlowEngines
{
    public static Outcome Solve(FlowNetwork network, int source, int sink, SolveOptions options, SolveMonitor monitor)
    {
        monitor.Statistics.Engine = options.Engine == Engine.Auto ? Engine.Ibfs : options.Engine;
        for (int leastBits = 32; ;)
        {
            var survey = new ArcSurvey(network, source, sink, monitor);
            if (survey.ValueBound is null && FindUnlimitedPath(network, source, sink) is { } path)
                return new Outcome.UnlimitedPath(path);

            var limit = CapacityLimit.For(survey, leastBits, mayChange: false);
            var outcome = limit.Bits switch
            {
                32 => TrySolve<int>(survey, limit, options, monitor),
                64 => TrySolve<long>(survey, limit, options, monitor),
                _ => TrySolve<Int128>(survey, limit, options, monitor),
            };
            if (outcome is not null)
                return outcome;
            leastBits = 2 * limit.Bits;
        }
    }

    /// <summary>The arcs of a path with no limit from the source to the sink. Null if there is none.</summary>
    public static int[]? FindUnlimitedPath(FlowNetwork network, int source, int sink)
    {
        var leaving = new Adjacency(
            network.NodeCount, network.Tails, arc => network.Capacities[arc] == FlowNetwork.Unlimited);
        var reachedBy = Arrays.Filled(network.NodeCount, -1);
        List<int> found = [source];
        for (int next = 0; next < found.Count; next++)
        {
            foreach (int arc in leaving[found[next]])
            {
                int head = network.Heads[arc];
                if (head == source || reachedBy[head] >= 0)
                    continue;
                reachedBy[head] = arc;
                found.Add(head);
            }
        }

        List<int> path = [];
        for (int node = sink; reachedBy[node] >= 0; node = network.Tails[path[^1]])
            path.Add(reachedBy[node]);
        path.Reverse();
        return path.Count > 0 ? [.. path] : null;
    }

    /// <summary>Null if the limit was too low.</summary>
    private static Outcome.MinimumCut? TrySolve<TFlow>(
        ArcSurvey survey, CapacityLimit limit, SolveOptions options, SolveMonitor monitor)
        where TFlow : unmanaged, IBinaryInteger<TFlow>
    {
        var task = new CutTask<TFlow>(survey.Network, survey.Source, survey.Sink, limit, options.SourceSide)
        {
            NeedsFlow = !options.CutOnly,
            ReturnsByPseudoflow = options.Engine == Engine.Auto,
            DoubtfulFrom = limit.Lowers(survey) && limit.Bits < 128 ? limit.Value : null,
        };
        var solver = new CutSolver<TFlow>(task, task.Fold(monitor, survey), monitor);
        var (folded, value, side, _) = solver.Solve(options.Engine);
        if (side is null)
            return null;

        bool[] isInside = folded.InGivenOrder(side);
        isInside[survey.Source] = true;
        isInside[survey.Sink] = false;
        return new Outcome.MinimumCut(value, new NodeSet(isInside), options.CutOnly ? null : folded.TakeFlows(monitor));
    }
}

using System.Numerics;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Classical.MaxFlow.Ibfs;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow;

/// <summary>
/// The pseudoflow of a network whose capacities change, kept from one cut to the next. A change at a terminal only
/// moves its node's excess. An edge that is left with too much flow hands the rest back to its ends.
/// </summary>
internal abstract class LiveCut(CapacityLimit limit)
{
    public CapacityLimit Limit => limit;

    /// <summary>Each inner arc of the network must be followed by its twin, or follow it.</summary>
    public static LiveCut Of(FlowNetwork network, int source, int sink, int leastBits, SolveMonitor monitor)
    {
        var survey = new ArcSurvey(network, source, sink, monitor);
        var limit = CapacityLimit.For(survey, leastBits, mayChange: true);
        return limit.Bits switch
        {
            32 => new OfWidth<int>(survey, limit, monitor),
            64 => new OfWidth<long>(survey, limit, monitor),
            _ => new OfWidth<Int128>(survey, limit, monitor),
        };
    }

    /// <summary>Sets a capacity, in the network and in the pseudoflow.</summary>
    public abstract void Change(int arc, long capacity);

    /// <summary>Finds the cut.</summary>
    /// <returns>Null if the value has reached <see cref="Limit"/>, and may be greater.</returns>
    public abstract (Int128 Value, bool[] IsInside)? Solve(SolveOptions options, SolveMonitor monitor);

    private sealed class OfWidth<TFlow>(ArcSurvey survey, CapacityLimit limit, SolveMonitor first) : LiveCut(limit)
        where TFlow : unmanaged, IBinaryInteger<TFlow>
    {
        // With changes at more than this share of the nodes, new forests cost less than mended ones.
        private const int NodesPerChangeToMend = 4;
        private const int FewChanges = 16;

        private readonly FlowNetwork network = survey.Network;
        private readonly int source = survey.Source;
        private readonly int sink = survey.Sink;
        private readonly ChangeSet changed = new();
        private FoldedNetwork<TFlow> folded = new(survey, TFlow.CreateChecked(limit.Value), true, first);
        private bool hasLowered = limit.Lowers(survey);
        private bool hasRun;
        private ExcessesIbfs<TFlow>? keptForests;

        public override void Change(int arc, long capacity)
        {
            var before = folded.CapacityOf(arc);
            network.Stored(Quantity.Capacity)[arc] = capacity;
            hasLowered |= capacity == FlowNetwork.Unlimited || capacity > Limit.Value;
            var gain = folded.CapacityOf(arc) - before;
            int tail = network.Tail(arc), head = network.Head(arc);
            if (gain == TFlow.Zero || tail == head)
                return;

            if (tail == source)
            {
                folded.Supplied += Int128.CreateTruncating(gain);
                AddExcess(head, gain);
            }
            else if (head == sink)
            {
                AddExcess(tail, -gain);
            }
            else
            {
                var graph = folded.Graph;
                int slot = folded.SlotOf(arc);
                var room = graph.Slots[slot].Room + gain;
                var overflow = TFlow.Max(-room, TFlow.Zero);
                graph.SetRooms(slot, room + overflow, graph.Slots[graph.MateOf(slot)].Room - overflow);
                AddExcess(tail, overflow);
                AddExcess(head, -overflow);
            }
        }

        public override (Int128 Value, bool[] IsInside)? Solve(SolveOptions options, SolveMonitor monitor)
        {
            monitor.ThrowIfStopped();
            bool mends = options.Engine is Engine.Auto or Engine.Ibfs
                && changed.Count <= FewChanges + (network.NodeCount / NodesPerChangeToMend);
            var forests = mends ? keptForests : null;

            // A solve that is stopped leaves a sound pseudoflow, but no sound forests.
            keptForests = null;
            forests?.Monitor = monitor;
            forests?.Mend(changed.Items);
            changed.Clear();
            var task = new CutTask<TFlow>(network, source, sink, Limit, options.SourceSide)
            {
                MayChange = true,
                DoubtfulFrom = hasLowered ? Limit.Value : null,
            };
            var solver = new CutSolver<TFlow>(task, folded, monitor) { Forests = forests, IsAgain = hasRun };
            hasRun = true;

            // Changes go into the graph of the engine that finished.
            (folded, var value, bool[]? side, keptForests) = solver.Solve(options.Engine);

            // The engine's own monitor would keep the other engines' graphs alive.
            keptForests?.Monitor = monitor;
            return side is null ? null : (value, folded.InGivenOrder(side));
        }

        private void AddExcess(int given, TFlow amount)
        {
            int node = folded.PlaceOf(given);
            folded.Graph.Nodes[node].Excess += amount;
            changed.Add(node);
        }
    }
}

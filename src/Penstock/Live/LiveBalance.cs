using Penstock.Collections;
using Penstock.Model;

// Keeps up a balance mode through changes, on a solver that knows only exact supplies.
//
// A node whose supply or demand is a limit gets it through an arc from a reservoir, as in Rebalancing. For max flow, an
// arc from the demands' reservoir back to the supplies' pays a reward for each unit sent. The reward is more than twice
// the cost of any path, so the optimum sends the most first, and is the cheapest second.
//
// A supply that must be met, and lies between two integers, is the lower one. An arc from the reservoir can add a unit.

namespace Penstock.Live;

internal sealed class LiveBalance
{
    private const int None = Numbering.None;

    private readonly FlowNetwork network;
    private readonly LiveSolver solver;
    private readonly Numbering nodes;
    private readonly Numbering arcs;
    private readonly Dictionary<int, int> limitArcs = [];
    private readonly Dictionary<int, int> roundingArcs = [];
    private readonly int demandReservoir = None;
    private readonly int returnArc = None;
    private int supplyReservoir = None;
    private Int128 totalSupply;
    private Int128 totalDemand;

    /// <summary>
    /// The solver's network is the exact one of a Rebalancing, and the numberings cover the caller's part of it.
    /// </summary>
    public LiveBalance(Balance mode, LiveSolver solver, Numbering nodes, Numbering arcs)
    {
        Mode = mode;
        network = solver.Network;
        this.solver = solver;
        this.nodes = nodes;
        this.arcs = arcs;
        if (mode != Balance.Exact)
        {
            supplyReservoir = nodes.AddUnnumbered();
            demandReservoir = mode == Balance.MaxFlow ? nodes.AddUnnumbered() : supplyReservoir;
        }

        for (int arc = arcs.Next; arc < network.ArcCount; arc++)
            limitArcs[network.Head(arc)] = arcs.AddUnnumbered();
        Recount();
        if (mode == Balance.MaxFlow)
        {
            returnArc = arcs.AddUnnumbered();
            solver.SetArc(returnArc, demandReservoir, supplyReservoir, 0, null, 0, isNew: true);
        }
    }

    public Balance Mode { get; }

    /// <summary>What the solver gains for each unit sent. It is 0 unless the mode is max flow.</summary>
    public Int128 Reward => returnArc == None ? 0 : -network.ExactCost(returnArc);

    /// <summary>For max flow, the amount that goes from supplies to demands. Otherwise 0.</summary>
    public Int128 Sent => returnArc == None ? 0 : solver.State.FlowOf(returnArc);

    /// <summary>Potentials in a certificate are measured from this one.</summary>
    public Int128 BasePotential => supplyReservoir == None ? 0 : solver.State.PotentialOf(supplyReservoir);

    /// <summary>For max flow, the dual price of the amount sent. It is at least the reward.</summary>
    public Int128 Price => solver.State.PotentialOf(demandReservoir) - BasePotential;

    /// <summary>Twice what is needed, so that a growing network seldom has to raise it.</summary>
    public static T RewardFor<T>(T largestCost, int nodeCount)
        where T : System.Numerics.INumber<T> => T.CreateChecked(4L * nodeCount) * T.Max(largestCost, T.One);

    /// <summary>Whether a path of this cost goes over the arc that pays the reward.</summary>
    public bool ChangesAmountSent(Int128 pathCost) => returnArc != None && Int128.Abs(pathCost) > Reward / 2;

    public Int128 SupplyOf(int node) => limitArcs.TryGetValue(node, out int arc)
        ? network.ExactCapacity(arc).GetValueOrDefault() + network.ExactLower(arc)
        : network.ExactSupply(node);

    /// <summary>The two amounts are the same, or the neighbours of a supply that is not whole.</summary>
    public void SetSupply(int node, Int128 least, Int128 most)
    {
        bool isLimit = (least != 0 || most != 0)
            && (Mode == Balance.MaxFlow || Mode == (most > 0 ? Balance.Surplus : Balance.Shortage));
        var supply = isLimit && most > 0 ? most : least;
        Count(SupplyOf(node), -1);
        Count(supply, 1);
        solver.SetSupply(node, isLimit ? 0 : supply);
        Feed(limitArcs, node, supply > 0 ? supplyReservoir : demandReservoir, isLimit ? supply : 0);

        bool mayRoundUp = !isLimit && most != least;
        if (mayRoundUp && supplyReservoir == None)
            supplyReservoir = solver.AddNodeAt(nodes.AddUnnumbered());
        Feed(roundingArcs, node, supplyReservoir, mayRoundUp ? 1 : 0);
    }

    /// <summary>
    /// The nodes whose supplies count as one more than <see cref="SupplyOf"/>. With no flow to go by, any choice has
    /// the same proof, and this one brings the totals closest.
    /// </summary>
    public IEnumerable<int> RoundedUp() => solver.Status is LiveStatus.Optimal or LiveStatus.Unbounded
        ? roundingArcs.Keys.Where(node => solver.State.FlowOf(roundingArcs[node]) > 0)
        : roundingArcs.Keys.Take((int)Int128.Clamp(totalDemand - totalSupply, 0, roundingArcs.Count));

    /// <summary>Brings the reservoirs up to date with a batch of changes.</summary>
    public void Settle(Int128 largestCost)
    {
        if (Mode == Balance.MaxFlow)
        {
            var ample = RewardFor(largestCost, network.NodeCount);
            if (Reward <= ample / 2 || Reward > ample)
                SetReward(ample);
        }
        else if (supplyReservoir != None)
        {
            // If the limits fall short of the amounts that must be met, this leaves the solver unbalanced, as is right.
            solver.SetSupply(supplyReservoir, Mode switch
            {
                Balance.Surplus => Int128.Min(totalSupply + roundingArcs.Count, totalDemand),
                Balance.Shortage => -Int128.Min(totalSupply, totalDemand),
                _ => Int128.Clamp(totalDemand - totalSupply, 0, roundingArcs.Count),
            });
        }
    }

    /// <summary>Call before a new scale, which the old reward need not fit.</summary>
    public void DropReward() => SetReward(0);

    /// <summary>Call when the solver's amounts have been scaled.</summary>
    public void Recount()
    {
        totalSupply = totalDemand = 0;
        foreach (int node in nodes.Places())
            Count(SupplyOf(node), 1);
    }

    private void SetReward(Int128 reward)
    {
        if (returnArc != None)
            solver.SetArc(returnArc, demandReservoir, supplyReservoir, -reward, null, 0, isNew: false);
    }

    /// <summary>Lets a node have any supply from 0 to an amount. For 0, it needs no arc.</summary>
    private void Feed(Dictionary<int, int> feeds, int node, int reservoir, Int128 amount)
    {
        if (amount != 0)
        {
            bool isNew = !feeds.TryGetValue(node, out int arc);
            if (isNew)
                arc = feeds[node] = arcs.AddUnnumbered();
            solver.SetArc(arc, reservoir, node, 0, Int128.Max(amount, 0), Int128.Min(amount, 0), isNew);
        }
        else if (feeds.Remove(node, out int arc))
        {
            solver.ClearArc(arc);
            arcs.Remove(arc);
        }
    }

    private void Count(Int128 supply, int sign)
    {
        if (supply > 0)
            totalSupply += sign * supply;
        else
            totalDemand -= sign * supply;
    }
}

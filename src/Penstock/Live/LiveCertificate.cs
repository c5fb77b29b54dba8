using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Live;

/// <summary>The way back from the solver's places to a network and an answer with the caller's numbers.</summary>
internal sealed class LiveCertificate(LiveProblem problem)
{
    /// <summary>A removed node stays as one with no supply, and a removed arc as a loop with no capacity.</summary>
    public ScaledNetwork ToNetwork()
    {
        var (network, nodes, arcs) = (problem.Network, problem.Nodes, problem.Arcs);
        var copy = new FlowNetwork { Balance = problem.Balance.Mode };
        copy.AddEmptyNodes(nodes.Next);
        foreach (int node in nodes.Numbers())
            copy.SetExactSupply(node, problem.Balance.SupplyOf(nodes.PlaceOf(node)));
        foreach (int node in nodes.NumbersAt(problem.Balance.RoundedUp()))
            copy.SetExactSupply(node, copy.ExactSupply(node) + 1);
        for (int arc = 0; arc < arcs.Next; arc++)
        {
            int place = arcs.PlaceOf(arc);
            if (place == Numbering.None)
            {
                copy.AddArc(0, 0, capacity: 0);
                continue;
            }

            copy.AddExact(
                nodes.NumberAt(network.Tail(place)),
                nodes.NumberAt(network.Head(place)),
                network.ExactCost(place),
                network.ExactCapacity(place),
                network.ExactLower(place));
        }

        return new ScaledNetwork(copy, NotationWithRounding());
    }

    /// <summary>
    /// The answer for <see cref="ToNetwork"/>. Null for a threshold, if the balance is not exact and there is no
    /// optimum: the solver's cut or cycle then does not lead to that proof.
    /// </summary>
    public FlowAnswer? ToAnswer(FlowNetwork network, BigInteger? threshold)
    {
        var status = problem.Solver.Status;
        bool isExact = network.Balance == Balance.Exact;
        if (!isExact && threshold is not null && status is not (LiveStatus.Optimal or LiveStatus.Stopped))
            return null;

        var outcome = problem.Solver.ToOutcome() switch
        {
            Outcome.Optimal(var flows, var potentials) => new Outcome.Optimal(ByArc(flows), ByNode(potentials)),
            Outcome.NegativeCycle(var arcs, var flows) =>
                new Outcome.NegativeCycle(problem.Arcs.NumbersAt(arcs), ByArc(flows)),
            Outcome.Cut(var nodes) => new Outcome.Cut(problem.Nodes.NumbersAt(nodes)),
            var other => other,
        };
        var answer = AnswerMapping.ToAnswer(new NormalForm(network), outcome, threshold);
        if (!isExact && status == LiveStatus.Infeasible)
            return new Rebalancing(network, hasTwoReservoirs: false).MapBack(answer, throughput: null);
        if (network.Balance == Balance.MaxFlow && outcome is Outcome.Optimal optimum)
            answer.Throughput = ThroughputOf(optimum.Potentials, needsWitness: answer is AboveThreshold);
        return answer;
    }

    /// <summary>
    /// The reward keeps the reservoirs so far apart that the widest gap in the potentials between them exceeds every
    /// cost. So arcs that climb it are full and arcs that descend it are at their lower bounds: it is a minimum cut.
    /// </summary>
    private Throughput ThroughputOf(IntegerVector potentials, bool needsWitness)
    {
        var price = problem.Balance.Price;
        int[] nodes = problem.Nodes.Numbers();
        Int128[] levels = [0, .. nodes.Select(node => Int128.Clamp(potentials[node], 0, price)).Order(), price];
        var belowGap = levels[Enumerable.Range(0, levels.Length - 1).MaxBy(at => levels[at + 1] - levels[at])];
        return new Throughput(
            problem.Balance.Sent,
            [.. nodes.Where(node => potentials[node] <= belowGap)],
            price,
            needsWitness ? ByArc(problem.Solver.Flows()) : []);
    }

    private Notation NotationWithRounding()
    {
        var (notation, numbers) = (problem.Notation, problem.Numbers);
        if (!numbers.RoundsCosts && !numbers.RoundsAmounts)
            return notation;

        string costs = $"costs were rounded to {notation.CostPlaces} decimal places";
        string amounts = $"amounts were rounded to {notation.AmountPlaces} decimal places";
        string rounded = !numbers.RoundsAmounts ? costs : !numbers.RoundsCosts ? amounts : $"{costs}, and {amounts}";
        var bound = problem.ErrorBound;
        string note = $"{rounded}; the optimum is off by at most {bound.ToDouble() * 1.01:G3}";
        return notation with { ErrorBound = bound, Notes = [.. notation.Notes, note] };
    }

    private IntegerVector ByArc(IntegerVector byPlace)
    {
        var flows = new IntegerVector(problem.Arcs.Next);
        for (int place = byPlace.NextNonZero(0); place < byPlace.Count; place = byPlace.NextNonZero(place + 1))
        {
            if (problem.Arcs.NumberAt(place) is not Numbering.None and int arc)
                flows[arc] = byPlace[place];
        }

        return flows;
    }

    private IntegerVector ByNode(IntegerVector byPlace)
    {
        var potentials = new IntegerVector(problem.Nodes.Next);
        for (int place = 0; place < byPlace.Count; place++)
        {
            if (problem.Nodes.NumberAt(place) is not Numbering.None and int node)
                potentials[node] = byPlace[place] - problem.Balance.BasePotential;
        }

        return potentials;
    }
}

using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// The plan in exact masses that a rounded one stands for. The pairs of a plan form a forest, on which the masses fix
/// every flow: from the leaves inwards, each point ships all that it can to its parent. No point ships more than its
/// mass, and each connected part of the flows has at most one point with mass left.
/// </summary>
internal sealed class MendedPlan
{
    private readonly int firstSink;

    public MendedPlan(TransportProblem problem, Shipment[] plan, SolveMonitor? monitor)
    {
        Masses = new ExactMasses(problem);
        Left = [.. Masses.Units];
        Flows = new BigInteger[plan.Length];
        firstSink = problem.From.Count;
        var (order, movesUp) = Forest(problem, plan);
        for (int at = order.Count - 1; at >= 0; at--)
        {
            monitor?.Poll(at);
            if (movesUp[order[at]] is not (>= 0 and var move))
                continue;
            int from = plan[move].From, to = firstSink + plan[move].To;
            Flows[move] = BigInteger.Min(Left[from], Left[to]);
            Left[from] -= Flows[move];
            Left[to] -= Flows[move];
        }
    }

    public ExactMasses Masses { get; }

    /// <summary>The units that each entry of the plan carries.</summary>
    public BigInteger[] Flows { get; }

    /// <summary>The units that each point has still to send or receive.</summary>
    public BigInteger[] Left { get; }

    /// <summary>Moves that complete the plan, from the points with most left to those that lack most.</summary>
    public IEnumerable<Shipment> Rest()
    {
        BigInteger[] left = [.. Left];
        Queue<int> Waiting(int first, int count) => new(
            Enumerable.Range(first, count).Where(point => !left[point].IsZero).OrderByDescending(point => left[point]));
        Queue<int> sources = Waiting(0, firstSink), sinks = Waiting(firstSink, left.Length - firstSink);
        while (sources.TryPeek(out int from) && sinks.TryPeek(out int to))
        {
            var flow = BigInteger.Min(left[from], left[to]);
            yield return new Shipment(from, to - firstSink, Masses.AmountOf(flow));
            if ((left[from] -= flow).IsZero)
                sources.Dequeue();
            if ((left[to] -= flow).IsZero)
                sinks.Dequeue();
        }
    }

    /// <summary>
    /// The points with parents before children, and the entry of the plan that leads to each one's parent. Mass that is
    /// left ends at a root, so that is the point of its tree with the most to spare, or else the heaviest.
    /// </summary>
    private static (List<int> Order, int[] MovesUp) Forest(TransportProblem problem, Shipment[] plan)
    {
        const int Unseen = -2;
        int firstSink = problem.From.Count;
        var degrees = new int[problem.PointCount];
        var moved = new double[problem.PointCount];
        foreach (var (from, to, amount) in plan)
        {
            degrees[from]++;
            degrees[firstSink + to]++;
            moved[from] += amount;
            moved[firstSink + to] += amount;
        }

        var movesOf = new Groups<int>(degrees);
        for (int move = 0; move < plan.Length; move++)
        {
            movesOf.Add(plan[move].From, move);
            movesOf.Add(firstSink + plan[move].To, move);
        }

        double Room(int point) => problem.Limits == Balance.Exact ? problem.DueOf(point)
            : problem.IsLimit(point) ? problem.DueOf(point) - (moved[point] * (1 - (4 * PairDistances.DoubleNoise)))
            : double.NegativeInfinity;
        int[] movesUp = Arrays.Filled(problem.PointCount, Unseen);
        List<int> order = new(problem.PointCount);
        foreach (int root in Enumerable.Range(0, problem.PointCount).OrderByDescending(Room))
        {
            if (movesUp[root] != Unseen)
                continue;
            movesUp[root] = -1;
            order.Add(root);
            for (int next = order.Count - 1; next < order.Count; next++)
            {
                foreach (int move in movesOf[order[next]])
                {
                    int other = order[next] < firstSink ? firstSink + plan[move].To : plan[move].From;
                    if (movesUp[other] != Unseen || plan[move].Amount == 0)
                        continue;
                    movesUp[other] = move;
                    order.Add(other);
                }
            }
        }

        return (order, movesUp);
    }
}

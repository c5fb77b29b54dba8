using Penstock.Certificates;
using Penstock.Model;

namespace Penstock.Classical.Transport.Precise;

/// <summary>
/// The simplex with nothing rounded but the distances, each to a double. It finishes transports whose masses or
/// distances span more digits than the other engines hold, starting from their plan.
/// <para>
/// Its proof must be written in doubles, so heavy points need small potentials. Each point therefore has an arc at a
/// root, which takes or gives mass at a cost of budget ÷ the point's mass. In the dual, that keeps mass × potential
/// within the budget. The budget starts near the objective, and grows until those arcs carry nothing that matters. The
/// arc of a point whose mass is a limit is free.
/// </para>
/// </summary>
internal sealed class BigIntegerSimplex
{
    private const double BudgetStep = 32;
    private const double PricingNoise = 2 * PairDistances.DoubleNoise;

    // The share of the mass, and of the objective, that may be left at the root.
    private const double Negligible = 1e-14;

    private readonly TransportProblem problem;
    private readonly PairDistances distances;
    private readonly SolveMonitor monitor;
    private readonly ExactMasses masses;
    private readonly BigIntegerBasis basis;
    private readonly int firstSink;
    private readonly int root;
    private readonly int[] sources;
    private readonly int[] sinks;
    private double budget;

    public BigIntegerSimplex(
        TransportProblem problem, PairDistances distances, TransportClaim start, SolveMonitor monitor)
    {
        this.problem = problem;
        this.distances = distances;
        this.monitor = monitor;
        (firstSink, root) = (problem.From.Count, problem.PointCount);
        sources = [.. Enumerable.Range(0, firstSink).Where(HasMass)];
        sinks = [.. Enumerable.Range(firstSink, root - firstSink).Where(HasMass)];
        budget = (start.Cost.ToDouble() + start.ErrorBound) * distances.Unit;

        var mended = new MendedPlan(problem, start.Plan, monitor);
        masses = mended.Masses;
        basis = new BigIntegerBasis(firstSink, root);
        Plant(start.Plan, mended);
    }

    /// <summary>The plan, and potentials in steps.</summary>
    public (Shipment[] Plan, double[] Potentials) Solve()
    {
        for (bool hasGrown = false; ;)
        {
            basis.Reprice(CostAtRoot);
            PivotToOptimum();
            var (plan, stranded) = ReadPlan();
            double cost = plan.Sum(move => move.Amount * distances.Between(move.From, move.To));
            if (stranded > Negligible * problem.Total || stranded * distances.Diameter > Negligible * cost)
                (budget, hasGrown) = (Math.Max(budget * BudgetStep, cost), true);
            else if (!hasGrown && cost > 0 && budget > BudgetStep * cost)
                budget = cost;
            else
                return (plan, AllPotentials());
        }
    }

    private bool HasMass(int point) => problem.DueOf(point) > 0;

    /// <summary>No pair is as dear as the highest of these, so in the end no mass stays at the root.</summary>
    private double CostAtRoot(int point) => problem.IsLimit(point)
        ? 0
        : Math.Min(budget / problem.DueOf(point), (2 * distances.Diameter) + double.Epsilon);

    private double Cost(int tail, int head) => head == root ? CostAtRoot(tail)
        : tail == root ? CostAtRoot(head)
        : distances.Between(tail, head - firstSink);

    /// <summary>Each connected part of the flows hangs by its point with mass left, or else by a source.</summary>
    private void Plant(Shipment[] plan, MendedPlan mended)
    {
        var movesOf = Enumerable.Range(0, plan.Length)
            .Where(move => !mended.Flows[move].IsZero)
            .SelectMany(move => new[] { (Point: plan[move].From, move), (Point: firstSink + plan[move].To, move) })
            .ToLookup(end => end.Point, end => end.move);
        Stack<int> waiting = [];
        foreach (int top in sources.Concat(sinks).OrderBy(point => mended.Left[point].IsZero))
        {
            if (basis.ParentOf(top) >= 0)
                continue;
            basis.Hang(top, root, mended.Left[top], 0);
            for (waiting.Push(top); waiting.TryPop(out int node);)
            {
                foreach (int move in movesOf[node])
                {
                    int tail = plan[move].From, head = firstSink + plan[move].To, other = tail + head - node;
                    if (basis.ParentOf(other) >= 0)
                        continue;
                    basis.Hang(other, node, mended.Flows[move], Cost(tail, head));
                    waiting.Push(other);
                }
            }
        }
    }

    /// <summary>Each point in turn brings in its cheapest arc, until none has one that is surely negative.</summary>
    private void PivotToOptimum()
    {
        int[] points = [.. sources, .. sinks], heads = [.. sinks, root], tails = [.. sources, root];
        for (int at = 0, quiet = 0; quiet < points.Length; at = (at + 1) % points.Length, quiet++)
        {
            monitor.ThrowIfStopped();
            monitor.Statistics.Phases += at == 0 ? 1 : 0;
            int point = points[at];
            if (CheapestArc(point, point < firstSink ? heads : tails) is not var (tail, head))
                continue;
            basis.Pivot(tail, head, Cost(tail, head));
            monitor.Statistics.Pivots++;
            quiet = -1;
        }
    }

    private (int Tail, int Head)? CheapestArc(int point, int[] others)
    {
        double[] potentials = basis.Potentials;
        double least = 0;
        (int, int)? cheapest = null;
        foreach (int other in others)
        {
            var (tail, head) = point < firstSink ? (point, other) : (other, point);
            double doubt = PricingNoise * (Math.Abs(potentials[tail]) + Math.Abs(potentials[head]));
            double rise = potentials[head] - potentials[tail] - doubt;
            if (-rise < least && Cost(tail, head) - rise is var reduced && reduced < least)
                (least, cheapest) = (reduced, (tail, head));
        }

        return cheapest;
    }

    private (Shipment[] Plan, double Stranded) ReadPlan()
    {
        List<Shipment> plan = [];
        double stranded = 0;
        foreach (int point in sources.Concat(sinks))
        {
            int parent = basis.ParentOf(point);
            if (basis.FlowAbove(point).IsZero || (parent == root && problem.IsLimit(point)))
                continue;
            double amount = masses.AmountOf(basis.FlowAbove(point));
            if (parent == root)
                stranded += amount;
            else
                plan.Add(new Shipment(Math.Min(point, parent), Math.Max(point, parent) - firstSink, amount));
        }

        return ([.. plan.OrderBy(move => (move.From, move.To))], stranded);
    }

    /// <summary>A point with no mass gets the potential nearest 0 that leaves none of its pairs too cheap.</summary>
    private double[] AllPotentials()
    {
        double[] potentials = basis.Potentials[..root];
        var allSinks = Enumerable.Range(firstSink, root - firstSink);
        foreach (int sink in allSinks.Where(point => !HasMass(point)))
            potentials[sink] = Math.Min(0, sources.Min(source => potentials[source] + Cost(source, sink)));
        foreach (int source in Enumerable.Range(0, firstSink).Where(point => !HasMass(point)))
            potentials[source] = Math.Max(0, allSinks.Max(sink => potentials[sink] - Cost(source, sink)));
        return potentials;
    }
}

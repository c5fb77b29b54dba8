using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// What a plan and potentials in doubles prove about the optimum of a transport, with every rounding counted. Mass that
/// the plan misplaces can be put right at no more than the diameter for each unit, which bounds the optimum from above.
/// The potentials bound it from below, once they are known to hold for all pairs.
/// </summary>
internal sealed class OptimumBounds
{
    /// <summary>The least error bound that is stated where nothing moves.</summary>
    public const double LeastError = 1e-300;

    private const double DoubleNoise = PairDistances.DoubleNoise;

    // Several times the least double: what one operation can lose when it underflows.
    private const double Underflow = 4 * double.Epsilon;

    // The share of the mass that a plan may misplace, whatever that costs, and what rounding adds for each point.
    private const double MostMisplaced = 1e-12;
    private const double MisplacedPerPoint = 1.0 / (1L << 60);

    // Two sides are nearly the same if less than this share of the mass moves. Then the objective may be as small as
    // the rounding of the masses, so an error is held against the cost of moving the second share a usual distance.
    private const double NearlyNoMass = 1e-3;
    private const double LeastShareOfMass = 1e-4;
    private const int SampledPairs = 31;

    private readonly TransportProblem problem;
    private readonly PairDistances distances;
    private readonly Shipment[] plan;
    private readonly double moving;

    public OptimumBounds(TransportProblem problem, PairDistances distances, Shipment[] plan)
    {
        this.problem = problem;
        this.distances = distances;
        this.plan = plan;
        (Cost, double noise, moving) = CostOf(plan);

        var moved = new CompensatedSum[Math.Max(problem.From.Count, problem.To.Count)];
        var (unsent, worstSource) = Misses(moved, ofSinks: false);
        Array.Clear(moved);
        var (unfilled, worstSink) = Misses(moved, ofSinks: true);
        QuickUpper = Cost + noise + CostOfMisplacing(unsent + unfilled + (8 * DoubleNoise * problem.Total));

        // Limits are rounded along with the mass that moves, after each is cut to twice that mass.
        double roundedMass = problem.Limits == Balance.Exact
            ? 1
            : Math.Min(Math.Max(problem.From.Total, problem.To.Total) / problem.Total, 2.0 * problem.PointCount);
        double most = problem.Total * (MostMisplaced + (problem.PointCount * MisplacedPerPoint * roundedMass));
        Misplaced = unsent > most ? worstSource : unfilled > most ? worstSink : null;
    }

    /// <summary>Σ amount × distance.</summary>
    public double Cost { get; }

    /// <summary>
    /// No optimum is greater. It counts the rounding of every amount as mass that crosses the diameter.
    /// </summary>
    public double QuickUpper { get; }

    /// <summary>
    /// The point that is furthest from its mass and what it moves, if rounding does not explain that.
    /// </summary>
    public (int Point, double Moved)? Misplaced { get; }

    /// <summary>No optimum is greater. It is close even beside far points, but works in big integers.</summary>
    public double ExactUpper(SolveMonitor? monitor)
    {
        var mended = new MendedPlan(problem, plan, monitor);
        var kept = plan.Select((move, at) => move with { Amount = mended.Masses.AmountOf(mended.Flows[at]) });
        var (cost, noise, _) = CostOf([.. kept, .. mended.Rest()]);
        return Math.Min(QuickUpper, cost + noise);
    }

    /// <summary>No optimum is less, if no pair is too cheap for the <see cref="Relaxed"/> potentials.</summary>
    public double Lower(double[] potentials)
    {
        var (given, givenSizes, highestGiven) = WorthOfSide(potentials, ofSinks: false);
        var (taken, takenSizes, highestTaken) = WorthOfSide(potentials, ofSinks: true);
        double sizes = givenSizes + takenSizes, highest = Math.Max(highestGiven, highestTaken);
        double underflows = (potentials.Length * (1 + highest)) + problem.Total;
        return (given + taken).Value - (2 * distances.Noise * sizes) - (Underflow * underflows);
    }

    /// <summary>
    /// The potentials in steps, each moved by its own rounding in the way that makes pairs dearer. So the rounding of
    /// a far point's large potential counts only for that point's mass.
    /// </summary>
    public double[] Relaxed(double[] potentials)
    {
        var relaxed = new double[potentials.Length];
        for (int point = 0; point < relaxed.Length; point++)
        {
            double worth =
                Worth(potentials[point], point >= problem.From.Count, problem.IsLimit(point)) * distances.Unit;
            worth -= distances.Noise * Math.Abs(worth);
            relaxed[point] = point < problem.From.Count ? -worth : worth;
        }

        return relaxed;
    }

    /// <summary>
    /// The error that is the given share of the objective, or its like for sides that are nearly one.
    /// </summary>
    public double ErrorAllowed(double share)
    {
        if (moving > NearlyNoMass * problem.Total)
            return share * Cost;
        double allowed = share * Math.Max(Cost, LeastShareOfMass * problem.Total * UsualDistance());
        return moving == 0 ? Math.Max(allowed, LeastError) : allowed;
    }

    /// <summary>What a unit of a point's mass adds to the dual bound. That of a limit never adds.</summary>
    private static double Worth(double potential, bool isSink, bool isLimit)
    {
        double worth = isSink ? potential : -potential;
        return isLimit ? Math.Min(worth, 0) : worth;
    }

    private (Distribution Side, int First) SideOf(bool ofSinks) =>
        ofSinks ? (problem.To, problem.From.Count) : (problem.From, 0);

    private (CompensatedSum Sum, double Sizes, double Highest) WorthOfSide(double[] potentials, bool ofSinks)
    {
        var (side, first) = SideOf(ofSinks);
        var (masses, dues, isLimit) = (side.Masses, problem.Dues(side), problem.IsLimit(first));
        CompensatedSum sum = default;
        double sizes = 0, highest = 0;
        for (int point = 0; point < masses.Length; point++)
        {
            if (masses[point] == 0)
                continue;
            double due = dues.Of(masses[point]), worth = Worth(potentials[first + point], ofSinks, isLimit);
            sum += due * worth;
            sizes += due * Math.Abs(worth);
            highest = double.MaxNative(highest, Math.Abs(worth));
        }

        return (sum, sizes, highest);
    }

    private double CostOfMisplacing(double mass) => mass == 0 || distances.Diameter == 0
        ? 0
        : (mass * (distances.Diameter / distances.Unit) * (1 + (2 * distances.Noise))) + (Underflow * (1 + mass));

    private (double Cost, double Noise, double Moving) CostOf(Shipment[] moves)
    {
        CompensatedSum cost = default;
        double underflows = 0, mass = 0;
        foreach (var (from, to, amount) in moves)
        {
            double distance = distances.Between(from, to) / distances.Unit;
            if (distance == 0 || amount == 0)
                continue;
            cost += amount * distance;
            underflows += 1 + amount + distance;
            mass += amount;
        }

        return (cost.Value, (distances.Noise * cost.Value) + (Underflow * underflows), mass);
    }

    private (double Sum, (int Point, double Moved) Worst) Misses(CompensatedSum[] moved, bool ofSinks)
    {
        foreach (var (from, to, amount) in plan)
            moved[ofSinks ? to : from] += amount;

        var (side, first) = SideOf(ofSinks);
        var (masses, dues, isLimit) = (side.Masses, problem.Dues(side), problem.IsLimit(first));
        double sum = 0, most = 0;
        int worst = 0;
        for (int point = 0; point < masses.Length; point++)
        {
            double excess = moved[point].Value - dues.Of(masses[point]);
            double miss = isLimit ? double.MaxNative(excess, 0) : Math.Abs(excess);
            sum += miss;
            if (miss > most)
                (most, worst) = (miss, point);
        }

        return (sum * (1 + (masses.Length * DoubleNoise)), (first + worst, moved[worst].Value));
    }

    /// <summary>The median among some of the plan's points that lie apart, which a few far ones do not sway.</summary>
    private double UsualDistance()
    {
        if (plan.Length == 0)
            return 0;
        var random = new SeededRandom(1);
        double[] apart = [.. Enumerable.Range(0, SampledPairs)
            .Select(_ => distances.Between(plan[random.Below(plan.Length)].From, plan[random.Below(plan.Length)].To))
            .Where(distance => distance > 0)
            .Order()];
        return apart.Length == 0 ? 0 : apart[(apart.Length - 1) / 2] / distances.Unit;
    }
}

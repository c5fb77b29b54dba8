using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using static System.FormattableString;

namespace Penstock.Certificates;

/// <summary>
/// Checks a transport over all pairs. If no pair has distance + potential(from) − potential(to) below −ε, then no plan
/// costs less than the dual bound, Σ mass × potential over the second side minus that over the first, less ε × the
/// total mass. So a plan that meets the masses and costs no more than that is optimal. A claim with no error bound is
/// checked in whole numbers, with ε = 0. One with a bound must prove from both sides that the optimum lies within it,
/// and also within a small share of the objective, however loose a bound it states.
/// </summary>
internal sealed class TransportChecker
{
    // A claim that is proven to no better than this share of its objective says too little to be called optimal.
    private const double LoosestProof = 1e-4;

    // Rounding explains a stated bound up to this share of the total mass × the diameter, or up to the floor.
    private const double LoosestBound = 1e-8;
    private const double LoosestBoundFloor = 1e-299;

    // Beyond any mass, and small enough that no sum overflows.
    private const double MostMoved = 2 * Distribution.Largest;

    private readonly TransportProblem problem;
    private readonly TransportClaim claim;
    private readonly int firstNumber;
    private readonly SolveMonitor? monitor;
    private readonly PairDistances distances;
    private double proven;

    private TransportChecker(TransportProblem problem, TransportClaim claim, int firstNumber, SolveMonitor? monitor)
    {
        this.problem = problem;
        this.claim = claim;
        this.firstNumber = firstNumber;
        this.monitor = monitor;
        distances = new PairDistances(problem);
    }

    /// <summary>Checks a claim, and in its verdict counts points from <paramref name="firstNumber"/>.</summary>
    /// <exception cref="SolveStoppedException">The monitor said to stop.</exception>
    public static Verdict Check(
        TransportProblem problem, TransportClaim claim, int firstNumber = 0, SolveMonitor? monitor = null)
    {
        var checker = new TransportChecker(problem, claim, firstNumber, monitor);
        return checker.Fault() is { } fault
            ? Verdict.Reject(fault)
            : Verdict.Accept(
                $"the plan costs {claim.Cost}, and none over all pairs costs less{Within(checker.proven)}");
    }

    public static string Within(double errorBound) =>
        errorBound == 0 ? "" : Invariant($", to within {errorBound:0.0e0}");

    private string? Fault()
    {
        if (ShapeFault() is { } fault)
            return fault;
        if (problem.Total == 0)
            return claim.Cost == 0 && claim.Plan.All(move => move.Amount == 0) ? null : "there is no mass to move";
        return claim.ErrorBound == 0 ? ExactFault() : RoundedFault();
    }

    private string? ShapeFault()
    {
        int points = problem.PointCount;
        if (claim.Potentials.Length != points)
            return $"there are {claim.Potentials.Length} potentials for {points} points";
        if (!claim.Potentials.All(double.IsFinite))
            return "a potential is not a finite number";
        if (!(claim.ErrorBound >= 0))
            return "the error bound is negative";
        foreach (var (from, to, amount) in claim.Plan)
        {
            if ((uint)from >= problem.From.Count || (uint)to >= problem.To.Count)
                return $"the plan moves mass {Route(from, to)}, and there is no such pair";
            if (amount is not (>= 0 and <= MostMoved))
                return Invariant($"the plan moves {amount} {Route(from, to)}");
        }

        return null;
    }

    private string? ExactFault()
    {
        const string Inexact = "the answer has no error bound, but";
        if (distances.Places is not { } places || !distances.AreWhole)
            return $"{Inexact} the distances are not short decimals";
        double[] amounts = Array.ConvertAll(claim.Plan, move => move.Amount);
        if (DecimalPlaces.Of(amounts) is not { } amountPlaces)
            return $"{Inexact} its amounts are not short decimals";
        if (Digits.Of(problem.From.Masses) is not { } first || Digits.Of(problem.To.Masses) is not { } second)
            return $"{Inexact} the masses are not short decimals";
        if (DecimalPlaces.Of(claim.Potentials) is not { } potentialPlaces || potentialPlaces > places
            || places > DecimalPlaces.Most
            || claim.Potentials.Any(value => Math.Abs(DecimalPlaces.Digits(value, places)) >= DecimalPlaces.TooLong))
        {
            return $"{Inexact} its potentials have more digits than the distances";
        }

        // With whole numbers below 2^53, doubles are exact. A distance beyond that is far from any difference of these.
        double[] potentials = Array.ConvertAll(claim.Potentials, value => DecimalPlaces.Digits(value, places));
        Int128[] sent = new Int128[problem.From.Count], received = new Int128[problem.To.Count];
        ExactSum cost = default;
        foreach (var (from, to, amount) in claim.Plan)
        {
            double distance = distances.Between(from, to);
            long digits = (long)DecimalPlaces.Digits(amount, amountPlaces);
            if (digits > 0 && distance != potentials[sent.Length + to] - potentials[from])
                return $"mass moves {Route(from, to)}, where the potentials do not differ by the distance";
            sent[from] += digits;
            received[to] += digits;
            cost.AddProduct(digits, (long)distance);
        }

        var total = problem.Normalizes ? 1 : first.Total;
        var trueCost = new ExactNumber(cost.Value, amountPlaces + places);
        return UnmetMass(0, sent, amountPlaces, first, total)
            ?? UnmetMass(sent.Length, received, amountPlaces, second, total)
            ?? (trueCost == claim.Cost ? null : $"the plan costs {trueCost}, not {claim.Cost}")
            ?? CheapPair(potentials, allowance: 0.5);
    }

    /// <summary>Where totals are matched, a point is due mass × total ÷ its side's. That needs no division.</summary>
    private string? UnmetMass(int first, Int128[] moved, int places, Digits masses, ExactNumber total)
    {
        var (ofMoved, ofMass) = problem.Limits == Balance.Exact
            ? (masses.Total.Digits * ExactNumber.PowerOfTen(total.Places),
                total.Digits * ExactNumber.PowerOfTen(places))
            : (ExactNumber.PowerOfTen(masses.Total.Places), ExactNumber.PowerOfTen(places));
        bool isLimit = problem.IsLimit(first);
        for (int at = 0; at < moved.Length; at++)
        {
            int order = (ofMoved * moved[at]).CompareTo(ofMass * masses.Values[at]);
            if (isLimit ? order > 0 : order != 0)
                return Unmet(first + at, new ExactNumber(moved[at], places));

            double scarcity = first == 0 ? claim.Potentials[at] : -claim.Potentials[first + at];
            if (isLimit && masses.Values[at] > 0 && (order < 0 ? scarcity != 0 : scarcity < 0))
                return $"the potential of {Name(first + at)} does not fit a mass that is a limit";
        }

        return null;
    }

    private string? RoundedFault()
    {
        // Earlier releases took the diameter of points that coincide for 1.
        double widest = problem.Total * (distances.Diameter == 0 ? 1 : distances.Diameter / distances.Unit);
        double claimed = claim.Cost.ToDouble();
        var bounds = new OptimumBounds(problem, distances, claim.Plan);
        double loosest = bounds.ErrorAllowed(LoosestProof);
        if (claim.ErrorBound > Math.Max(loosest, Math.Max(LoosestBound * widest, LoosestBoundFloor)))
            return Invariant($"the error bound of {claim.ErrorBound:0.0e0} is more than rounding explains");
        proven = Math.Min(claim.ErrorBound, loosest);
        string loose = proven < claim.ErrorBound ? "the error bound is large beside the objective, and " : "";

        if (bounds.Misplaced is var (point, moved))
            return Unmet(point, moved);
        if (!(Math.Abs(bounds.Cost - claimed) <= proven))
            return Invariant($"the plan costs {bounds.Cost}, not {claim.Cost}");
        if (!(bounds.QuickUpper - claimed <= proven) && bounds.ExactUpper(monitor) is var upper
            && !(upper - claimed <= proven))
        {
            return Invariant($"{loose}with the mass that it misplaces, the plan may cost {upper}");
        }

        // No distance is negative, so that needs no potentials.
        if (claimed <= proven)
            return null;
        double lower = bounds.Lower(claim.Potentials), allowance = (proven - (claimed - lower)) / problem.Total;
        if (!(allowance >= 0))
            return Invariant($"{loose}the potentials prove only that it costs at least {lower}");
        double[] relaxed = bounds.Relaxed(claim.Potentials);
        return CheapPair(relaxed, allowance * distances.Unit * (1 - distances.Noise)) is { } pair ? loose + pair : null;
    }

    private string? CheapPair(double[] potentials, double allowance) =>
        new CheapPairSearch(problem, distances, potentials, allowance, monitor).Find() is var (from, to)
            ? $"the potentials rise by more than the distance {Route(from, to)}, so a cheaper plan may exist"
            : null;

    private string Route(int from, int to) =>
        $"from point {(long)from + firstNumber} to point {(long)to + firstNumber}";

    private string Name(int point) => point < problem.From.Count
        ? $"point {point + firstNumber} of the first distribution"
        : $"point {point - problem.From.Count + firstNumber} of the second distribution";

    private string Unmet(int point, ExactNumber moved) =>
        $"the plan moves {moved} at {Name(point)}, which is {(problem.IsLimit(point) ? "more than" : "not")} its mass";

    /// <summary>Decimals as whole numbers, and their exact total at the same places.</summary>
    private sealed record Digits(long[] Values, ExactNumber Total)
    {
        public static Digits? Of(double[] decimals)
        {
            if (DecimalPlaces.Of(decimals) is not { } places)
                return null;
            long[] values = Array.ConvertAll(decimals, value => (long)DecimalPlaces.Digits(value, places));
            BigInteger total = values.Aggregate(Int128.Zero, (sum, value) => sum + value);
            return new Digits(values, new ExactNumber(total, places));
        }
    }
}

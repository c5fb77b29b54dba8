using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using static System.FormattableString;

namespace Penstock.Certificates;

/// <summary>
/// Checks a transport over all pairs. If no pair has distance + potential(from) − potential(to) below −ε, then no plan
/// costs less than the dual bound, Σ mass × potential over the second side minus that over the first, less ε × the
/// total mass. So a plan that meets the masses and costs no more than that is optimal. A claim with no error bound is
/// checked in whole numbers, with ε = 0. One with a bound is checked in doubles, and the bound must cover their errors.
/// </summary>
internal sealed class TransportChecker
{
    private const double DoubleNoise = 1.0 / (1L << 52);

    // A looser claim than these says too little to be called optimal.
    private const double MostMisplaced = 1e-12;
    private const double LoosestBound = 1e-8;

    // Beyond any mass, and small enough that no sum overflows.
    private const double MostMoved = 2 * Distribution.Largest;

    private readonly TransportProblem problem;
    private readonly TransportClaim claim;
    private readonly int firstNumber;
    private readonly PairDistances distances;

    private TransportChecker(TransportProblem problem, TransportClaim claim, int firstNumber)
    {
        this.problem = problem;
        this.claim = claim;
        this.firstNumber = firstNumber;
        distances = new PairDistances(problem);
    }

    /// <summary>Checks a claim, and in its verdict counts points from <paramref name="firstNumber"/>.</summary>
    public static Verdict Check(TransportProblem problem, TransportClaim claim, int firstNumber = 0)
    {
        var checker = new TransportChecker(problem, claim, firstNumber);
        string? fault = checker.ShapeFault() ?? (claim.ErrorBound == 0 ? checker.ExactFault() : checker.RoundedFault());
        string proven = $"the plan costs {claim.Cost}, and none over all pairs costs less{Within(claim.ErrorBound)}";
        return fault is null ? Verdict.Accept(proven) : Verdict.Reject(fault);
    }

    public static string Within(double errorBound) =>
        errorBound == 0 ? "" : Invariant($", to within {errorBound:0.0e0}");

    private string? ShapeFault()
    {
        int points = problem.From.Count + problem.To.Count;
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
        if (problem.From.Total == 0)
            return claim.Cost == 0 && claim.Plan.All(move => move.Amount == 0) ? null : "there is no mass to move";
        if (distances.Places is not { } places || problem.PlainMetric == Metric.Euclidean)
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
        return UnmetMass(sent, amountPlaces, first, total, "first")
            ?? UnmetMass(received, amountPlaces, second, total, "second")
            ?? (trueCost == claim.Cost ? null : $"the plan costs {trueCost}, not {claim.Cost}")
            ?? CheapPair(potentials, allowance: 0.5);
    }

    /// <summary>A point is due mass × total ÷ its side's total, which is compared without dividing.</summary>
    private string? UnmetMass(Int128[] moved, int places, Digits masses, ExactNumber total, string side)
    {
        var ofMoved = masses.Total.Digits * ExactNumber.PowerOfTen(total.Places);
        var ofMass = total.Digits * ExactNumber.PowerOfTen(places);
        for (int point = 0; point < moved.Length; point++)
        {
            if (ofMoved * moved[point] != ofMass * masses.Values[point])
                return Unmet(point, side, new ExactNumber(moved[point], places));
        }

        return null;
    }

    private string? RoundedFault()
    {
        double total = problem.Total, bound = claim.ErrorBound, claimed = claim.Cost.ToDouble();
        if (bound > Math.Max(LoosestBound * total * distances.Diameter / distances.Unit, 1e-299))
            return Invariant($"the error bound of {bound:0.0e0} is more than rounding explains");

        DoubleDouble[] sent = new DoubleDouble[problem.From.Count], received = new DoubleDouble[problem.To.Count];
        DoubleDouble cost = 0;
        foreach (var (from, to, amount) in claim.Plan)
        {
            sent[from] += amount;
            received[to] += amount;
            cost += amount * (distances.Between(from, to) / distances.Unit);
        }

        if ((MisplacedMass(sent, problem.From, "first") ?? MisplacedMass(received, problem.To, "second")) is { } unmet)
            return unmet;
        if (!(Math.Abs(cost.Value - claimed) <= bound))
            return Invariant($"the plan costs {cost.Value}, not {claim.Cost}");

        var (given, highestGiven) = MeanPotential(problem.From, 0);
        var (taken, highestTaken) = MeanPotential(problem.To, sent.Length);
        double noise = (problem.From.Dimensions + 8) * DoubleNoise * (highestGiven + highestTaken);
        double allowance = ((bound - claimed) / total) + taken - given - noise;
        return allowance >= 0
            ? CheapPair(Array.ConvertAll(claim.Potentials, value => value * distances.Unit), allowance * distances.Unit)
            : Invariant($"the potentials prove only that it costs at least {total * (taken - given - noise)}");
    }

    private string? MisplacedMass(DoubleDouble[] moved, Distribution side, string name)
    {
        double Miss(int point) => Math.Abs((moved[point].Value / problem.Total) - (side.Masses[point] / side.Total));
        var points = Enumerable.Range(0, side.Count);
        if (points.Sum(Miss) <= MostMisplaced + (side.Count * DoubleNoise / 256))
            return null;
        int worst = points.MaxBy(Miss);
        return Unmet(worst, name, moved[worst].Value);
    }

    /// <summary>Weighted by mass, with the greatest size among the potentials that count.</summary>
    private (double Mean, double Highest) MeanPotential(Distribution side, int first)
    {
        DoubleDouble mean = 0;
        double highest = 0;
        for (int point = 0; point < side.Count; point++)
        {
            if (side.Masses[point] == 0)
                continue;
            mean += side.Masses[point] / side.Total * claim.Potentials[first + point];
            highest = Math.Max(highest, Math.Abs(claim.Potentials[first + point]));
        }

        return (mean.Value, highest);
    }

    /// <summary>Points with no mass are in no plan, so their pairs do not matter.</summary>
    private string? CheapPair(double[] potentials, double allowance)
    {
        var sinks = new PotentialTree(distances, problem.To, potentials.AsSpan(problem.From.Count));
        for (int from = 0; from < problem.From.Count; from++)
        {
            if (problem.From.Masses[from] > 0 && sinks.FindAbove(from, potentials[from] + allowance) is { } to)
                return $"the potentials rise by more than the distance {Route(from, to)}, so a cheaper plan may exist";
        }

        return null;
    }

    private string Route(int from, int to) =>
        $"from point {(long)from + firstNumber} to point {(long)to + firstNumber}";

    private string Unmet(int point, string side, ExactNumber moved) =>
        $"the plan moves {moved} at point {point + firstNumber} of the {side} distribution, which is not its mass";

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

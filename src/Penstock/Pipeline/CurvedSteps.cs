using System.Globalization;
using System.Numerics;
using Penstock.Certificates;
using Penstock.Model;
using Penstock.Reductions;
using Penstock.Reductions.Curves;

namespace Penstock.Pipeline;

/// <summary>
/// The way to an answer for a network with curves, or with fractions where flows must be whole. The usual reductions
/// carry the curves to the engine. Its flows and potentials lie on finer grids, so the answer is about a copy of the
/// question in those units: <see cref="FlowAnswer.Restated"/>.
/// </summary>
internal sealed class CurvedSteps
{
    // Of an objective that doubles were summed for, and of its bound.
    private const int ObjectiveDigits = 14;
    private const int BoundDigits = 3;

    // A sum of a few numbers of so many digits fits in 64 bits.
    private const int NarrowDigits = 18;

    // Room for a checker that reads the same numbers at other places, and so rounds them differently.
    private const double Margin = 1.01;

    private readonly Question question;
    private readonly SolveMonitor monitor;
    private (int Costs, int Amounts) places;

    private CurvedSteps(Question question, SolveMonitor monitor)
    {
        (this.question, this.monitor) = (question, monitor);
        places = (question.Notation.CostPlaces, question.Notation.AmountPlaces);
    }

    public static bool AreNeeded(Question question, SolveOptions options) =>
        question.HasCurves || (options.Whole && question.Notation.AmountPlaces > 0);

    /// <exception cref="ArgumentException">Flows must be whole, and an amount rules that out.</exception>
    public static FlowAnswer Solve(Question given, SolveOptions options, SolveMonitor monitor)
    {
        if (options.Whole)
            Question.ThrowIf(CurveFaults.OfWholeFlows(given.Scaled));
        var question = CurveScaling.Restate(given, options.Whole) with { Gap = options.Gap };
        var steps = new CurvedSteps(question, monitor);
        var answer = question.HasCurves && question.Network.HasSteps
            ? new CostSteps(question.Scaled).Solve(options, steps.Reduce)
            : steps.Reduce(question.Network, options);
        if (answer is OptimalFlow best && question.HasCurves)
            answer = steps.Measure(best);
        answer.Restated = question;
        return answer;
    }

    private FlowAnswer Reduce(FlowNetwork network, SolveOptions options) => question.Terminals is null
        ? MinCostSteps.Solve(network, options, monitor, SolvePlain)
        : MaxFlowSteps.Solve(question with { Scaled = new(network, question.Notation) }, options, monitor, SolvePlain);

    /// <summary>
    /// An optimum has no cost yet. It passes the ways back in its finer units, which only pick and subtract.
    /// </summary>
    private FlowAnswer SolvePlain(FlowNetwork network, SolveOptions options, SolveMonitor _)
    {
        if (!network.HasCurves)
            return EngineFamilies.SolveMinCost(network, options, monitor);

        var curves = new ArcCurve[network.ArcCount];
        for (int arc = 0; arc < curves.Length; arc++)
            curves[arc] = network.CostOf(arc).Curve?.Smooth ?? default;
        var problem = new CurvedProblem(network, curves)
        {
            CostPlaces = places.Costs,
            AmountPlaces = places.Amounts,
            IsWhole = options.Whole,
            Gap = options.Gap,
        };
        var outcome = CurveEngines.Solve(problem, options, monitor);
        if (outcome is not CurvedOptimum(var flow))
            return AnswerMapping.ToAnswer(new NormalForm(network), outcome, threshold: null);
        places = (flow.CostPlaces, flow.AmountPlaces);
        return new OptimalFlow(cost: 0, flow.Flows, flow.Potentials);
    }

    /// <summary>
    /// Moves the question to the flow's units, and gives the flow its cost and its bound. Potentials in 64 bits are
    /// quicker to sum and shorter to read, so the rest of their digits are kept only if the gap needs them.
    /// </summary>
    private FlowAnswer Measure(OptimalFlow found)
    {
        var scaled = question.Scaled;
        var (flows, dropped) = CurveScaling.WithoutZeros(found.Flows, places.Amounts - scaled.Notation.AmountPlaces);
        var finer = ExactNumber.PowerOfTen(places.Amounts - dropped - scaled.Notation.AmountPlaces);
        if (!DecimalScaling.TryRefine(scaled, scaled.Notation.CostPlaces, places.Amounts - dropped, isForChecker: true))
            return new Stopped(StopReason.Precision, null, null);
        var best = new OptimalFlow(found.Cost, found.Gap, flows, found.Potentials);
        if (found.Throughput is { } sent)
            best.Throughput = new Throughput((Int128)(sent.Amount * finer), sent.Cut, sent.Price, sent.Witness);

        var answer = MeasureAt(NarrowPlaces(best.Potentials), best);
        return answer is Stopped && scaled.Notation.CostPlaces < places.Costs ? MeasureAt(places.Costs, best) : answer;
    }

    private int NarrowPlaces(IReadOnlyList<Int128> potentials)
    {
        var largest = BigInteger.Max(
            potentials.Aggregate(Int128.One, (most, potential) => Int128.Max(most, Int128.Abs(potential))),
            DecimalScaling.LargestCost(question.Network)
                * ExactNumber.PowerOfTen(places.Costs - question.Notation.CostPlaces));
        return places.Costs - Math.Max(0, (int)Math.Ceiling(BigInteger.Log10(largest)) - NarrowDigits);
    }

    private FlowAnswer MeasureAt(int costPlaces, OptimalFlow found)
    {
        var scaled = question.Scaled;
        CurveScaling.RefineCosts(scaled, costPlaces);
        var best = CurveScaling.WithFewerPlaces(found, places.Costs - scaled.Notation.CostPlaces);
        var measured = new DualityGap(question, best);
        if (measured.Fault is not null)
            return new Stopped(StopReason.Precision, null, null);

        int totalPlaces = scaled.Notation.TotalPlaces;
        int digits = Math.Max(ObjectiveDigits, 3 - (int)Math.Log10(question.Gap));
        var cost = (measured.IsCostExact ? measured.Cost : measured.Cost.Rounded(digits)).Nearest(totalPlaces);
        var objective = scaled.Notation.Total(cost);
        var bound = (measured.ErrorOf(objective) * Margin).Rounded(BoundDigits);
        if (bound > measured.Allowance(question.Gap))
        {
            var (least, most) = measured.Range;
            return new Stopped(StopReason.Precision, least.Floor(totalPlaces), most.Ceiling(totalPlaces));
        }

        BalanceMending.BoundByPotentials(scaled, best.Potentials);
        Declare(bound, objective);
        return new OptimalFlow(cost, bound, best.Flows, best.Potentials) { Throughput = best.Throughput };
    }

    private void Declare(ExactNumber bound, ExactNumber objective)
    {
        if (bound == 0)
            return;
        var notation = question.Notation;
        string note = string.Create(
            CultureInfo.InvariantCulture,
            $"the costs cancel to nearly 0, so the gap is {bound.ToDouble():G3}, and not a share of the objective");
        bool isShare = bound.ToDouble() <= question.Gap * Math.Abs(objective.ToDouble());
        question.Scaled.Notation = notation with
        {
            ErrorBound = (notation.ErrorBound ?? 0) + bound,
            Notes = isShare ? notation.Notes : [.. notation.Notes, note],
        };
    }
}

using System.Globalization;
using System.Numerics;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Pipeline;

/// <summary>
/// A network with decimals and doubles. Where doubles had to be rounded, the error is measured on the answer, and a
/// large one is solved again more finely.
/// </summary>
/// <param name="singles">The network, with the numbers that were given one at a time.</param>
/// <param name="doubles">Those that were given in bulk.</param>
/// <param name="ask">What is asked of the network, once it is scaled.</param>
internal sealed class DecimalProblem(DecimalScaling singles, BulkDoubles doubles, Func<ScaledNetwork, Question> ask)
    : IProblem<(Question Question, FlowAnswer Answer)>
{
    /// <summary>A bound above this share of the objective is worth another solve.</summary>
    public const double WantedError = 1e-8;

    /// <summary>With a bound above this share, the answer is not called optimal.</summary>
    public const double MostError = 1e-6;

    /// <summary>Covers the rounding of the sums that make up a bound.</summary>
    public const double Margin = 1.001;

    private readonly DoubleScaling costs = new(doubles, isCost: true);
    private readonly DoubleScaling amounts = new(doubles, isCost: false);
    private Question? question;

    /// <summary>Adds the bound for some rounding to a notation.</summary>
    public static Notation WithRounding(Notation notation, ExactNumber bound)
    {
        if (bound == 0)
            return notation;
        string note = string.Create(
            CultureInfo.InvariantCulture,
            $"doubles were rounded, so the optimum is off by at most {1.01 * bound.ToDouble():G3}");
        var total = (notation.ErrorBound ?? 0) + bound;
        return notation with { ErrorBound = total, Notes = [.. notation.Notes, note] };
    }

    public (Question Question, FlowAnswer Answer) Solve(SolveMonitor monitor)
    {
        if (!doubles.IsEmpty)
            LowerIdleCapacities();
        while (true)
        {
            question = ask(Scale());
            question.ThrowIfFaulty();
            if (monitor.Options.Whole && amounts.TryKeepEveryDigit())
                continue;
            var answer = new FlowProblem(question, monitor.Options).Solve(monitor);
            question = answer.Restated ?? question;
            if (doubles.IsEmpty)
                return (question, answer);
            if (answer.Status == AnswerStatus.Stopped)
                return costs.IsRounded || amounts.IsRounded ? Stop(monitor) : (question, answer);
            if ((answer.Status == AnswerStatus.Optimal ? Judge(answer, monitor) : Confirm(answer)) is { } final)
                return (question, final);
        }
    }

    public (Question Question, FlowAnswer Answer) Stop(SolveMonitor monitor) =>
        (question!, FlowProblem.Answering(question!, new Stopped(monitor.StopReason, null, null), monitor.Statistics));

    /// <summary>
    /// Unless a cycle can pay, no arc needs to carry more than the supplies and the lower bounds together.
    /// </summary>
    private void LowerIdleCapacities()
    {
        if (costs.HasNegatives || singles.HasNegativeCosts || singles.Network.HasCurves)
            return;
        double total = singles.TotalOf(Quantity.Supply) + singles.TotalOf(Quantity.Lower);
        foreach (var quantity in (Quantity[])[Quantity.Supply, Quantity.Lower])
        {
            foreach (double value in doubles[quantity])
                total += double.IsNaN(value) ? 0 : Math.Abs(value);
        }

        amounts.LowerCeiling(2 * total);
    }

    private ScaledNetwork Scale()
    {
        var scaling = singles.Copy();
        DoubleScaling[] kinds = doubles.IsEmpty ? [] : [costs, amounts];
        foreach (var kind in kinds.Where(kind => kind.KeepsEveryDigit))
            kind.GiveTo(scaling);
        var scaled = scaling.ToIntegers();
        if (!kinds.All(kind => kind.KeepsEveryDigit || kind.TryWriteTo(scaled)))
            return Scale();
        BalanceMending.Apply(scaled, areDoubles: !doubles[Quantity.Supply].IsEmpty);
        return scaled;
    }

    /// <summary>An answer with no optimum stands if no rounding can explain it. Null to solve again.</summary>
    private FlowAnswer? Confirm(FlowAnswer answer)
    {
        if (answer is not Infeasible none)
            return amounts.TryKeepEveryDigit() | (answer is Unbounded && costs.TryKeepEveryDigit()) ? null : answer;

        double allErrors = Quantities.All.Where(quantity => !quantity.IsCost()).Sum(quantity =>
            Enumerable.Range(0, doubles[quantity].Length).Sum(index => amounts.ErrorOf(quantity, index)));
        double missing = Math.Abs(question!.Notation.Amount(none.Shortfall + none.Imbalance).ToDouble());
        return missing <= 2 * allErrors && amounts.TryKeepEveryDigit() ? null : answer;
    }

    /// <summary>Null to solve again.</summary>
    private FlowAnswer? Judge(FlowAnswer optimum, SolveMonitor monitor)
    {
        var scaled = question!.Scaled;
        BalanceMending.BoundByPotentials(scaled, optimum.PotentialsOrNull);
        int places = question.IsPlainMaxFlow ? scaled.Notation.AmountPlaces : scaled.Notation.TotalPlaces;
        var gap = (optimum as OptimalFlow)?.Gap ?? 0;
        double ofWideNumbers =
            (double)((scaled.Notation.ErrorBound ?? 0) - (scaled.AppliedMend?.ErrorBound ?? 0) - gap).Ceiling(places);
        if (!costs.IsRounded && !amounts.IsRounded && ofWideNumbers == 0)
            return optimum;

        var error = new RoundingError(question, optimum, costs, amounts);
        double bound = error.OfCosts + error.OfAmounts, wanted = WantedError * error.Magnitude;
        if (question.HasCurves)
            wanted = ((question.Gap * Math.Abs((double)optimum.Cost)) - (double)gap.Ceiling(places)) / Margin;

        // A cycle through a cost above this would cost more than any path that the flow could give up for it.
        double costCeiling = 4 * error.LargestCost * scaled.Network.NodeCount;
        bool refinesCosts = 2 * error.OfCosts > wanted && (costs.TryRefine(costCeiling) || costs.TryKeepEveryDigit());
        bool refinesAmounts = 2 * error.OfAmounts > wanted
            && (amounts.TryRefine(2 * error.LargestAmount) || amounts.TryKeepEveryDigit());
        if (refinesCosts || refinesAmounts)
            return null;

        if (bound + ofWideNumbers > MostError * error.Magnitude)
            return FlowProblem.Answering(question, new Stopped(StopReason.Precision, null, null), monitor.Statistics);
        scaled.Notation =
            WithRounding(scaled.Notation, new ExactNumber(new BigInteger(Math.Ceiling(Margin * bound)), places));
        return optimum;
    }
}

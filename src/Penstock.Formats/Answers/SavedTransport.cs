using Penstock.Certificates;
using Penstock.Formats.Distributions;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Answers;

/// <summary>The fields of a saved transport that make a claim. Any others are skipped.</summary>
internal sealed class SavedTransport
{
    public string? Status { get; set; }

    public string? Metric { get; set; }

    public bool Grid { get; set; }

    public bool Normalize { get; set; }

    public string? Weights { get; set; }

    public string? ToWeights { get; set; }

    public string?[]? Coordinates { get; set; }

    public string?[]? ToCoordinates { get; set; }

    public string? Balance { get; set; }

    public bool Invert { get; set; }

    public ExactNumber? Objective { get; set; }

    public double? ErrorBound { get; set; }

    public List<double[]?>? Plan { get; set; }

    public double[]? Potentials { get; set; }

    /// <exception cref="InputException">The input is not JSON of this shape.</exception>
    public static SavedTransport Read(Stream input, string name) =>
        AnswerDocument.Read(input, name, AnswerContext.Default.SavedTransport, "transport");

    /// <summary>The terms that it states.</summary>
    /// <exception cref="InputException">It names an unknown metric or balance.</exception>
    public TransportTerms Terms(string name)
    {
        var metrics = Enum.GetValues<Metric>().Where(known => Metric is null || TransportTerms.NameOf(known) == Metric);
        if (!metrics.Any())
            throw new InputException($"{name}: there is no metric '{Notation.Printable(Metric ?? "")}'");
        return new TransportTerms(metrics.First(), Grid, Normalize, Weights)
        {
            ToWeights = ToWeights,
            Coordinates = Coordinates?.Select(column => column ?? "").ToArray(),
            ToCoordinates = ToCoordinates?.Select(column => column ?? "").ToArray(),
            Balance = Vocabulary.BalanceNamed(Balance ?? "exact")
                ?? throw new InputException($"{name}: there is no balance '{Notation.Printable(Balance ?? "")}'"),
            Inverts = Invert,
        };
    }

    public Verdict Verify(TransportProblem problem)
    {
        if (Status != "optimal")
            return Verdict.Reject("its status is not optimal, so it claims nothing");
        if (Objective is not { } cost || Plan is null || Potentials is null)
            return Verdict.Reject("an optimal transport needs an objective, a plan and potentials");

        var plan = new Shipment[Plan.Count];
        for (int at = 0; at < plan.Length; at++)
        {
            if (Plan[at] is not [var from, var to, var amount] || !IsNumberOfPoint(from) || !IsNumberOfPoint(to))
                return Verdict.Reject($"entry {at + 1} of the plan is not [from, to, amount], counted from 1");
            plan[at] = new Shipment((int)from - 1, (int)to - 1, amount);
        }

        var claim = new TransportClaim(cost, ErrorBound ?? 0, plan, Potentials);
        return TransportChecker.Check(problem, claim, firstNumber: 1);
    }

    private static bool IsNumberOfPoint(double number) =>
        double.IsInteger(number) && number is >= 1 and <= int.MaxValue;
}

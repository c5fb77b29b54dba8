using Penstock.Formats.Problems;
using Penstock.Live;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Cli.Watching;

/// <summary>Follows insertions with the interior point method, which starts again if more places are needed.</summary>
internal sealed class InteriorPointFollower(ScaledNetwork scaled, SolveOptions options, ExactNumber threshold)
    : IFollower
{
    private readonly FlowNetwork network = scaled.Network;
    private IncrementalThreshold? run;

    public int NextNode => network.NodeCount;

    public int StoredNodes => network.NodeCount;

    public Notation Notation => scaled.Notation;

    public bool TakesAnyChange => false;

    private IncrementalThreshold Run => run ??=
        new IncrementalThreshold(network, CommonOptions.Scale(threshold, Notation).GetValueOrDefault(), options);

    /// <summary>If the changes need more decimal places and those fit, the network is scaled to them here.</summary>
    public BatchFault? FindFault(Change[] changes)
    {
        if ((long)network.ArcCount + changes.Length > FlowNetwork.MaxArcs)
            return new BatchFault(BatchFault.Causes.OutOfNumbers);

        var size = BatchSize.Of(changes);
        int costPlaces = Math.Max(size.CostPlaces, Notation.CostPlaces);
        int amountPlaces = Math.Max(size.AmountPlaces, Notation.AmountPlaces);
        long itemCount = (long)network.NodeCount + network.ArcCount + changes.Length;
        bool fits = DecimalScaling.HoldsCost(size.LargestCost.Floor(costPlaces), network.NodeCount + size.NewNodes)
            && DecimalScaling.HoldsAmount(size.TotalAmount.Floor(amountPlaces) * itemCount / changes.Length);
        if (fits && (costPlaces > Notation.CostPlaces || amountPlaces > Notation.AmountPlaces))
        {
            fits = DecimalScaling.TryRefine(scaled, costPlaces, amountPlaces);
            run = fits ? null : run;
        }

        return fits ? null : new BatchFault(BatchFault.Causes.TooManyDigits);
    }

    public StepResult Apply(Change[] changes, CancellationToken cancellation)
    {
        foreach (var change in changes)
        {
            if (change.Kind == Change.Kinds.AddNode)
            {
                network.AddNode();
                continue;
            }

            network.AddExact(
                change.Subject,
                change.Head,
                (Int128)change.Value.Floor(Notation.CostPlaces),
                (Int128?)change.Capacity?.Floor(Notation.AmountPlaces),
                (Int128)change.Lower.Floor(Notation.AmountPlaces));
        }

        string status = Run.Update(cancellation) switch
        {
            ThresholdStatus.Within => "within",
            ThresholdStatus.Above => "above",
            _ => "stopped",
        };
        return new StepResult(status, null, Run.Statistics);
    }

    public (Problem Problem, FlowAnswer Answer) Certify() => (new Problem(scaled), Run.GetAnswer());
}

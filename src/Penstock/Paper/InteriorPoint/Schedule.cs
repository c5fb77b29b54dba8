namespace Penstock.Paper.InteriorPoint;

/// <summary>
/// The price and the quality of each phase. Any choice is correct; one that is too bold only makes the steps crawl.
/// </summary>
internal sealed class Schedule(double firstPrice, double firstQuality)
{
    private const double DeepestCut = 1e10;
    private const double Retreat = 30;

    // The last phase aims at this gap, which is safely below 1.
    private const double LastGap = 0.3;

    private const double LeastQuality = 1e-9;
    private const double LeastGap = 1e-9;

    private readonly double mostQuality = firstQuality;
    private double cut = DeepestCut;
    private double ceiling = double.PositiveInfinity;

    /// <summary>
    /// The rate μ at which cost is traded against the barrier. A centred edge adds about μ to the gap.
    /// </summary>
    public double Price { get; private set; } = firstPrice;

    /// <summary>The paper's q.</summary>
    public double Quality { get; private set; } = firstQuality;

    /// <summary>True until the flow has first been centred.</summary>
    public bool IsFirstPhase { get; private set; } = true;

    /// <summary>After the flow was centred. False if the price is already too low to mean anything.</summary>
    public bool TryLowerPrice(double gap, int edges)
    {
        IsFirstPhase = false;
        ceiling = Price / 4;
        Price = Math.Min(ceiling, Math.Max(Math.Min(Price, gap / edges) / cut, LastGap / edges));
        Quality = Math.Min(mostQuality, 2 * Quality);
        return Price * edges > LeastGap;
    }

    /// <summary>After the cycles ran out before the flow was centred. False if doubles cannot tell any finer.</summary>
    public bool TryLowerQuality()
    {
        Quality /= 2;
        return Quality > LeastQuality;
    }

    /// <summary>
    /// After the steps crawled. The price stays below that of the last centred flow, so phases still end.
    /// </summary>
    public bool TryRaisePrice(double gap, int edges)
    {
        double most = Math.Min(ceiling, gap / edges);
        if (Retreat * Price >= most)
            return false;

        // Halfway back to the last centred flow, if there is one.
        Price = double.IsFinite(ceiling) ? Math.Max(Retreat * Price, Math.Sqrt(Price * most)) : Retreat * Price;
        cut = Math.Max(Retreat, Math.Sqrt(cut));
        return true;
    }
}

using Penstock.Model;

namespace Penstock.Ranging;

/// <summary>
/// The shadow prices and cost ranges of a best flow. Each is the cost of a shortest residual path, and so a fact about
/// the problem and the flow. Potentials are not: under degeneracy many sets prove one flow, and give other prices.
/// </summary>
internal sealed class Sensitivity
{
    // A second or two. It is a count and not a time, so that every machine gives the same answer.
    private const long UsualWork = 300_000_000;

    private readonly Question question;
    private readonly OptimalFlow best;
    private readonly ResidualPieces residual;
    private readonly Detours detours;
    private readonly Int128?[] nodePrices;

    public Sensitivity(Question question, OptimalFlow best, long mostWork = UsualWork)
    {
        (this.question, this.best) = (question, best);
        residual = new ResidualPieces(Network, best);
        detours = new Detours(residual, mostWork);
        nodePrices = question.Terminals is null ? PricesOfAmounts() : new Int128?[Network.NodeCount];
        IsExact = Enumerable.Range(0, residual.CapacityCount).All(detours.IsExact);
    }

    /// <summary>Whether every search was made.</summary>
    public bool IsExact { get; }

    private FlowNetwork Network => question.Network;

    /// <summary>For a caller, who may have changed the network since the solve.</summary>
    public static Sensitivity Of(Question question, FlowAnswer answer)
    {
        if (answer is not OptimalFlow best)
            throw new InvalidOperationException($"Only a cheapest flow has shadow prices and cost ranges. {answer}");
        if (question.HasCurves)
            throw new InvalidOperationException("Shadow prices and cost ranges need costs with no curves or steps.");
        return answer.Check().IsAccepted
            ? new Sensitivity(question, best)
            : throw new InvalidOperationException("The network has changed since it was solved: solve it again.");
    }

    /// <summary>An undirected edge has one cost. Any other two-way arc is taken in the direction of its flow.</summary>
    public ArcSensitivity OfArc(int arc)
    {
        var cost = Network.CostOf(arc);
        var way = (best.Flows[arc] < 0 ? cost.Back : null) ?? cost.Forward;
        Int128 own = Network.Sense * way.OwnCost, price = 0;
        Int128? lowest = LowestAllowed(cost, way), highest = null;
        bool isExact = true;
        foreach (var changed in cost)
        {
            if (changed != way && !cost.IsUndirected)
                continue;
            int index = residual.PieceOf(changed);
            var piece = residual.Pieces[index];
            if (piece.CanRise && own - piece.ReducedCost - detours.Against(index) is { } low)
                lowest = Int128.Max(low, lowest ?? low);
            if (piece.CanFall && own - piece.ReducedCost + detours.Along(index) is { } high)
                highest = high;
            price = Int128.Min(price, PriceOfCapacity(index));
            isExact &= detours.IsExact(index);
        }

        (lowest, highest) = Network.Maximizes ? (highest, lowest) : (lowest, highest);
        return new ArcSensitivity(Stated(lowest), Stated(highest), Stated(price).GetValueOrDefault(), isExact);
    }

    public NodeSensitivity OfNode(int node) => residual.CapacityOf(node) is { } piece
        ? new(Stated(nodePrices[node]), Stated(PriceOfCapacity(piece)), detours.IsExact(piece))
        : new(Stated(nodePrices[node]), capacityPrice: null, isExact: true);

    /// <summary>For each node, what a unit more from it to one end, or the other way, adds to the objective.</summary>
    public ExactNumber?[] PricesOfPaths(int end, bool isTarget) =>
        [.. detours.Distances([end], isTarget).Take(Network.NodeCount).Select(Stated)];

    private ExactNumber? Stated(Int128? minimised) =>
        minimised is { } value ? question.Notation.Cost(Network.Sense * value) : (ExactNumber?)null;

    private Int128 PriceOfCapacity(int index) => residual.Pieces[index] is { Binds: true } piece
        ? Int128.Min(0, piece.ReducedCost + detours.Against(index) ?? 0)
        : 0;

    /// <summary>Below this, going there and back would pay, which a problem may not state.</summary>
    private Int128? LowestAllowed(ArcCost cost, Way way)
    {
        if (cost.Back is not { } back || back.Capacity == 0 || cost.Forward.Capacity == 0)
            return null;
        var earned = Int128.Max(0, -Network.Sense * (back.NodeCost + cost.Forward.NodeCost));
        return cost.IsUndirected
            ? (earned + 1) / 2
            : earned - (Network.Sense * (way.IsBack ? cost.Forward : back).OwnCost);
    }

    /// <summary>
    /// More demand is served from where there is more to be had, and more supply goes to where less can be sent.
    /// The new unit may also go unused: at its price, or for nothing if the amount is only a limit.
    /// </summary>
    private Int128?[] PricesOfAmounts()
    {
        var priced = question.Priced;
        bool suppliesAreLimits = Network.Balance is Balance.Surplus or Balance.MaxFlow;
        bool demandsAreLimits = Network.Balance is Balance.Shortage or Balance.MaxFlow;
        var nodes = Enumerable.Range(0, Network.NodeCount);
        int[] suppliers = [.. nodes.Where(node => Network.ExactSupply(node) > 0)];
        int[] spring = [residual.Spring], drain = [residual.Drain];
        int[]? outside = priced is { OutsideBalances: true } ? [priced.Outside] : null;
        var ofDemand = detours.Distances(
            outside ?? (demandsAreLimits ? drain : suppliesAreLimits ? spring : suppliers), areTargets: false);
        var ofSupply = detours.Distances(
            outside ?? (suppliesAreLimits ? spring : demandsAreLimits ? drain : suppliers), areTargets: true);

        Int128? PriceOf(int node)
        {
            bool sends = question.SupplyOf(node) > 0;
            var ifUsed = sends ? ofSupply[node] : ofDemand[node];
            Int128? ifUnused = (sends ? suppliesAreLimits : demandsAreLimits) ? 0 : null;
            if (priced is not null && (sends ? priced.SpareArcs : priced.UnmetArcs).TryGetValue(node, out int arc))
            {
                ifUsed = sends ? ofSupply[Network.Tail(arc)] : ifUsed;
                ifUnused = Network.Sense * Network.ExactCost(arc);
            }

            return ifUsed is null || ifUnused < ifUsed ? ifUnused : ifUsed;
        }

        return [.. nodes.Select(node => node == priced?.Outside ? null : PriceOf(node))];
    }
}

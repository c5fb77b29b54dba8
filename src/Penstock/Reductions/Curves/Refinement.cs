// Convex scaling: curves as a sequence of linear problems.
//
// A round replaces each curve by a few chords on either side of the present flow, out to the arc's bounds, and an exact
// linear engine finds the best change. Chords lie above a convex curve, so the cost never rises. If it cannot fall, the
// engine's potentials lie between the slopes of each arc's two nearest chords, and the arcs that still have a share of
// the gap get narrower chords. So the gap goes to 0 on any convex curves. With chords of one unit, those potentials
// prove a whole flow optimal.
//
// The linear problems are in reduced costs, on a scale set by the most negative one. So they need few bits, however
// widely the curvatures range.

using System.Globalization;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.Curves;

/// <param name="grid">Where to start, which need not meet the supplies. It is changed in place.</param>
/// <param name="isWhole">Whether the grid's amounts stay as they are.</param>
/// <param name="solveLinear">An exact engine. The problem must have no negative cycle of unlimited linear arcs.</param>
/// <param name="monitor">Stops the solve.</param>
internal sealed class Refinement(
    GridFlow grid, bool isWhole, Func<NormalForm, Outcome> solveLinear, SolveMonitor monitor)
{
    private const double Narrowing = 4;

    // The most negative reduced cost is about this in a linear problem, so each round gains as much in precision.
    private const long Resolution = 1 << 24;

    // Prices have this many digits, where the curves' own digits do not decide.
    private const double FinePrices = 1e24;

    // Finer grains of flow than one in this many of the largest are not worth having.
    private const double FinestAmounts = 1e19;

    // All amounts of a linear problem together stay below this, as the engines need.
    private const double MostTotalAmount = 1e27;

    // After so many rounds in which neither the cost nor the gap fell, only rounding errors are left.
    private const int MostIdleRounds = 64;

    // Doubles cannot tell apart the slopes of chords much narrower than this share of the flow.
    private const double LeastFirstWidth = 1e-12;

    // Two potentials differ by less than GridFlow.Far, so they never make up for a rate that was cut off there.
    private const double MostPotential = 4 * GridFlow.Largest;

    private readonly RealForm form = grid.Form;
    private readonly PieceRates rates = new(grid, isWhole);
    private readonly List<Piece> pieces = [];
    private readonly double[] shares = new double[grid.Flows.Length];
    private readonly double[] moves = new double[grid.Flows.Length];
    private double[] widths = [];

    /// <summary>Which numbers of the last round were too large for the grids, as advice to the user, or null.</summary>
    public string? RangeFault { get; private set; }

    /// <summary>Where the chords end, in widths from the flow. One more goes on to the bound.</summary>
    private static ReadOnlySpan<int> Reaches => [1, 2, 8];

    private static Outcome OutOfPrecision => new Outcome.Interrupted(StopReason.Precision, null, null);

    /// <param name="firstWidth">Of the nearest chords, in the user's units.</param>
    public Outcome Run(double firstWidth)
    {
        double share = LeastFirstWidth / grid.AmountScale;
        widths = Array.ConvertAll(grid.Flows, flow => Math.Max(firstWidth, share * Math.Abs(Doubles.From(flow))));
        return isWhole ? RunWhole() : RunReal();
    }

    private Outcome RunReal()
    {
        CurvedOptimum? best = null;
        double costMark = double.PositiveInfinity, gapMark = double.PositiveInfinity;
        for (int idle = 0; idle < MostIdleRounds && TryChooseGrids() is { } mostAmount; idle++)
        {
            if (Improve(mostAmount) is { } failure)
                return failure;
            grid.Certify(monitor.ThrowIfStopped, shares);
            if (grid.IsCloseEnough)
                return grid.ToOptimum();
            if (grid.Gap < (best?.Flow.Gap ?? double.PositiveInfinity))
                best = grid.ToOptimum();
            if ((RangeFault is null && grid.Cost + grid.Goal < costMark) || 2 * grid.Gap < gapMark)
                (idle, costMark, gapMark) = (0, Math.Min(costMark, grid.Cost), Math.Min(gapMark, grid.Gap));
            AdaptWidths(fairShare: grid.Goal / (2 * shares.Length), narrowest: 1 / (Narrowing * grid.AmountScale));
        }

        return best ?? OutOfPrecision;
    }

    /// <summary>On exact rates every move lowers the cost, so only rounded ones can go on for ever.</summary>
    private Outcome RunWhole()
    {
        for (int idle = 0; idle < MostIdleRounds && TryChooseGrids() is { } mostAmount; idle++)
        {
            if (Improve(mostAmount) is { } failure)
                return failure;
            if (IsWholeOptimum())
                return new CurvedOptimum(grid.ToOptimum().Flow with { Gap = 0 });
            bool isExact = rates.IsExact && grid.CostPlaces >= rates.Places && RangeFault is null;
            if (isExact && moves.AsSpan().ContainsAnyExcept(0))
                idle = 0;
            AdaptWidths(fairShare: 0, narrowest: 1);
        }

        return OutOfPrecision;
    }

    /// <summary>
    /// Returns the most that a piece may carry, or null if 128 bits are too few. Slopes that are too steep end nothing:
    /// an early flow may overload an arc that the optimum spares, and rates that are cut off still move it away.
    /// </summary>
    private Int128? TryChooseGrids()
    {
        double largest = 0, narrowest = double.PositiveInfinity, price = 0;
        foreach (double supply in form.Supplies)
            largest = Math.Max(largest, Math.Abs(supply));
        for (int arc = 0; arc < widths.Length; arc++)
        {
            monitor.Poll(arc);
            double flow = grid.RealFlow(arc, grid.Flows[arc]);
            largest = Math.Max(largest, Math.Abs(flow));
            price = Math.Max(price, Math.Abs(form.Costs[arc]) + SteepnessNear(arc, flow));
            narrowest = form.Curves[arc].IsNone ? narrowest : Math.Min(narrowest, widths[arc]);
        }

        // No path costs so much. Such potentials are left from an earlier flow, and would take up the digits.
        double mostPotential = 4.0 * form.NodeCount * price * grid.CostScale;
        if (Array.Exists(grid.Potentials, potential => Math.Abs(Doubles.From(potential)) > mostPotential))
            Array.Clear(grid.Potentials);
        int mostPlaces = DoubleScale.PlacesWithin(price * (form.NodeCount + 1), GridFlow.Largest);
        int wantedPlaces = rates.IsExact ? rates.Places : DoubleScale.PlacesWithin(price, FinePrices);
        grid.SetCostPlaces(price == 0 ? wantedPlaces : Math.Min(mostPlaces, Math.Max(rates.Places, wantedPlaces)));

        double mostAmount = MostTotalAmount / ((8.0 * form.ArcCount) + form.NodeCount);
        if (!isWhole && narrowest * grid.AmountScale < 1)
        {
            int finest =
                DoubleScale.PlacesWithin(Math.Max(largest, narrowest), Math.Min(FinestAmounts, mostAmount / 64));
            grid.SetAmountPlaces(
                Math.Max(grid.AmountPlaces, Math.Min(finest, DoubleScale.PlacesWithin(narrowest, 100))));
        }

        // Amounts within 64 bits are much quicker for the engines.
        double reach = Math.Max(1e6, 1e3 * largest * grid.AmountScale);
        bool holdsAmounts = largest * grid.AmountScale < mostAmount;
        RangeFault = !holdsAmounts ? AmountFault(largest, mostAmount)
            : price * grid.CostScale < GridFlow.Largest ? null
            : PriceFault(price);

        // A whole start is nearly optimal, and the engines see only its changes.
        return holdsAmounts || isWhole
            ? (Int128)Math.Min(mostAmount, largest * grid.AmountScale < 1e17 ? Math.Min(reach, 4e18) : reach)
            : null;
    }

    private string AmountFault(double amount, double mostGrains) => string.Create(
        CultureInfo.InvariantCulture,
        $"Flows reach {amount:0.#e0} or more, but with these curves and decimal places 128 bits hold only "
        + $"{mostGrains / grid.AmountScale:0.#e0}. Scale down or round the supplies and bounds, "
        + $"and give a capacity to arcs that gain from more flow.");

    private string PriceFault(double price) => string.Create(
        CultureInfo.InvariantCulture,
        $"Marginal costs reach about {price:0.#e0} along a route, but at these costs' decimal places "
        + $"128 bits hold only {GridFlow.Largest / grid.CostScale:0.#e0}. "
        + $"Scale down the curves' coefficients, or the supplies and bounds.");

    private double SteepnessNear(int arc, double flow)
    {
        if (form.Curves[arc].IsNone)
            return 0;
        double reach = Math.Min(Math.Max(widths[arc], 1 / grid.AmountScale), (form.Uppers[arc] - form.Lowers[arc]) / 2);
        double left = Math.Abs(form.Curves[arc].SlopeAt(form.Clamp(arc, flow - (reach / 2))));
        double right = Math.Abs(form.Curves[arc].SlopeAt(form.Clamp(arc, flow + (reach / 2))));
        return Math.Max(double.IsFinite(left) ? left : 0, double.IsFinite(right) ? right : 0);
    }

    /// <summary>One round. Null unless the problem is infeasible, or the engine was stopped.</summary>
    private Outcome? Improve(Int128 mostAmount)
    {
        var excesses = grid.Excesses();
        Int128 unsent = 0;
        foreach (var excess in excesses)
            unsent += Int128.Max(0, excess);
        ListPieces(unsent, mostAmount + unsent);

        // No cheapest circulation uses a piece that costs more than the nodes times the most that a piece gains. So a
        // ceiling above that changes nothing, and potentials that allow for the ceiling allow for the true cost.
        Int128 gain = unsent > 0 ? UsualRate() : 1;
        foreach (var piece in pieces)
            gain = Int128.Max(gain, -piece.Rate);
        var unit = (gain / Resolution) + 1;
        var ceiling = ((gain / unit) + 1) * (form.NodeCount + 1);

        var linear = new FlowNetwork();
        linear.AddEmptyNodes(form.NodeCount);
        linear.ReserveArcs(pieces.Count);
        for (int node = 0; node < excesses.Length; node++)
            linear.SetExactSupply(node, excesses[node]);
        foreach (var (dart, rate, room) in pieces)
        {
            monitor.Poll(linear.ArcCount);
            int tail = form.Tails[dart.Edge], head = form.Heads[dart.Edge];
            var cost = Int128.Min(ceiling, unit == 1 ? rate : (rate > 0 ? rate + unit - 1 : rate) / unit);
            linear.AddExact(dart.IsBackward ? head : tail, dart.IsBackward ? tail : head, cost, room, lower: 0);
        }

        var outcome = solveLinear(new NormalForm(linear));
        if (outcome is not Outcome.Optimal(var flows, var potentials))
            return outcome is Outcome.Interrupted stop ? stop with { LowerBound = null, UpperBound = null } : outcome;

        // A change that gains nothing is dropped, or ties could go round for ever.
        Array.Clear(moves);
        if (unsent > 0 || NormalForm.CostOf(linear, flows) < 0)
            Apply(flows);
        MovePotentials(potentials, unit);
        return null;
    }

    /// <summary>Potentials that would leave the range start again from 0.</summary>
    private void MovePotentials(IntegerVector changes, Int128 unit)
    {
        double largest = 0;
        for (int node = 0; node < form.NodeCount; node++)
        {
            var change = changes[node] - changes[0];
            double moved = Doubles.From(grid.Potentials[node]) + (Doubles.From(change) * Doubles.From(unit));
            largest = Math.Max(largest, Math.Abs(moved));
            grid.Potentials[node] += largest < MostPotential ? change * unit : 0;
        }

        if (largest < MostPotential)
            return;
        Array.Clear(grid.Potentials);
        RangeFault ??= PriceFault(largest / grid.CostScale);
    }

    private void Apply(IntegerVector flows)
    {
        for (int piece = flows.NextNonZero(0); piece < flows.Count; piece = flows.NextNonZero(piece + 1))
        {
            var dart = pieces[piece].Dart;
            grid.Flows[dart.Edge] += dart.Sign * flows[piece];
            moves[dart.Edge] += dart.Sign * Doubles.From(flows[piece]) / grid.AmountScale;
        }
    }

    /// <summary>
    /// Every arc can take all that is unsent, or all its room. So a cut of the pieces is one of the arcs.
    /// </summary>
    private void ListPieces(Int128 unsent, Int128 mostAmount)
    {
        pieces.Clear();
        for (int arc = 0; arc < widths.Length; arc++)
        {
            monitor.Poll(arc);
            var width = GridFlow.ToWhole(Math.Max(1, Math.Round(widths[arc] * grid.AmountScale)));
            width = Int128.Min(width, mostAmount / 16);
            var farthest = form.Curves[arc].IsNone ? mostAmount : (16 * width) + unsent;
            var first = ListPieces(Dart.Forward(arc), width, farthest, leastRate: -GridFlow.Far);
            ListPieces(Dart.Forward(arc).Reversed, width, farthest, leastRate: -first);
        }
    }

    /// <summary>Rates rise along the way, even where rounding says otherwise. Returns the first.</summary>
    private Int128 ListPieces(Dart dart, Int128 width, Int128 farthest, Int128 leastRate)
    {
        int arc = dart.Edge, first = pieces.Count;
        Int128 room = Int128.Min(grid.Room(dart), farthest), flow = grid.Flows[arc], done = 0;
        var reduced = dart.Sign * grid.ReducedCost(arc);
        for (int piece = form.Curves[arc].IsNone ? Reaches.Length : 0; done < room; piece++)
        {
            var end = piece < Reaches.Length ? Int128.Min(room, Reaches[piece] * width) : room;
            var curved = rates.Between(arc, flow + (dart.Sign * done), flow + (dart.Sign * end));
            leastRate = Int128.Max(leastRate, reduced + curved);
            pieces.Add(new Piece(dart, leastRate, end - done));
            done = end;
        }

        return pieces.Count > first ? pieces[first].Rate : GridFlow.Far;
    }

    /// <summary>
    /// The median of a sample. It sets the scale of costs while supplies are unmet, when any scale is right.
    /// </summary>
    private Int128 UsualRate()
    {
        var random = new SeededRandom(1);
        var sample = new Int128[31];
        for (int i = 0; i < sample.Length && pieces.Count > 0; i++)
            sample[i] = Int128.Abs(pieces[random.Below(pieces.Count)].Rate);
        Array.Sort(sample);
        return Int128.Clamp(sample[sample.Length / 2], 1, (Int128)GridFlow.Largest / (form.NodeCount + 1));
    }

    /// <summary>Gives a share to each arc on which a single unit would gain.</summary>
    private bool IsWholeOptimum()
    {
        for (int arc = 0; arc < shares.Length; arc++)
        {
            monitor.Poll(arc);
            pieces.Clear();
            var up = ListPieces(Dart.Forward(arc), width: 1, farthest: 1, leastRate: -GridFlow.Far);
            var down = ListPieces(Dart.Forward(arc).Reversed, width: 1, farthest: 1, leastRate: -up);
            shares[arc] = up < 0 || down < 0 ? double.PositiveInfinity : 0;
        }

        return !shares.AsSpan().ContainsAnyExcept(0);
    }

    private void AdaptWidths(double fairShare, double narrowest)
    {
        for (int arc = 0; arc < widths.Length; arc++)
        {
            double move = Math.Abs(moves[arc]);
            if (move > 2.5 * widths[arc])
                widths[arc] = move / 2;
            else if (!(shares[arc] <= fairShare))
                widths[arc] = Math.Max(widths[arc] / Narrowing, narrowest);
        }
    }

    /// <summary>A way to change an arc's flow, with its reduced cost for each grain.</summary>
    private readonly record struct Piece(Dart Dart, Int128 Rate, Int128 Room);
}

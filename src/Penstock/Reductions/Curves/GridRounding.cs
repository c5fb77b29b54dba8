// From a nearly feasible point in doubles to a flow on a grid that meets its supplies exactly.
//
// Arcs that are closing in on a bound are put on it. What the nodes then have over is sent along a spanning forest of
// the arcs that yield most easily, which costs next to nothing. The little that their bounds turn away goes by shortest
// paths. Nothing here needs to succeed: the result is measured, and the engine goes on if it is not good enough.

using Penstock.Collections;

namespace Penstock.Reductions.Curves;

internal sealed class GridRounding(RealForm form, Action heartbeat)
{
    // Flows of 12 digits hide the noise of doubles, so that 2.5 comes out as 2.5. A few problems need all the digits.
    private const double ShortAmounts = 1e12;
    private const double LongAmounts = 1e17;
    private const double Prices = 1e17;

    private const int ScansPerArc = 4;
    private const int FewestScans = 100_000;

    private readonly RootedForest forest = new();
    private (Adjacency Leaving, Adjacency Entering)? adjacency;

    /// <summary>The flow of least gap so far.</summary>
    public GridFlow? Best { get; private set; }

    /// <summary>True if <see cref="Best"/> is now close enough.</summary>
    /// <param name="flows">Within their bounds.</param>
    /// <param name="earlier">The flows of an earlier step, which show the arcs that are closing in on a bound.</param>
    /// <param name="potentials">In the user's units.</param>
    /// <param name="stiffness">For each arc, how much a change of its flow is resisted.</param>
    /// <param name="isThorough">Whether to try with all digits too, and with no arc moved to its bound.</param>
    public bool Try(double[] flows, double[] earlier, double[] potentials, double[] stiffness, bool isThorough)
    {
        BuildForest(stiffness);
        var snapped = new double[flows.Length];
        double largest = LargestOf(form.Supplies), unit = largest > 0 ? 0 : form.UsualAmount();
        for (int arc = 0; arc < flows.Length; arc++)
        {
            double flow = flows[arc], change = flow - earlier[arc];
            snapped[arc] = flow - form.Lowers[arc] < -change ? form.Lowers[arc]
                : form.Uppers[arc] - flow < change ? form.Uppers[arc]
                : flow;
            largest = double.MaxNative(largest, Math.Abs(flow));
        }

        return Try(snapped, potentials, DoubleScale.PlacesWithin(Math.Max(largest, unit), ShortAmounts))
            || (isThorough && Try(snapped, potentials, DoubleScale.PlacesWithin(largest, LongAmounts)))
            || (isThorough && Try(flows, potentials, DoubleScale.PlacesWithin(largest, LongAmounts)));
    }

    private static double LargestOf(double[] values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = double.MaxNative(largest, Math.Abs(value));
        return largest;
    }

    private GridFlow Nearest(double[] flows, double[] potentials, int amountPlaces)
    {
        int costPlaces = Math.Min(
            DoubleScale.PlacesWithin(Math.Max(LargestOf(potentials), double.Epsilon), Prices),
            DoubleScale.PlacesWithin(Math.Max(LargestOf(form.Costs), double.Epsilon), GridFlow.Largest / 1e5));
        return GridFlow.Nearest(form, flows, potentials, amountPlaces, costPlaces);
    }

    private bool Try(double[] flows, double[] potentials, int amountPlaces)
    {
        var grid = Nearest(flows, potentials, amountPlaces);
        double price = LargestOf(potentials) * grid.CostScale;
        if (!(LargestOf(flows) * grid.AmountScale < 1e30 && price < GridFlow.Largest))
            return false;

        var excesses = grid.Excesses();
        SendUpTheForest(grid, excesses);
        if (!TrySendByPaths(grid, excesses))
            return false;
        grid.Certify(heartbeat);
        if (Best is null || (grid.IsCloseEnough == Best.IsCloseEnough ? grid.Gap < Best.Gap : grid.IsCloseEnough))
            Best = grid;
        return grid.IsCloseEnough;
    }

    private void BuildForest(double[] stiffness)
    {
        var order = new MagnitudeOrder();
        foreach (double value in stiffness)
            order.Add(value);
        var joined = new DisjointSets(form.NodeCount);
        ReadOnlySpan<int> tails = form.Tails, heads = form.Heads;
        forest.Reset(form.NodeCount);
        int missing = form.NodeCount - 1;
        foreach (int arc in order.Ascending())
        {
            heartbeat.Poll(arc);
            if (joined.LeaderOf(tails[arc]) == joined.LeaderOf(heads[arc]))
                continue;
            joined.Join(tails[arc], heads[arc]);
            forest.Add(arc, tails[arc], heads[arc]);
            if (--missing == 0)
                break;
        }

        forest.Orient();
    }

    private void SendUpTheForest(GridFlow grid, Int128[] excesses)
    {
        var order = forest.TopDown;
        for (int place = order.Length - 1; place >= 0; place--)
        {
            int node = order[place];
            var (parent, up) = forest.Links[node];
            if (parent == RootedForest.None || excesses[node] == 0)
                continue;
            var amount = Int128.Clamp(excesses[node], -grid.Room(up.Reversed), grid.Room(up));
            grid.Flows[up.Edge] += up.IsBackward ? -amount : amount;
            excesses[node] -= amount;
            excesses[parent] += amount;
        }
    }

    /// <summary>
    /// Each search is Dijkstra's, on marginal reduced costs. False if they take more than linear time.
    /// </summary>
    private bool TrySendByPaths(GridFlow grid, Int128[] excesses)
    {
        if (!excesses.AsSpan().ContainsAnyExcept(Int128.Zero))
            return true;

        var (leaving, entering) = adjacency ??= (new(form.NodeCount, form.Tails), new(form.NodeCount, form.Heads));
        var reached = new (int Search, double Distance, Dart By)[form.NodeCount];
        var heap = new MinHeap<double>();
        long scansLeft = FewestScans + ((long)ScansPerArc * form.ArcCount);
        int search = 0;
        for (int source = 0; source < excesses.Length; source++)
        {
            while (excesses[source] > 0)
            {
                heartbeat();
                if (FindDeficit(source) is not { } sink)
                    return false;
                Send(source, sink);
            }
        }

        return true;

        int? FindDeficit(int source)
        {
            heap.Clear();
            heap.Add(source, 0);
            reached[source] = (++search, 0, default);
            while (scansLeft > 0 && heap.TryTake(out int node, out double distance))
            {
                if (excesses[node] < 0)
                    return node;
                foreach (int arc in leaving[node])
                    Reach(form.Heads[arc], Dart.Forward(arc), distance);
                foreach (int arc in entering[node])
                    Reach(form.Tails[arc], Dart.Forward(arc).Reversed, distance);
            }

            return null;
        }

        void Reach(int node, Dart dart, double distance)
        {
            heartbeat.Poll((int)--scansLeft);
            if ((reached[node].Search == search && reached[node].Distance <= distance) || grid.Room(dart) == 0)
                return;
            double slope = (Doubles.From(grid.ReducedCost(dart.Edge)) / grid.CostScale)
                + form.Curves[dart.Edge].SlopeAt(grid.RealFlow(dart.Edge, grid.Flows[dart.Edge]));
            distance += double.MaxNumber(0, dart.Sign * slope);
            if (reached[node].Search == search && reached[node].Distance <= distance)
                return;
            reached[node] = (search, distance, dart);
            heap.Add(node, distance);
        }

        void Send(int source, int sink)
        {
            var amount = Int128.Min(excesses[source], -excesses[sink]);
            for (int node = sink; node != source; node = StartOf(reached[node].By))
                amount = Int128.Min(amount, grid.Room(reached[node].By));
            for (int node = sink; node != source; node = StartOf(reached[node].By))
                grid.Flows[reached[node].By.Edge] += reached[node].By.Sign * amount;
            excesses[source] -= amount;
            excesses[sink] += amount;
        }
    }

    private int StartOf(Dart dart) => dart.IsBackward ? form.Heads[dart.Edge] : form.Tails[dart.Edge];
}

// Primal-dual interior steps, with Mehrotra's predictor and corrector.
//
// An arc has its flow x, its slacks s and t to the lower and upper bound, and a price z and w on each bound. With the
// potentials y, its marginal reduced cost is g = cost + curve′(x) + y(tail) − y(head). The central path has
//
//     g = z − w,     s·z = t·w = μ,     and every supply met.
//
// Newton's method gives each arc the conductance θ = 1 / (curve″(x) + z/s + w/t), and the change of the potentials
// solves the Laplacian system of those. Only the slacks and prices must stay positive. A step need not meet the
// supplies, so an arc may take less of it than the others do.
//
// A cut that every flow fills leaves no room inside the bounds, and would drive the prices to infinity. A free cycle of
// unlimited arcs would do that to the flows. So supplies and costs keep a share of the start's errors, which falls with
// μ.

using Penstock.Classical.Curves.Laplacians;
using Penstock.Collections;
using Penstock.Reductions.Curves;

namespace Penstock.Classical.Curves;

internal sealed class CentralPath
{
    // A step goes this share of the way to the nearest bound, and an overruled arc this share of the way to its own.
    private const double Boldness = 0.996;
    private const double OverruledBoldness = 0.7;
    private const double OverruledShare = 0.02;

    // The share of the start's errors that supplies keep, for each share of the slackness. Costs keep a tenth of that.
    private const double KeptShare = 0.3;
    private const double KeptInCosts = 0.1;

    // The predictor only chooses μ, so its system may be solved this much less well.
    private const double PredictorSlack = 10;

    // μ is kept from falling so far that the arcs' misfit would be more than this many times the slackness.
    private const double MostMisfit = 10;

    // The first prices are the slopes at this share of the usual amount, since at all of it a high power's are far too
    // high.
    private const double FirstLoad = 0.01;
    private const double LongestFirstStride = 2;
    private const int MostTrials = 12;

    private readonly RealForm form;
    private readonly Action heartbeat;
    private readonly PathArc[] arcs;
    private readonly double[] supplies;
    private readonly double[] demands;
    private readonly double[] change;
    private readonly double[] firstExcesses;
    private readonly Sums[] sums;
    private readonly StepLimit limit = new();
    private readonly int boundCount;
    private readonly double fixedCost;
    private double mostSlackness;
    private double kept = 1;

    public CentralPath(RealForm form, Action heartbeat)
    {
        (this.form, this.heartbeat) = (form, heartbeat);
        int nodeCount = form.NodeCount, count = 0;
        supplies = [.. form.Supplies];
        (Potentials, demands, change) = (new double[nodeCount], new double[nodeCount], new double[nodeCount]);
        sums = new Sums[nodeCount];
        int[] numbers = new int[form.ArcCount], tails = new int[form.ArcCount], heads = new int[form.ArcCount];
        for (int arc = 0; arc < numbers.Length; arc++)
        {
            double lower = form.Lowers[arc];
            if (lower < form.Uppers[arc])
            {
                (numbers[count], tails[count], heads[count]) = (arc, form.Tails[arc], form.Heads[arc]);
                boundCount += double.IsFinite(form.Uppers[arc]) ? 2 : 1;
                count++;
                continue;
            }

            supplies[form.Tails[arc]] -= lower;
            supplies[form.Heads[arc]] += lower;
            fixedCost += (form.Costs[arc] * lower) + form.Curves[arc].ValueAt(lower);
        }

        Laplacian = new LaplacianSolver(nodeCount, tails.AsSpan(0, count), heads.AsSpan(0, count), heartbeat);
        arcs = GC.AllocateUninitializedArray<PathArc>(count);
        ChooseStart(numbers);
        firstExcesses = Array.ConvertAll(sums, sum => sum.Excess);
    }

    public LaplacianSolver Laplacian { get; }

    public double[] Potentials { get; }

    public double Cost { get; private set; }

    /// <summary>Σ s·z + t·w, which is the duality gap once the other equations hold.</summary>
    public double Slackness { get; private set; }

    /// <summary>About how much the arcs' errors in g = z − w add to the gap.</summary>
    public double Misfit { get; private set; }

    /// <summary>The sum of what the nodes have over or lack.</summary>
    public double Unsent { get; private set; }

    /// <summary>The energy of the error that a Laplacian solve may leave, as a share of the slackness.</summary>
    public double Tolerance { get; set; } = 3e-6;

    /// <param name="mayOverrule">It saves steps while the flow is rough, but upsets the supplies.</param>
    public void Step(bool mayOverrule)
    {
        int overruled = mayOverrule ? (int)(OverruledShare * boundCount) : 0;
        SolvePredictor();
        var (shrinkage, trust) = Predict(overruled);
        double target = shrinkage * Slackness / boundCount;
        mostSlackness = Math.Max(mostSlackness, Slackness);
        kept = Math.Min(kept, KeptShare * Math.Max(shrinkage, 0.01) * Slackness / mostSlackness);
        for (int node = 0; node < demands.Length; node++)
        {
            demands[node] +=
                (target * sums[node].Centring) + (trust * sums[node].Correcting) + (kept * firstExcesses[node]);
        }

        Laplacian.Solve(demands, change, Tolerance * Slackness);
        double dualLength = Correct(target, trust);
        Advance(Boldness * limit.Longest(overruled), Boldness * dualLength, Slackness / boundCount);
    }

    /// <summary>
    /// By arc of the problem: the flows, those before the last step, and the inverses of the conductances.
    /// </summary>
    public (double[] Flows, double[] Earlier, double[] Stiffness) Read()
    {
        double[] flows = [.. form.Lowers], earlier = [.. form.Lowers];
        double[] stiffness = Arrays.Filled(flows.Length, double.MaxValue);
        foreach (ref readonly var arc in arcs.AsSpan())
        {
            flows[arc.Number] = form.Clamp(arc.Number, arc.Flow);
            earlier[arc.Number] = arc.Flow - arc.Change;
            stiffness[arc.Number] = 1 / arc.Conductance;
        }

        return (flows, earlier, stiffness);
    }

    /// <summary>
    /// A start that is small beside the solution makes the steps crawl. So its prices are raised, and then its amounts,
    /// for as long as that shortens the first step.
    /// </summary>
    private void ChooseStart(int[] numbers)
    {
        double amount = form.UsualAmount(), price = form.UsualPrice(FirstLoad * amount);
        double stride = StrideFrom(numbers, amount, price);
        for (int failures = 0, trial = 0; stride > LongestFirstStride && failures < 2 && trial < MostTrials; trial++)
        {
            var (newAmount, newPrice) = failures == 0 ? (amount, price * stride) : (amount * stride, price);
            double newStride = StrideFrom(numbers, newAmount, newPrice);
            if (2 * newStride < stride || newStride <= LongestFirstStride)
                (amount, price, stride) = (newAmount, newPrice, newStride);
            else if (++failures == 2)
                StrideFrom(numbers, amount, price);
        }
    }

    /// <summary>
    /// Starts afresh. Returns the root mean square of the predictor's changes, as shares of the slacks.
    /// </summary>
    private double StrideFrom(int[] numbers, double amount, double price)
    {
        for (int place = 0; place < arcs.Length; place++)
        {
            heartbeat.Poll(place);
            arcs[place] = PathArc.AtStart(form, numbers[place], amount, price);
            arcs[place].Edge = Laplacian.EdgeOf[place];
        }

        Array.Clear(change);
        Advance(primalLength: 0, dualLength: 0, mu: amount * price);
        SolvePredictor();
        double squares = 0;
        foreach (ref var arc in arcs.AsSpan())
        {
            double step = arc.Conductance * (change[arc.Head] - change[arc.Tail] - arc.Marginal);
            double share = step / (arc.Above > 0 ? Math.Min(arc.Below, arc.Above) : arc.Below);
            squares += share * share;
        }

        return double.IsFinite(squares) ? Math.Sqrt(squares / arcs.Length) : double.NaN;
    }

    private void SolvePredictor()
    {
        for (int node = 0; node < demands.Length; node++)
            demands[node] = sums[node].Predicted - sums[node].Excess;
        Array.Clear(change);
        Laplacian.Solve(demands, change, PredictorSlack * Tolerance * Slackness);
    }

    /// <summary>
    /// Looks at the step that aims for μ = 0. Returns the share of μ to aim for, and how far that step could go, which
    /// is how much its second-order term is trusted.
    /// </summary>
    private (double Shrinkage, double Trust) Predict(int overruled)
    {
        limit.Clear();
        var (change, sums) = (this.change, this.sums);
        double byPrimal = 0, byDual = 0, byBoth = 0, mostGrowth = 0;
        foreach (ref var arc in arcs.AsSpan())
        {
            double step = arc.Change = arc.Conductance * (change[arc.Head] - change[arc.Tail] - arc.Marginal);
            double centring = 1 / arc.Below, share = step * centring, fall = arc.LowPrice * (1 + share);
            double correcting = share * fall, prices = arc.LowPrice, falls = fall;
            double lost = arc.Below * fall, shrink = -share;
            mostGrowth = double.MaxNative(mostGrowth, share);
            if (arc.Above > 0)
            {
                double inverse = 1 / arc.Above;
                share = -step * inverse;
                fall = arc.HighPrice * (1 + share);
                (centring, correcting) = (centring - inverse, correcting - (share * fall));
                (prices, falls, lost) = (prices - arc.HighPrice, falls - fall, lost + (arc.Above * fall));
                (shrink, mostGrowth) = (double.MaxNative(shrink, -share), double.MaxNative(mostGrowth, share));
            }

            limit.Add(shrink);
            (byPrimal, byDual, byBoth) = (byPrimal + (step * prices), byDual - lost, byBoth - (step * falls));
            ref Sums tail = ref sums[arc.Tail], head = ref sums[arc.Head];
            (centring, correcting) = (centring * arc.Conductance, correcting * arc.Conductance);
            tail.Centring += centring;
            tail.Correcting += correcting;
            head.Centring -= centring;
            head.Correcting -= correcting;
        }

        double primal = limit.Longest(overruled), dual = 1 / (1 + mostGrowth);
        double left = 1 + (((primal * byPrimal) + (dual * byDual) + (primal * dual * byBoth)) / Slackness);
        double shrinkage = Math.Pow(Math.Max(left, overruled > 0 ? 0.1 * (1 - dual) : 0), 3);
        return (Math.Clamp(Math.Max(shrinkage, Misfit / Slackness / MostMisfit), 1e-6, 1), Math.Min(primal, dual));
    }

    /// <summary>Works out each arc's true step. Returns how far the prices can follow theirs.</summary>
    private double Correct(double target, double trust)
    {
        limit.Clear();
        var change = this.change;
        double mostFall = 1;
        foreach (ref var arc in arcs.AsSpan())
        {
            double low = 1 / arc.Below, share = arc.Change * low, high = 0, highAim = 0;
            double lowAim = (target * low) + (trust * share * arc.LowPrice * (1 + share));
            if (arc.Above > 0)
            {
                high = 1 / arc.Above;
                share = -arc.Change * high;
                highAim = (target * high) + (trust * share * arc.HighPrice * (1 + share));
            }

            double step = arc.Change =
                arc.Conductance * (change[arc.Head] - change[arc.Tail] - arc.Marginal + lowAim - highAim);
            arc.LowChange = lowAim - (arc.LowPrice * (1 + (step * low)));
            arc.HighChange = highAim - (arc.HighPrice * (1 - (step * high)));
            limit.Add(double.MaxNative(-step * low, step * high));
            if (-arc.LowChange > mostFall * arc.LowPrice)
                mostFall = -arc.LowChange / arc.LowPrice;
            if (-arc.HighChange > mostFall * arc.HighPrice)
                mostFall = -arc.HighChange / arc.HighPrice;
        }

        return 1 / mostFall;
    }

    /// <summary>Takes the step, and sets up the next one's system.</summary>
    private void Advance(double primalLength, double dualLength, double mu)
    {
        var (potentials, sums) = (Potentials, this.sums);
        for (int node = 0; node < potentials.Length; node++)
        {
            potentials[node] += dualLength * change[node];
            sums[node] = new Sums { Excess = supplies[node] };
        }

        var weights = Laplacian.NewWeights();
        double cost = fixedCost, slackness = 0, misfit = 0, pull = KeptInCosts * kept;
        for (int place = 0; place < arcs.Length; place++)
        {
            heartbeat.Poll(place);
            ref var arc = ref arcs[place];
            double step = primalLength * arc.Change, curvature = arc.Curvature;
            if (step < -(1 + Boldness) / 2 * arc.Below)
                step = -OverruledBoldness * arc.Below;
            if (arc.Above > 0 && step > (1 + Boldness) / 2 * arc.Above)
                step = OverruledBoldness * arc.Above;
            double slope = curvature * (arc.Flow + step), value = 0.5 * slope * (arc.Flow + step);
            if (curvature < 0)
                (step, value, slope, curvature) = arc.Follow(form, step, mu);

            arc.Change = step;
            double flow = arc.Flow += step, below = arc.Below += step;
            double lowPrice = arc.LowPrice += dualLength * arc.LowChange, highPrice = 0, own = lowPrice * below;
            curvature += lowPrice / below;
            if (arc.Above > 0)
            {
                double above = arc.Above -= step;
                highPrice = arc.HighPrice += dualLength * arc.HighChange;
                (curvature, own) = (curvature + (highPrice / above), own + (highPrice * above));
            }

            double conductance = arc.Conductance = 1 / curvature;
            double marginal = arc.Marginal =
                potentials[arc.Tail] - potentials[arc.Head] + arc.Cost + slope + (pull * arc.FirstPrices);
            double error = Math.Abs(marginal - lowPrice + highPrice), predicted = conductance * marginal;
            (cost, slackness) = (cost + ((arc.Cost * flow) + value), slackness + own);
            misfit += error * double.MinNative(error * conductance, below);
            weights[arc.Edge] += conductance;
            ref Sums tail = ref sums[arc.Tail], head = ref sums[arc.Head];
            tail.Excess -= flow;
            tail.Predicted -= predicted;
            head.Excess += flow;
            head.Predicted += predicted;
        }

        double unsent = 0;
        foreach (ref readonly var sum in sums.AsSpan())
            unsent += Math.Abs(sum.Excess);
        (Cost, Slackness, Misfit, Unsent) = (cost, slackness, misfit, unsent);
    }

    /// <summary>What a node has over, and what each term of a step would send out of it at fixed potentials.</summary>
    private struct Sums
    {
        public double Excess;
        public double Predicted;
        public double Centring;
        public double Correcting;
    }
}

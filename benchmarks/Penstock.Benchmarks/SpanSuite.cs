using Penstock.Formats.Generators;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>What it costs to pass a network in and its answer out as spans, in whole numbers and in doubles.</summary>
internal static class SpanSuite
{
    private const int Runs = 3;

    public static void Run()
    {
        var given = Family.Named("sparse").Generate(1 << 17, seed: 1);
        int[] tails = [.. given.Tails], heads = [.. given.Heads];
        long[] supplies = [.. given.Supplies], costs = [.. given.Costs], capacities = [.. given.Capacities];
        long[] flows = new long[tails.Length], potentials = new long[supplies.Length];
        Heading(
            $"Spans of {tails.Length:N0} arcs on sparse, in ms", "numbers", "in", "solve", "out", "in and out ÷ solve");
        Time("whole", () =>
        {
            var network = new FlowNetwork();
            network.AddNodes(supplies);
            network.AddArcs(tails, heads, costs, capacities);
            return network;
        }, network => MinCostFlow.Solve(network), answer =>
        {
            answer.CopyFlowsTo(flows);
            answer.CopyPotentialsTo(potentials);
        });

        double[] realFlows = new double[tails.Length], realPotentials = new double[supplies.Length];
        foreach (var (name, divisor) in ((string, double)[])[("short decimals", 100), ("full doubles", Math.PI)])
        {
            double[] Divided(long[] values) => Array.ConvertAll(values, value => value / divisor);
            double[] realSupplies = Divided(supplies), realCosts = Divided(costs), realCapacities = Divided(capacities);
            Time(name, () =>
            {
                var network = new DecimalNetwork();
                network.AddNodes(realSupplies);
                network.AddArcs(tails, heads, realCosts, realCapacities);
                return network;
            }, network => network.Solve(), answer =>
            {
                answer.CopyFlowsTo(realFlows);
                answer.CopyPotentialsTo(realPotentials);
            });
        }
    }

    private static void Time<TNetwork, TAnswer>(
        string name, Func<TNetwork> build, Func<TNetwork, TAnswer> solve, Action<TAnswer> read)
    {
        List<double> ins = [], solves = [], outs = [];
        for (int run = 0; run < Runs; run++)
        {
            TNetwork network = default!;
            TAnswer answer = default!;
            ins.Add(Seconds(() => network = build()));
            solves.Add(Seconds(() => answer = solve(network)));
            outs.Add(Seconds(() => read(answer)));
        }

        double[] medians = [Median(ins), Median(solves), Median(outs)];
        Row([name, .. medians.Select(Milliseconds), $"{(medians[0] + medians[2]) / medians[1]:0.000}"]);
    }
}

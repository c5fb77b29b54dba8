using System.Globalization;
using Penstock.Collections;
using Penstock.Formats;
using Penstock.Formats.Problems;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>
/// Networks as MPS and LP files: our whole process, beside the time that HiGHS takes to read and solve.
/// </summary>
internal sealed class ModelSuite(Workbench bench)
{
    private const int Columns = 500_000;

    public void Run()
    {
        Heading($"Models of {Columns:N0} columns, in ms", "model", "Penstock", "HiGHS", "ratio", "our MB");
        Time("transportation.mps", Transportation());
        Time("transportation.lp", Transportation());
        Time("transshipment.mps", Transshipment());
    }

    private static FlowNetwork Transportation()
    {
        const int Plants = 500, Stores = Columns / Plants;
        var (random, network) = (new SeededRandom(1), new FlowNetwork { Balance = Balance.Surplus });
        for (int node = 0; node < Plants + Stores; node++)
            network.AddNode(node < Plants ? 130 : -random.Between(10, 100));
        for (int arc = 0; arc < Columns; arc++)
            network.AddArc(arc / Stores, Plants + (arc % Stores), random.Between(1, 10_000));
        return network;
    }

    private static FlowNetwork Transshipment()
    {
        const int Nodes = 5000, Ends = 100;
        var (random, network) = (new SeededRandom(1), new FlowNetwork());
        for (int node = 0; node < Nodes; node++)
            network.AddNode(node < Ends ? 100 : node < 2 * Ends ? -100 : 0);
        for (int arc = 0; arc < Columns; arc++)
        {
            network.AddArc(
                random.Below(Nodes), random.Below(Nodes), random.Between(1, 10_000), random.Between(10, 1000));
        }

        return network;
    }

    private void Time(string name, FlowNetwork network)
    {
        string path = Path.Join(bench.Scratch, name), peer = Path.Join(AppContext.BaseDirectory, "highs.py");
        ProblemWriter.Save(new Problem(network), path);
        List<double> ours = [], theirs = [];
        Result? run = null;
        for (int round = 0; round < bench.Runs; round++)
        {
            ours.Add(Seconds(() => run = bench.Time(bench.Penstock("auto"), path, cap: 3600)));
            double[] figures = [.. Workbench.Execute([Workbench.Python, peer, path]).Output.Split(' ')
                .Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
            AssignmentPeers.RequireSame(double.Parse(run!.Objective, CultureInfo.InvariantCulture), figures[1]);
            theirs.Add(figures[0]);
        }

        File.Delete(path);
        Row(
            name, Milliseconds(Median(ours)), Milliseconds(Median(theirs)), $"{Median(ours) / Median(theirs):0.00}",
            $"{run!.PeakBytes / 1e6:0}");
    }
}

using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Networks that run through time, in which the cycles of a spanning tree are long.</summary>
internal static class LongNetworks
{
    private const long Ample = Shape.Ample;

    /// <summary>One plant, with limited production in each period, and stock and backlog between periods.</summary>
    public static FlowNetwork LotSizing(int periods, long seed)
    {
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        network.AddEmptyNodes(periods + 1);
        long demands = 0, capacities = 0;
        for (int period = 0; period < periods; period++)
        {
            int demand = random.Between(0, 100), season = (int)(600 * Math.Sin(period / 500.0));
            demands += demand;
            network.SetSupply(period, -demand);
            long cost = 1000 + season + random.Between(0, 200), capacity = random.Between(40, 80);

            // A short plan can lack capacity by chance, and then the last period makes it up.
            if (period + 1 == periods)
                capacity = Math.Max(capacity, demands - capacities);
            capacities += capacity;
            network.AddArc(periods, period, cost, capacity);
            if (period == 0)
                continue;
            network.AddArc(period - 1, period, cost: 1, Ample);
            network.AddArc(period, period - 1, cost: 5, Ample);
        }

        network.SetSupply(periods, demands);
        return network;
    }

    /// <summary>The earth mover's distance between two histograms on a circle.</summary>
    public static FlowNetwork Ring(int bins, long seed)
    {
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        network.AddEmptyNodes(bins);
        long total = 0;
        for (int bin = 0; bin < bins; bin++)
        {
            int cost = random.Between(1, 100), next = (bin + 1) % bins;
            long supply = next == 0 ? -total : random.Between(-50, 50);
            total += supply;
            network.SetSupply(bin, supply);
            network.AddArc(bin, next, cost, Ample);
            network.AddArc(next, bin, cost, Ample);
        }

        return network;
    }

    /// <summary>A cascade of 8 dams. Water is stored, spilt, or run through turbines at the hour's price.</summary>
    public static FlowNetwork Reservoirs(int hours, long seed)
    {
        const int Dams = 8;
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        int sea = Dams * hours;
        network.AddEmptyNodes(sea + 1);
        long inflows = 0;
        for (int hour = 0; hour < hours; hour++)
        {
            int cycles = (int)((20 * Math.Sin(hour / 3.82)) + (20 * Math.Sin(hour / 1394.0)));
            int price = 50 + cycles + random.Between(0, 20);
            for (int dam = 0; dam < Dams; dam++)
            {
                int node = (Dams * hour) + dam, below = dam + 1 < Dams ? node + 1 : sea;
                int inflow = random.Between(0, 20);
                inflows += inflow;
                network.SetSupply(node, inflow);
                network.AddArc(node, below, cost: -price * (3 + (dam % 3)), capacity: 20 * (dam + 1));
                network.AddArc(node, below, cost: 0, Ample);
                if (hour + 1 < hours)
                    network.AddArc(node, node + Dams, cost: 0, capacity: 4000 * (1 + (dam % 4)));
            }
        }

        network.SetSupply(sea, -inflows);
        return network;
    }

    /// <summary>Covers each hour's need for staff with shifts of 4, 6, 8 or 10 hours.</summary>
    public static FlowNetwork Shifts(int hours, long seed)
    {
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        network.AddEmptyNodes(hours + 1);
        int lastNeed = 0;
        for (int hour = 0; hour < hours; hour++)
        {
            int need = 60 + (int)(40 * Math.Sin(hour / 3.82)) + random.Between(0, 30);
            network.SetSupply(hour, need - lastNeed);
            lastNeed = need;
            network.AddArc(hour + 1, hour, cost: 0, Ample);
        }

        network.SetSupply(hours, -lastNeed);
        for (int hour = 0; hour < hours; hour++)
        {
            for (int length = 4; length <= Math.Min(10, hours - hour); length += 2)
                network.AddArc(hour, hour + length, cost: 40 + (length * random.Between(18, 25)), Ample);
        }

        return network;
    }

    /// <summary>Chooses the jobs of most worth for 200 machines, as in optimal caching.</summary>
    public static FlowNetwork Intervals(int jobs, long seed)
    {
        const int Machines = 200;
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        network.AddEmptyNodes(jobs + 1);
        network.SetSupply(0, Machines);
        network.SetSupply(jobs, -Machines);
        for (int start = 0; start < jobs; start++)
            network.AddArc(start, start + 1, cost: 0, Machines);
        for (int start = 0; start < jobs; start++)
        {
            int end = (int)Math.Min(jobs, start + 1 + (20 * random.Pareto(0.6)));
            network.AddArc(start, end, cost: -random.Between(1, 1000), capacity: 1);
        }

        return network;
    }
}

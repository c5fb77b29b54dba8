using Penstock.Formats.Generators;

namespace Penstock.Benchmarks;

// Models with neither time nor place.
internal sealed partial class ShapeModels
{
    /// <summary>Chip design: the dual of moving registers so that the fewest keep the clock period.</summary>
    public void Retiming(int gates)
    {
        const int GatesInAPeriod = 5;
        int first = Nodes(gates);
        (int Gate, int Registers) Input(int gate)
        {
            int span = (int)Math.Min(gates / 2, 3 * random.Pareto(0.5));
            bool isFeedback = span > gate || Chance(0.08);
            return isFeedback ? ((gate + span) % gates, 1) : (gate - span, Chance(0.2) ? random.Between(1, 2) : 0);
        }

        var inputs = Many(gates, gate => Many(random.Between(1, 4), _ => Input(gate)));
        for (int gate = 0; gate < gates; gate++)
        {
            foreach (var input in inputs[gate])
            {
                Send(first + input.Gate, first + gate, Chance(0.1) ? 32 : 1);
                Arc(first + input.Gate, first + gate, input.Registers);

                // A path that is too slow for one period must keep one of its registers.
                var (from, registers) = input;
                for (int step = 0; step < GatesInAPeriod; step++)
                {
                    var earlier = inputs[from][random.Below(inputs[from].Length)];
                    (from, registers) = (earlier.Gate, registers + earlier.Registers);
                }

                if (registers > 0 && from != gate)
                    Arc(first + from, first + gate, registers - 1);
            }
        }
    }

    /// <summary>Finance: as much as possible of the invoices between firms is set off around cycles.</summary>
    public void DebtClearing(int firms)
    {
        int first = Nodes(firms);
        int[] numbers = random.Permutation(firms);
        for (int invoice = 0; invoice < 8 * firms; invoice++)
        {
            int debtor = Popular(firms, 2), creditor = Popular(firms, 3);
            long cents = Math.Min(Shape.Ample, LogNormal(50_000, 1.8));
            if (debtor != creditor)
                Arc(first + numbers[debtor], first + numbers[creditor], -1, cents);
        }
    }

    /// <summary>Biology: the likeliest copy count of each contig in a repetitive genome's overlap graph.</summary>
    public void Genome(int length)
    {
        List<int> walk = [], copies = [];
        while (walk.Count < length)
        {
            if (walk.Count > 100 && Chance(0.1))
            {
                walk.AddRange(walk.GetRange(Popular(walk.Count - 10, 2), random.Between(1, 8)));
                continue;
            }

            walk.Add(copies.Count);
            copies.Add(0);
        }

        walk.ForEach(contig => copies[contig]++);
        int first = Nodes(2 * copies.Count);
        foreach (var (contig, count) in copies.Index())
        {
            int start = first + (2 * contig), most = count + 2;
            double depth = Math.Max(0.1, random.Normal(count, 0.35 * Math.Sqrt(count))), reads = LogNormal(300, 1);

            // Each contig is used at least once. Further copies follow the Poisson likelihood of its depth.
            Arc(start, start + 1, 0, 1, lower: 1);
            for (int copy = 2; copy <= most; copy++)
            {
                double cost = reads * (1 - (depth * Math.Log(copy / (copy - 1.0))));
                Arc(start, start + 1, cost, copy < most ? 1 : Shape.Ample);
            }

            if (Chance(0.3))
                Arc(start + 1, first + (2 * random.Below(copies.Count)), random.Between(100, 600));
        }

        foreach (var (from, to) in walk.Zip(walk.Skip(1).Append(walk[0])).Distinct())
            Arc(first + (2 * from) + 1, first + (2 * to), random.Below(30));
    }

    /// <summary>Computing: tasks go near their data, to a rack, anywhere or nowhere. Jobs have fair shares.</summary>
    public void Datacenter(int tasks)
    {
        const int RackSize = 40, Slots = 9;
        int rackCount = tasks / (10 * RackSize), machineCount = rackCount * RackSize;
        int sink = Nodes(1), cluster = Nodes(1), racks = Nodes(rackCount), machines = Nodes(machineCount);
        for (int rack = racks; rack < machines; rack++)
            Arc(cluster, rack, 0, RackSize * Slots);
        for (int machine = 0; machine < machineCount; machine++)
        {
            Arc(racks + (machine / RackSize), machines + machine, 0, Slots);
            Arc(machines + machine, sink, 0, Slots);
        }

        for (int left = tasks, size; left > 0; left -= size)
        {
            size = (int)Math.Min(Math.Min(left, 3000), 4 * random.Pareto(0.8));
            int waiting = Nodes(1), first = Nodes(size), waited = random.Between(0, 2000);
            Arc(waiting, sink, 0, size - (size / 2));
            for (int task = first; task < first + size; task++)
            {
                long data = LogNormal(400, 0.8);
                Send(task, sink, 1);
                Arc(task, waiting, (2 * data) + waited, 1);
                Arc(task, cluster, 2 * data, 1);
                foreach (int replica in Many(3, _ => Popular(machineCount, 2)))
                {
                    Arc(task, machines + replica, data * random.Fraction() / 2, 1);
                    Arc(task, racks + (replica / RackSize), data, 1);
                }
            }
        }
    }

    /// <summary>Statistics: a table and its totals go to the nearest hundreds that still add up.</summary>
    public void TableRounding(int cells)
    {
        const int Base = 100;
        int width = (int)Math.Sqrt(cells / 8), height = cells / width;
        int rows = Nodes(height), columns = Nodes(width), source = Nodes(1), sink = Nodes(1);
        void Round(int tail, int head, long value) =>
            Arc(tail, head, Base - (2 * (value % Base)), (value + Base - 1) / Base, lower: value / Base);
        long[] weights = Many(width, _ => LogNormal(8, 1)), totals = new long[width];
        for (int row = rows; row < columns; row++)
        {
            long people = LogNormal(8, 1);
            long[] counts = Many(width, column => LogNormal(people * weights[column], 0.5));
            Round(source, row, counts.Sum());
            for (int column = 0; column < width; column++)
            {
                Round(row, columns + column, counts[column]);
                totals[column] += counts[column];
            }
        }

        for (int column = 0; column < width; column++)
            Round(columns + column, sink, totals[column]);
        Round(sink, source, totals.Sum());
    }
}

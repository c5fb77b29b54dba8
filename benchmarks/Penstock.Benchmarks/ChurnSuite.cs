using Penstock.Collections;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>
/// The memory of a live network while tasks come and go, beside that of one which has only grown to its largest.
/// </summary>
internal static class ChurnSuite
{
    private const int Steps = 1_000_000;
    private const int StepsBetweenSamples = 50_000;
    private const int Machines = 200;
    private const int Slots = 12;
    private const int MostTasks = 2000;
    private const int ChoicesPerTask = 5;
    private const int CostOfWaiting = 1_000_000;

    // Each task may run on a few machines, or wait. Either way its unit ends at this node.
    private const int Done = Machines;

    private interface ICluster
    {
        /// <summary>Returns the task's node.</summary>
        int Add(IEnumerable<(int Machine, double Cost)> choices, int taskCount);

        void Remove(int task, int taskCount);
    }

    public static void Run()
    {
        Heading(
            $"{Steps:N0} steps of tasks that come and go",
            "live network", "largest network, KB", "most while changing, KB", "ratio", "mean step, ms");
        foreach (var balance in (Balance[])[Balance.Exact, Balance.Shortage, Balance.MaxFlow])
            Measure($"numbered, whole costs, {balance}", () => new Numbered(balance));
        Measure("by keys, doubles, Shortage", () => new ByKeys(costPlaces: null));
        Measure("by keys, doubles to 3 places, Shortage", () => new ByKeys(costPlaces: 3));
    }

    private static long HeapBytes() => GC.GetTotalMemory(forceFullCollection: true);

    private static void Measure(string name, Func<ICluster> start)
    {
        long before = HeapBytes();
        var (cluster, random, tasks) = (start(), new SeededRandom(1), new List<int>(MostTasks));
        while (tasks.Count < MostTasks)
            Arrive();
        long largest = HeapBytes() - before, most = 0;
        double seconds = 0;
        for (int done = 0; done < Steps; done += StepsBetweenSamples)
        {
            seconds += Seconds(TakeSteps);
            most = Math.Max(most, HeapBytes() - before);
        }

        GC.KeepAlive(cluster);
        string ratio = $"{(double)most / largest:0.00}";
        Row(name, $"{largest / 1024}", $"{most / 1024}", ratio, Milliseconds(seconds / Steps));

        // Arrivals are the likelier, so the cluster stays near its largest.
        void TakeSteps()
        {
            for (int step = 0; step < StepsBetweenSamples; step++)
            {
                if (tasks.Count == MostTasks || (tasks.Count > 0 && random.Below(5) < 2))
                    Leave();
                else
                    Arrive();
            }
        }

        void Arrive() => tasks.Add(cluster.Add(Enumerable.Range(0, ChoicesPerTask).Select(Choice), tasks.Count + 1));

        (int, double) Choice(int _) => (random.Below(Machines), Math.Sqrt(random.Between(1, 10_000)));

        void Leave()
        {
            int at = random.Below(tasks.Count), task = tasks[at];
            tasks[at] = tasks[^1];
            tasks.RemoveAt(tasks.Count - 1);
            cluster.Remove(task, tasks.Count);
        }
    }

    private static void ExpectOptimal(AnswerStatus status)
    {
        if (status != AnswerStatus.Optimal)
            throw new InvalidOperationException($"A step of the scheduler ended as {status}.");
    }

    private sealed class Numbered : ICluster
    {
        private readonly LiveNetwork live;

        public Numbered(Balance balance)
        {
            var network = new FlowNetwork { Balance = balance };
            network.AddNodes(new long[Machines]);
            network.AddNode(balance == Balance.Exact ? 0 : -MostTasks);
            for (int machine = 0; machine < Machines; machine++)
                network.AddArc(machine, Done, capacity: Slots);
            live = new LiveNetwork(network);
        }

        public int Add(IEnumerable<(int Machine, double Cost)> choices, int taskCount)
        {
            int task = live.NodeCount;
            var arcs = choices.Select(choice => Change.AddArc(task, choice.Machine, (long)choice.Cost));
            Apply([Change.AddNode(supply: 1), Change.AddArc(task, Done, CostOfWaiting), .. arcs], taskCount);
            return task;
        }

        public void Remove(int task, int taskCount) => Apply([Change.RemoveNode(task)], taskCount);

        private void Apply(List<Change> changes, int taskCount)
        {
            if (live.Balance == Balance.Exact)
                changes.Add(Change.SetSupply(Done, -taskCount));
            live.Apply([.. changes]);
            ExpectOptimal(live.AnswerStatus);
        }
    }

    private sealed class ByKeys : ICluster
    {
        private readonly LiveNetwork<int> live;
        private int lastTask = Done;

        public ByKeys(int? costPlaces)
        {
            live = new() { Balance = Balance.Shortage, CostPlaces = costPlaces };
            live.SetNode(Done, -MostTasks);
            for (int machine = 0; machine < Machines; machine++)
                live.AddArc(machine, Done, capacity: Slots);
        }

        public int Add(IEnumerable<(int Machine, double Cost)> choices, int taskCount)
        {
            live.SetNode(++lastTask, supply: 1);
            live.AddArc(lastTask, Done, CostOfWaiting);
            foreach (var (machine, cost) in choices)
                live.AddArc(lastTask, machine, cost);
            ExpectOptimal(live.Solve());
            return lastTask;
        }

        public void Remove(int task, int taskCount)
        {
            live.RemoveNode(task);
            ExpectOptimal(live.Solve());
        }
    }
}

using Penstock.Model;

namespace Penstock.Examples;

/// <summary>
/// Tasks come and go. Each runs on a machine with a free slot, or waits, and the best placement is always at hand.
/// </summary>
internal static class Scheduler
{
    private const int CostOfWaiting = 100;

    public static void Run(TextWriter log)
    {
        var cluster = new FlowNetwork();
        int done = cluster.AddNode(), fast = cluster.AddNode(), slow = cluster.AddNode();
        cluster.AddArc(fast, done, capacity: 1);
        cluster.AddArc(slow, done, capacity: 1);
        var live = new LiveNetwork(cluster);
        Dictionary<string, int> nodeOf = [];
        Dictionary<int, string> meaningOf = [];

        Arrive("backup", onFast: 4, onSlow: 6);
        Arrive("render", onFast: 10, onSlow: 40);
        Arrive("report", onFast: 5, onSlow: 5);
        Leave("render");

        void Arrive(string task, long onFast, long onSlow)
        {
            int node = nodeOf[task] = live.NodeCount, arc = live.NextArc;
            meaningOf[arc] = $"{task} runs on the fast machine";
            meaningOf[arc + 1] = $"{task} runs on the slow machine";
            meaningOf[arc + 2] = $"{task} waits";
            live.Apply(
                Change.AddNode(supply: 1),
                Change.SetSupply(done, -nodeOf.Count),
                Change.AddArc(node, fast, onFast),
                Change.AddArc(node, slow, onSlow),
                Change.AddArc(node, done, CostOfWaiting));
            Report($"{task} arrives");
        }

        void Leave(string task)
        {
            nodeOf.Remove(task, out int node);
            live.Apply(Change.SetSupply(node, 0), Change.SetSupply(done, -nodeOf.Count));
            Report($"{task} leaves");
        }

        // Only the arcs whose flow changed are looked at, so this stays cheap in a large cluster.
        void Report(string news)
        {
            var moves = live.GetChangedArcs().Order().Where(arc => meaningOf.ContainsKey(arc) && live.Flow(arc) > 0);
            log.WriteLine($"{news}, cost {live.Cost}: {string.Join("; ", moves.Select(arc => meaningOf[arc]))}");
        }
    }
}

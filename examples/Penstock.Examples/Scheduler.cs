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
        // Every task must go somewhere, but a demand is only a limit: one slot on each machine, and a long queue.
        var live = new LiveNetwork<string> { Balance = Balance.Shortage };
        live.SetNode("fast", supply: -1);
        live.SetNode("slow", supply: -1);
        live.SetNode("queue", supply: -1000);

        Arrive("backup", onFast: 4, onSlow: 6);
        Arrive("render", onFast: 10, onSlow: 40);
        Arrive("report", onFast: 5, onSlow: 5);
        live.RemoveNode("render");
        Replan("render leaves");

        void Arrive(string task, long onFast, long onSlow)
        {
            live.SetNode(task, supply: 1);
            live.AddArc(task, "fast", onFast);
            live.AddArc(task, "slow", onSlow);
            live.AddArc(task, "queue", CostOfWaiting);
            Replan($"{task} arrives");
        }

        // Only the arcs whose flow changed are looked at, so this stays cheap in a large cluster.
        void Replan(string news)
        {
            live.Solve();
            var moves = live.ChangedFlows.Where(change => change.After > 0).Select(change => Placement(change.Arc));
            log.WriteLine($"{news}, cost {live.Cost}: {string.Join("; ", moves)}");
        }
    }

    private static string Placement(NetworkArc<string> arc) =>
        arc.To == "queue" ? $"{arc.From} waits" : $"{arc.From} runs on the {arc.To} machine";
}

using Penstock.Model;

namespace Penstock.Examples;

/// <summary>Rules say which task comes before which. Which rule is the first to make the plan impossible?</summary>
internal static class FirstCycle
{
    public static void Run(TextWriter log)
    {
        string[] tasks = ["design", "build", "test", "document", "ship"];
        (int Before, int After)[] rules = [(0, 1), (2, 4), (1, 2), (3, 4), (2, 3), (3, 0), (0, 4)];
        var plan = new FlowNetwork();
        plan.AddNodes(new long[tasks.Length]);

        // With no supplies, and every arc costing −1, only a flow round a cycle can cost less than 0.
        var question = new IncrementalThreshold(plan, threshold: -1);
        foreach (var (before, after) in rules)
        {
            plan.AddArc(before, after, cost: -1, capacity: 1);
            question.Update();
            if (question.Status == AnswerStatus.ThresholdMet)
            {
                log.WriteLine($"The rule \"{tasks[before]} before {tasks[after]}\" closes the first cycle.");
                return;
            }
        }

        log.WriteLine("The rules have no cycle.");
    }
}

using Penstock.Formats.Dimacs;
using Penstock.Formats.Problems;
using Penstock.Live;
using Penstock.Model;

namespace Penstock.Cli.Watching;

/// <summary>Turns a line's changes into ones that the follower is sure to take, or refuses the whole line.</summary>
internal sealed class StepPlanner(IFollower follower, ChangeLines lines)
{
    // A node costs a live network several times what it costs a solve.
    private readonly long memoryForNodes = SizeLimits.AvailableMemory / 4;

    /// <exception cref="Formats.InputException">Some change is not possible.</exception>
    public Change[] Plan(List<ChangeLine> step)
    {
        if (step.Count == 0)
            return [];

        List<Change> changes = [.. Enumerable.Repeat(Change.AddNode(), CountNewNodes(step))];
        foreach (var (kind, subject, head, (lower, capacity, value)) in step)
        {
            if (kind != 'a' && !follower.TakesAnyChange)
                throw lines.Error($"the ipm engine can only insert arcs ('a' lines), so it refuses '{kind}'");
            if (kind == 'x')
                changes.Add(Change.SetCost(subject, value));
            changes.Add(kind switch
            {
                'a' => Change.AddArc(subject, head, value, capacity, lower),
                'x' => Change.SetBounds(subject, capacity, lower),
                'd' => Change.RemoveArc(subject),
                'r' => Change.RemoveNode(subject),
                _ => Change.SetSupply(subject, value),
            });
        }

        Change[] planned = [.. changes];
        return follower.FindFault(planned) is { } fault ? throw lines.Error(Describe(fault)) : planned;
    }

    /// <summary>An arc or a supply that names a new node adds it, and any that are numbered before it.</summary>
    private int CountNewNodes(List<ChangeLine> step)
    {
        int next = follower.NextNode;
        foreach (var (kind, subject, head, _) in step)
        {
            if (kind is 'a' or 'n')
                next = Math.Max(next, Math.Max(subject, head) + 1);
        }

        int count = next - follower.NextNode;
        return SizeLimits.Fault((long)follower.StoredNodes + count, 0, memoryForNodes) is { } fault
            ? throw lines.Error(fault)
            : count;
    }

    /// <summary>The other causes are refused when the line is read.</summary>
    private string Describe(BatchFault fault) => fault.Cause switch
    {
        BatchFault.Causes.NoSuchArc => $"there is no arc {fault.Subject + 1}",
        BatchFault.Causes.NoSuchNode => $"there is no node {follower.Notation.Label(fault.Subject)}",
        BatchFault.Causes.OutOfNumbers =>
            $"this is past the size limit of {FlowNetwork.MaxNodes} node numbers and {FlowNetwork.MaxArcs} arc numbers",
        _ => "128 bits cannot hold this beside the network's other numbers; give smaller costs or fewer decimal places",
    };
}

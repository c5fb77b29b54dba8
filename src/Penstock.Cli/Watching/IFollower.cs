using Penstock.Formats.Problems;
using Penstock.Live;
using Penstock.Model;

namespace Penstock.Cli.Watching;

/// <summary>An engine that follows a changing network for <c>watch</c>. Changes are in the user's units.</summary>
internal interface IFollower
{
    int NextNode { get; }

    /// <summary>How many nodes take memory now.</summary>
    int StoredNodes { get; }

    Notation Notation { get; }

    /// <summary>Whether arcs can be changed and deleted, nodes removed, and supplies set.</summary>
    bool TakesAnyChange { get; }

    /// <summary>Null if the changes can be applied.</summary>
    BatchFault? FindFault(Change[] changes);

    /// <summary>The changes have no fault.</summary>
    StepResult Apply(Change[] changes, CancellationToken cancellation);

    /// <summary>The network as it is, with its answer.</summary>
    (Problem Problem, FlowAnswer Answer) Certify();
}

internal sealed record StepResult(string Status, ExactNumber? Objective, SolveStatistics Statistics)
{
    /// <summary>Set if numbers are rounded.</summary>
    public ExactNumber? ErrorBound { get; init; }
}

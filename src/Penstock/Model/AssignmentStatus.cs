namespace Penstock.Model;

/// <summary>How a solve of an <see cref="AssignmentSolver{T}"/> ended.</summary>
public enum AssignmentStatus
{
    /// <summary>The solver holds a best matching.</summary>
    Optimal,

    /// <summary>The smaller side cannot be matched in full. The solver names those that compete.</summary>
    Infeasible,

    /// <summary>The solve was cancelled.</summary>
    Stopped,
}

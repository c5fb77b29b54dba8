using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>What an answer to an assignment says, and under which settings. It lacks nothing but the matrix.</summary>
internal sealed record AssignmentClaim<T>(AnswerStatus Status, int RowCount, int ColumnCount)
    where T : unmanaged
{
    public bool Maximize { get; init; }

    public T? Forbidden { get; init; }

    public T? UnmatchedCost { get; init; }

    public double Cost { get; init; }

    /// <summary>For whole costs.</summary>
    public ExactNumber? ExactCost { get; init; }

    public double ErrorBound { get; init; }

    public IReadOnlyList<int> Columns { get; init; } = [];

    public IReadOnlyList<int> Rows { get; init; } = [];

    public IReadOnlyList<ExactNumber> RowPotentials { get; init; } = [];

    public IReadOnlyList<ExactNumber> ColumnPotentials { get; init; } = [];

    public IReadOnlyList<int> CompetingRows { get; init; } = [];

    public IReadOnlyList<int> CompetingColumns { get; init; } = [];
}

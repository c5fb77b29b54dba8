using System.Globalization;
using System.Numerics;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Penstock.Certificates;
using Penstock.Model;

namespace Penstock;

/// <summary>A copy of the answer of an <see cref="AssignmentSolver{T}"/>, which later solves leave alone.</summary>
/// <typeparam name="T">The type of the costs.</typeparam>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class AssignmentAnswer<T> : IJsonFields
    where T : unmanaged, INumber<T>
{
    internal AssignmentAnswer(AssignmentClaim<T> claim, StopReason? stopReason)
    {
        Claim = claim;
        StopReason = stopReason;
    }

    /// <inheritdoc cref="AssignmentSolver{T}.Status"/>
    public AnswerStatus Status => Claim.Status;

    /// <inheritdoc cref="AssignmentSolver{T}.StopReason"/>
    public StopReason? StopReason { get; }

    /// <inheritdoc cref="AssignmentSolver{T}.Cost"/>
    [IgnoreDataMember]
    public double Cost => Optimal.Cost;

    /// <summary>The optimal total for <see cref="int"/> or <see cref="long"/> costs. Otherwise null.</summary>
    public ExactNumber? ExactCost => Claim.ExactCost;

    /// <inheritdoc cref="AssignmentSolver{T}.ErrorBound"/>
    [IgnoreDataMember]
    public double ErrorBound => Optimal.ErrorBound;

    /// <summary>For each row its column, or −1. Partners and potentials are empty unless it is optimal.</summary>
    public IReadOnlyList<int> Columns => Claim.Columns;

    /// <summary>For each column its row, or −1.</summary>
    public IReadOnlyList<int> Rows => Claim.Rows;

    /// <summary>The rows' shares of the proof, with every digit.</summary>
    public IReadOnlyList<ExactNumber> RowPotentials => Claim.RowPotentials;

    /// <summary>The columns' shares of the proof, with every digit.</summary>
    public IReadOnlyList<ExactNumber> ColumnPotentials => Claim.ColumnPotentials;

    /// <inheritdoc cref="AssignmentSolver{T}.CompetingRows"/>
    public IReadOnlyList<int> CompetingRows => Claim.CompetingRows;

    /// <inheritdoc cref="AssignmentSolver{T}.CompetingColumns"/>
    public IReadOnlyList<int> CompetingColumns => Claim.CompetingColumns;

    internal AssignmentClaim<T> Claim { get; }

    private AssignmentClaim<T> Optimal => Status == AnswerStatus.Optimal
        ? Claim
        : throw new InvalidOperationException($"The answer has no matching. {this}");

    /// <summary>
    /// Checks the answer's proof against a matrix, under the settings of its solve, with code that no engine uses. A
    /// stopped solve proves nothing, and is rejected.
    /// </summary>
    public Verdict Check(T[,] costs) => AssignmentChecker<T>.Check(MatrixView<T>.Dense(costs), Claim);

    /// <inheritdoc cref="Check(T[,])"/>
    public Verdict Check(ReadOnlySpan<T> costs, int rowCount, int columnCount, int stride) =>
        AssignmentChecker<T>.Check(MatrixView<T>.Dense(costs, rowCount, columnCount, stride), Claim);

    /// <inheritdoc cref="Check(T[,])"/>
    public Verdict CheckSparse(
        int rowCount, int columnCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<T> costs) =>
        AssignmentChecker<T>.Check(MatrixView<T>.Sparse(rowCount, columnCount, rows, columns, costs), Claim);

    /// <summary>The answer in a line.</summary>
    public override string ToString() => Status switch
    {
        AnswerStatus.Optimal => $"Optimal assignment: cost "
            + $"{ExactCost?.ToString() ?? Cost.ToString(CultureInfo.InvariantCulture)}, columns {Listing.Of(Columns)}",
        AnswerStatus.Infeasible =>
            $"Infeasible: competing rows {Listing.Of(CompetingRows)} and columns {Listing.Of(CompetingColumns)}",
        _ => StopReason == Model.StopReason.TimeLimit ? "Stopped at the time limit" : "Stopped",
    };

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields()
    {
        (string Name, object? Value)[] details = Status switch
        {
            AnswerStatus.Optimal =>
            [
                (nameof(Cost), (object?)ExactCost ?? Cost),
                (nameof(ErrorBound), ErrorBound),
                (nameof(Columns), Columns),
                (nameof(Rows), Rows),
                (nameof(RowPotentials), RowPotentials),
                (nameof(ColumnPotentials), ColumnPotentials),
            ],
            AnswerStatus.Infeasible =>
                [(nameof(CompetingRows), CompetingRows), (nameof(CompetingColumns), CompetingColumns)],
            _ => [(nameof(StopReason), StopReason)],
        };
        return [(nameof(Status), Status), ("Summary", ToString()), .. details];
    }
}

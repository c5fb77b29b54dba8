using System.Numerics;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Penstock.Certificates;
using Penstock.Model;

namespace Penstock;

/// <summary>An answer of a <see cref="TransportSolver{T}"/>, which later solves leave alone.</summary>
/// <typeparam name="T">The type of the masses and the costs.</typeparam>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class MatrixTransportAnswer<T> : IJsonFields
    where T : unmanaged, INumber<T>
{
    internal MatrixTransportAnswer(MatrixTransportClaim claim, SolveStatistics statistics)
    {
        Claim = claim;
        Statistics = statistics;
    }

    /// <inheritdoc cref="TransportSolver{T}.Status"/>
    public AnswerStatus Status => Claim.Status;

    /// <inheritdoc cref="TransportSolver{T}.StopReason"/>
    public StopReason? StopReason => Claim.StopReason;

    /// <inheritdoc cref="TransportSolver{T}.Statistics"/>
    public SolveStatistics Statistics { get; }

    /// <inheritdoc cref="TransportSolver{T}.Cost"/>
    [IgnoreDataMember]
    public double Cost => Optimum.Cost;

    /// <inheritdoc cref="TransportSolver{T}.ErrorBound"/>
    [IgnoreDataMember]
    public double ErrorBound => Optimum.ErrorBound;

    /// <summary>What moves. It is empty unless the answer is optimal, as are the potentials.</summary>
    public IReadOnlyList<Shipment> Plan => Array.AsReadOnly(Claim.Plan);

    /// <summary>See <see cref="TransportSolver{T}.RowPotentials"/>.</summary>
    public IReadOnlyList<double> RowPotentials => field ??= [.. PotentialsOf(rows: true)];

    /// <summary>See <see cref="TransportSolver{T}.RowPotentials"/>.</summary>
    public IReadOnlyList<double> ColumnPotentials => field ??= [.. PotentialsOf(rows: false)];

    /// <inheritdoc cref="TransportSolver{T}.CompetingRows"/>
    public IReadOnlyList<int> CompetingRows => Array.AsReadOnly(Claim.CompetingRows);

    /// <inheritdoc cref="TransportSolver{T}.CompetingColumns"/>
    public IReadOnlyList<int> CompetingColumns => Array.AsReadOnly(Claim.CompetingColumns);

    /// <summary>What a solver holds before its first solve.</summary>
    internal static MatrixTransportAnswer<T> None { get; } =
        new(new MatrixTransportClaim(AnswerStatus.Stopped, Balance.Exact, 0, 0), new SolveStatistics());

    internal MatrixTransportClaim Claim { get; }

    internal MatrixTransportAnswer<T> Optimal => Status == AnswerStatus.Optimal
        ? this
        : throw new InvalidOperationException($"There is no plan: solve first, and check the status. {this}.");

    internal MatrixTransportClaim Optimum => Optimal.Claim;

    /// <summary>
    /// Checks the answer's proof against a problem, under the balance of its solve, with code that no engine uses. A
    /// stopped solve proves nothing, and is rejected.
    /// </summary>
    public Verdict Check(ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, T[,] costs) =>
        MatrixTransportChecker<T>.Check(supplies, demands, MatrixView<T>.Dense(costs), Claim);

    /// <inheritdoc cref="Check(ReadOnlySpan{T}, ReadOnlySpan{T}, T[,])"/>
    public Verdict Check(ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, ReadOnlySpan<T> costs) =>
        MatrixTransportChecker<T>.Check(
            supplies, demands, MatrixTransport<T>.Packed(costs, supplies.Length, demands.Length), Claim);

    /// <inheritdoc cref="Check(ReadOnlySpan{T}, ReadOnlySpan{T}, T[,])"/>
    public Verdict Check(ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, ReadOnlySpan<T> costs, int stride) =>
        MatrixTransportChecker<T>.Check(
            supplies, demands, MatrixView<T>.Dense(costs, supplies.Length, demands.Length, stride), Claim);

    /// <summary>The answer in a line.</summary>
    public override string ToString() => Status switch
    {
        AnswerStatus.Optimal => FormattableString.Invariant($"Optimal transport: cost {Cost}, {Plan.Count} shipments"),
        AnswerStatus.Infeasible =>
            $"Infeasible: competing rows {Listing.Of(CompetingRows)} and columns {Listing.Of(CompetingColumns)}",
        _ => StopReason switch
        {
            Model.StopReason.TimeLimit => "Stopped at the time limit",
            Model.StopReason.Precision => "Stopped, since the cost or a potential is more than a double holds",
            _ => "Stopped",
        },
    };

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields()
    {
        (string Name, object? Value)[] details = Status switch
        {
            AnswerStatus.Optimal =>
            [
                (nameof(Cost), Cost),
                (nameof(ErrorBound), ErrorBound),
                (nameof(Plan), Plan),
                (nameof(RowPotentials), RowPotentials),
                (nameof(ColumnPotentials), ColumnPotentials),
            ],
            AnswerStatus.Infeasible =>
                [(nameof(CompetingRows), CompetingRows), (nameof(CompetingColumns), CompetingColumns)],
            _ => [(nameof(StopReason), StopReason)],
        };
        return [(nameof(Status), Status), ("Summary", ToString()), .. details, (nameof(Statistics), Statistics)];
    }

    internal ReadOnlySpan<double> PotentialsOf(bool rows) => Status != AnswerStatus.Optimal ? []
        : rows ? Claim.Potentials.AsSpan(0, Claim.RowCount)
        : Claim.Potentials.AsSpan(Claim.RowCount, Claim.ColumnCount);
}

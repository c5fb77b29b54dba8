using System.Numerics;
using Penstock.Certificates;
using Penstock.Classical.Transport.Floating;
using Penstock.Model;
using Penstock.Pipeline;

#pragma warning disable CS8500 // The pointer is to a local, which the garbage collector tracks and never moves.
#pragma warning disable RS0026 // The overloads differ in their required parameters, so no call is ambiguous.

namespace Penstock;

/// <summary>
/// Sends the supplies of a matrix's rows to the demands of its columns at the least total cost, as POT's <c>emd</c>
/// does. A cell is the cost of a unit of mass, and infinity forbids a pair.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
/// <remarks>
/// The solver holds its last answer, and is for one thread at a time. It keeps 8 bytes for each cell between solves.
/// </remarks>
/// <example>
/// <code>
/// var solver = new TransportSolver&lt;double&gt;();
/// if (solver.Solve([0.5, 0.5], [0.25, 0.75], new double[,] { { 1, 3 }, { 4, 2 } }) == AnswerStatus.Optimal)
///     Console.WriteLine(solver.Cost);   // 2
/// </code>
/// </example>
public sealed class TransportSolver<T>
    where T : unmanaged, INumber<T>
{
    private readonly Problem problem = new();
    private MatrixTransportAnswer<T> answer = MatrixTransportAnswer<T>.None;
    private Exclusive exclusive;

    /// <summary>Makes a solver that meets every supply and demand.</summary>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is neither of the two types.</exception>
    public TransportSolver()
    {
        if (typeof(T) != typeof(float) && typeof(T) != typeof(double))
            throw new NotSupportedException($"Masses and costs must be float or double, not {typeof(T).Name}.");
    }

    /// <summary>
    /// Which masses must be met in full. Under <see cref="Balance.Exact"/> the totals must be equal, or within two
    /// parts in a million if the masses are not all whole. The demands are then scaled to the total of the supplies.
    /// </summary>
    public Balance Balance
    {
        get;
        set => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>The time limit, and where to report progress.</summary>
    public SolveOptions? Options { get; set; }

    /// <summary>
    /// Optimal, infeasible or stopped. It is stopped before the first solve, and after one that threw.
    /// </summary>
    public AnswerStatus Status => answer.Status;

    /// <summary>
    /// Why the last solve stopped, or null. <see cref="Model.StopReason.Precision"/> means that the cost or a potential
    /// is more than a double holds.
    /// </summary>
    public StopReason? StopReason => answer.StopReason;

    /// <summary>The time and the pivots of the last solve, and as phases its passes from coarse to fine.</summary>
    public SolveStatistics Statistics => answer.Statistics;

    /// <summary>The sum of amount × cost.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public double Cost => answer.Cost;

    /// <summary>The true optimum is within this of <see cref="Cost"/>. It is at most a billionth of the cost.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public double ErrorBound => answer.ErrorBound;

    /// <summary>What moves, by rows and then by columns. There are fewer shipments than rows and columns.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ReadOnlySpan<Shipment> Plan => answer.Optimum.Plan;

    /// <summary>
    /// The rows' shares of the proof. No cell costs less than the potentials of its row and its column together, and a
    /// used cell costs just that, up to rounding. Under a surplus or a shortage, those of the limits are at most 0.
    /// </summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ReadOnlySpan<double> RowPotentials => answer.Optimal.PotentialsOf(rows: true);

    /// <summary>The columns' shares of the proof. See <see cref="RowPotentials"/>.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ReadOnlySpan<double> ColumnPotentials => answer.Optimal.PotentialsOf(rows: false);

    /// <summary>
    /// If there is no plan, rows that can use only the <see cref="CompetingColumns"/>, and hold more than those take.
    /// Or the columns can use only these rows, and need more. If the totals differ, it is all of them. Otherwise empty.
    /// </summary>
    public ReadOnlySpan<int> CompetingRows => answer.Claim.CompetingRows;

    /// <summary>The columns that go with the <see cref="CompetingRows"/>.</summary>
    public ReadOnlySpan<int> CompetingColumns => answer.Claim.CompetingColumns;

    /// <summary>Finds the cheapest transport.</summary>
    /// <param name="supplies">A mass for each row.</param>
    /// <param name="demands">A mass for each column.</param>
    /// <param name="costs">The matrix, row by row.</param>
    /// <param name="cancellationToken">Gives <see cref="AnswerStatus.Stopped"/> rather than an exception.</param>
    /// <exception cref="ArgumentException">
    /// The sizes do not fit, a mass is negative or not finite, or a cost is NaN or minus infinity. The message names
    /// it.
    /// </exception>
    public AnswerStatus Solve(
        ReadOnlySpan<T> supplies,
        ReadOnlySpan<T> demands,
        ReadOnlySpan<T> costs,
        CancellationToken cancellationToken = default) =>
        Run(supplies, demands, MatrixTransport<T>.Packed(costs, supplies.Length, demands.Length), cancellationToken);

    /// <summary>The same for a matrix whose cell in row i and column j is at i × stride + j.</summary>
    public AnswerStatus Solve(
        ReadOnlySpan<T> supplies,
        ReadOnlySpan<T> demands,
        ReadOnlySpan<T> costs,
        int stride,
        CancellationToken cancellationToken = default) =>
        Run(supplies, demands, MatrixView<T>.Dense(costs, supplies.Length, demands.Length, stride), cancellationToken);

    /// <summary>The same for an array.</summary>
    public AnswerStatus Solve(
        ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, T[,] costs, CancellationToken cancellationToken = default) =>
        Run(supplies, demands, MatrixView<T>.Dense(costs), cancellationToken);

    /// <summary>Writes the plan as a matrix, row by row, with 0 where nothing moves.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    public void CopyPlanTo(Span<T> destination)
    {
        var claim = GetAnswer().Optimum;
        destination = Guard.Buffer(destination, claim.RowCount * claim.ColumnCount);
        destination.Clear();
        foreach (var (row, column, amount) in claim.Plan)
            destination[(row * claim.ColumnCount) + column] = T.CreateTruncating(amount);
    }

    /// <summary>The last answer, which later solves leave alone.</summary>
    public MatrixTransportAnswer<T> GetAnswer()
    {
        using var use = exclusive.Enter();
        return answer;
    }

    /// <inheritdoc cref="MatrixTransportAnswer{T}.Check(ReadOnlySpan{T}, ReadOnlySpan{T}, T[,])"/>
    public Verdict Check(ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, T[,] costs) =>
        GetAnswer().Check(supplies, demands, costs);

    /// <inheritdoc cref="MatrixTransportAnswer{T}.Check(ReadOnlySpan{T}, ReadOnlySpan{T}, T[,])"/>
    public Verdict Check(ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, ReadOnlySpan<T> costs) =>
        GetAnswer().Check(supplies, demands, costs);

    /// <inheritdoc cref="MatrixTransportAnswer{T}.Check(ReadOnlySpan{T}, ReadOnlySpan{T}, T[,])"/>
    public Verdict Check(ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, ReadOnlySpan<T> costs, int stride) =>
        GetAnswer().Check(supplies, demands, costs, stride);

    private unsafe AnswerStatus Run(
        ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, MatrixView<T> costs, CancellationToken cancellation)
    {
        using var use = exclusive.Enter();
        answer = MatrixTransportAnswer<T>.None;
        var monitor = SolvePath.Start(OptionRules.Matrix, Options, cancellation);
        var transport = new MatrixTransport<T>(supplies, demands, costs, Balance);
        problem.Transport = &transport;
        answer = new MatrixTransportAnswer<T>(SolvePath.Run(problem, monitor), monitor.Statistics);
        return answer.Status;
    }

    private sealed unsafe class Problem : IProblem<MatrixTransportClaim>
    {
        private readonly FloatingTransport engine = new();

        /// <summary>It is good only during a run.</summary>
        public MatrixTransport<T>* Transport { get; set; }

        public MatrixTransportClaim Solve(SolveMonitor monitor) => engine.Solve(*Transport, monitor);

        public MatrixTransportClaim Stop(SolveMonitor monitor) =>
            new(AnswerStatus.Stopped, Transport->Balance, Transport->RowCount, Transport->ColumnCount)
            {
                StopReason = monitor.StopReason,
            };
    }
}

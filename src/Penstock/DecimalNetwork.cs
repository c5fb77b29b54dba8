using Penstock.Model;
using Penstock.Pipeline;
using Penstock.Reductions;

namespace Penstock;

/// <summary>
/// A min-cost flow problem whose numbers may be <see cref="decimal"/>, <see cref="double"/> or whole. It is scaled to
/// integers, solved exactly, and scaled back. The whole part of each number must fit in 64 bits.
/// </summary>
/// <example>
/// <code>
/// var network = new DecimalNetwork();
/// int well = network.AddNode(supply: 0.3), field = network.AddNode(supply: -0.3);
/// network.AddArc(well, field, cost: 0.1);
/// var answer = network.Solve();
/// if (answer.Status == AnswerStatus.Optimal)
///     Console.WriteLine(answer.Cost);
/// </code>
/// </example>
public sealed class DecimalNetwork
{
    private readonly DecimalScaling scaling = new(new ScaledNetwork(new FlowNetwork(), Notation.ForCallers));

    /// <summary>Whether supplies and demands must be met exactly, which is the default, or are limits.</summary>
    public Balance Balance
    {
        get => scaling.Network.Balance;
        set => scaling.Network.Balance = value;
    }

    /// <summary>
    /// Under exact balance, the share of their total by which the supplies of a connected part may miss balance, such
    /// as 1e-6 for single-precision data. The difference comes off the largest amount, with a note. The default is 0.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is below 0, or not below 1.</exception>
    public ExactNumber Tolerance
    {
        get => scaling.Scaled.Tolerance;
        set => scaling.Scaled.Tolerance = Guard.Share(value);
    }

    /// <summary>Adds a node and returns its number. A negative supply is a demand.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The supply is too large.</exception>
    public int AddNode(ExactNumber supply = default)
    {
        Guard.InRange(supply);
        int node = scaling.Network.AddNode();
        scaling.SetSupply(node, supply);
        return node;
    }

    /// <summary>Adds an arc and returns its number. A capacity of null is unlimited.</summary>
    /// <exception cref="ArgumentException">
    /// An end is not a node, a number is too large, or the bounds cross.
    /// </exception>
    public int AddArc(
        int tail, int head, ExactNumber cost = default, ExactNumber? capacity = null, ExactNumber lower = default)
    {
        Guard.InRange(cost);
        Guard.Bounds(capacity, lower);
        int arc = scaling.Network.AddArc(tail, head);
        scaling.SetArc(arc, cost, capacity, lower);
        return arc;
    }

    /// <summary>Finds the cheapest flow that meets the supplies and the bounds.</summary>
    /// <exception cref="ArgumentException">
    /// The options have a threshold or a warm start, which are in integers.
    /// </exception>
    public DecimalAnswer Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        var monitor = SolvePath.Start(OptionRules.Decimals, options, cancellationToken);
        var question = new Question(ToScaled());
        return DecimalAnswer.For(question, SolvePath.Run(new FlowProblem(question, monitor.Options), monitor));
    }

    /// <summary>A copy in integers.</summary>
    internal ScaledNetwork ToScaled() => scaling.Copy().Finish();
}

using Penstock.Certificates;
using Penstock.Formats.Answers;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats;

// What can be done with a file once it is read, short of saving it.
public sealed partial class NetworkFile
{
    private static readonly Remedies EitherRemedy = new(
        balance => $"set Network.Balance to Balance.{balance}, or use --balance {Vocabulary.NameOf(balance)}",
        share => $"set ReadOptions.Tolerance to {share}, or use --tolerance {share}");

    /// <summary>
    /// The network as the engines take it, in integers: a cost of 1.25 is 125 if <see cref="CostPlaces"/> is 2. Its
    /// balance may be set before solving. To read or change anything else, use <see cref="ToNetwork"/>, which is in the
    /// file's own units, and shows the ways back and the limits at nodes that this hides.
    /// </summary>
    /// <remarks>Whatever is added here must be scaled in the same way. A new node is named by its number.</remarks>
    public FlowNetwork Network => problem.Network;

    /// <summary>The costs of <see cref="Network"/> are the file's, times 10 to this power.</summary>
    public int CostPlaces => problem.Notation.CostPlaces;

    /// <summary>The supplies and bounds of <see cref="Network"/> are the file's, times 10 to this power.</summary>
    public int AmountPlaces => problem.Notation.AmountPlaces;

    /// <summary>The names of the source and the sink, if the problem is a max flow. Otherwise null.</summary>
    public (string Source, string Sink)? Terminals =>
        problem.Terminals is var (source, sink) ? (NameOf(source), NameOf(sink)) : null;

    /// <summary>The problem with all that the caller has added to <see cref="Network"/> since it was read.</summary>
    internal Problem Current => problem.WithAdditions();

    /// <summary>
    /// A copy of the network by its names and in the file's own units, to read, change and solve. For a max flow, pass
    /// <see cref="Terminals"/> to its <c>SolveMaxFlow</c> or <c>SolveCheapestMaxFlow</c>.
    /// </summary>
    /// <example>
    /// <code>
    /// var network = NetworkFile.Read("routes.csv", "places.csv").ToNetwork();
    /// network.AddArc("Leeds", "York", cost: 1.25m);
    /// Console.WriteLine(network.Solve());
    /// </code>
    /// </example>
    public Network<string> ToNetwork() => KeyedCopy.Of(Current.WithAllDigits().Scaled);

    /// <summary>A node's name, or for DIMACS its number in the file.</summary>
    public string NameOf(int node) =>
        Current.Notation.Name(FlowNetwork.Existing(node, Network.NodeCount, nameof(node)));

    /// <summary>
    /// Solves the problem that the file poses. A threshold is in the scaled units of <see cref="Network"/>.
    /// </summary>
    public DecimalAnswer Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        var (solved, answer) = Current.SolvePrecisely(options ?? new SolveOptions(), cancellationToken);
        return DecimalAnswer.For(solved, answer);
    }

    /// <summary>
    /// An answer in a sentence, with the file's names: for an infeasible network, who is short and why.
    /// </summary>
    /// <exception cref="ArgumentException">The answer is for another file.</exception>
    public string Explain(DecimalAnswer answer) => Own(answer).Explain(EitherRemedy);

    /// <summary>Writes an answer with its proof as JSON, which <c>penstock verify</c> accepts.</summary>
    /// <exception cref="ArgumentException">The answer is for another file.</exception>
    public void WriteAnswer(Stream output, DecimalAnswer answer) =>
        JsonAnswerWriter.Write(output, Finer(answer) ?? Current, Own(answer).Scaled, TimeSpan.Zero);

    /// <summary>The problem in the answer's units, if it needed others.</summary>
    private Problem? Finer(DecimalAnswer? answer) =>
        answer?.Question is Problem finer && finer.Network != Network && finer.Identity == problem.Identity
            ? finer
            : null;

    private DecimalAnswer Own(DecimalAnswer answer) => answer?.Network == Network || Finer(answer) is not null
        ? answer!
        : throw new ArgumentException("The answer is not one for this file.", nameof(answer));
}

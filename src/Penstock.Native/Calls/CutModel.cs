using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>A graph cut, in whole numbers or in doubles. Each solve may first replace capacities.</summary>
internal sealed class CutModel : Stateful
{
    private const byte Layout = (byte)'C';

    private readonly GraphCut? wholes;
    private readonly DecimalGraphCut? reals;

    private CutModel(in Graph given)
    {
        if (given.Forward.IsReal)
        {
            reals = new DecimalGraphCut(given.ToSink.Count);
            reals.AddEdges(given.Tails, given.Heads, given.Forward.Reals, given.Back.Reals);
        }
        else
        {
            wholes = new GraphCut(given.ToSink.Count);
            wholes.AddEdges(given.Tails, given.Heads, given.Forward.Wholes, given.Back.Wholes);
        }

        SetTerminals(given.FromSource, given.ToSink);
    }

    private int NodeCount => wholes?.NodeCount ?? reals!.NodeCount;

    /// <summary>A model, or with the argument "proof" the checked result of an earlier solve.</summary>
    public static object Open(Arguments arguments)
    {
        var given = new Graph(arguments);
        var proof = arguments["proof"];
        var (options, watcher) = arguments.Options();
        var model = new CutModel(given);
        if (!proof.IsGiven)
            return model;

        var reader = new ProofReader(proof.Bytes, Layout);
        var claim = new Claim(
            reader.Item<AnswerStatus>(), reader.Number(), reader.Number(), reader.Items<bool>(), reader.Items<int>());
        var verdict = claim.Status == AnswerStatus.Stopped
            ? Verdict.Reject("the solve stopped, so it claims nothing")
            : Judge(claim, given, model.Solve(options, watcher.Token));
        return new Result(name => Field.Of(verdict, name) ?? model.FieldOf(name, claim));
    }

    protected override Result? Run(string operation, Arguments arguments)
    {
        if (operation != "solve")
            return null;
        int edgeCount = wholes?.EdgeCount ?? reals!.EdgeCount;
        var (fromSource, toSink) = Pair(arguments, "from_source", "to_sink", NodeCount);
        var (forward, back) = Pair(arguments, "capacities", "reverse_capacities", edgeCount);
        var (options, watcher) = arguments.Options();
        if (fromSource.IsGiven)
            SetTerminals(fromSource, toSink);
        for (int edge = 0; edge < forward.Count; edge++)
        {
            wholes?.SetEdge(edge, forward.Wholes[edge], back.Wholes[edge]);
            reals?.SetEdge(edge, forward.Reals[edge], back.Reals[edge]);
        }

        var (claim, answer) = Solve(options, watcher.Token);
        return new Result(name => name switch
        {
            "engine" => Vocabulary.NameOf(answer.Statistics.Engine),
            "seconds" => answer.Statistics.Elapsed.TotalSeconds,
            "explanation" => claim.Status switch
            {
                AnswerStatus.Optimal => $"Optimal: the minimum cut has a capacity of {claim.Value}.",
                AnswerStatus.Unbounded => "Unbounded: unlimited capacities lead from the source to the sink.",
                _ => Wording.Stopped((answer as Stopped)?.Reason),
            },
            "proof" => new ProofWriter(Layout).Item(claim.Status).Number(claim.Value).Number(claim.ErrorBound)
                .Items<bool>(claim.Side).Items<int>(claim.Path).ToArray(),
            _ => FieldOf(name, claim),
        });
    }

    private static (Column First, Column Second) Pair(Arguments arguments, string first, string second, int count)
    {
        if (!arguments.Has(first) && !arguments.Has(second))
            return default;
        var pair = (arguments.Required(first).OfLength(count), arguments.Required(second).OfLength(count));
        pair.Item1.RequireLimits(lowers: default);
        pair.Item2.RequireLimits(lowers: default);
        return pair;
    }

    /// <summary>No cut is less than the one that a fresh solve proves, so the claimed one must be no more.</summary>
    private static Verdict Judge(Claim claim, in Graph given, (Claim Least, FlowAnswer Answer) fresh)
    {
        var proven = fresh.Answer.Check();
        if (!proven.IsAccepted)
            return proven;
        if (claim.Status != fresh.Least.Status)
            return Verdict.Reject($"the graph has {(claim.Status == AnswerStatus.Optimal ? "no" : "a")} finite cut");
        if (claim.Status != AnswerStatus.Optimal)
            return proven;
        if (claim.Side.Length != given.ToSink.Count || given.CapacityOf(claim.Side) is not { } capacity)
            return Verdict.Reject("the cut is not a finite one of this graph");

        bool IsNear(ExactNumber other, ExactNumber margin) =>
            other - claim.Value <= margin && claim.Value - other <= margin;
        return !IsNear(capacity, claim.ErrorBound)
                ? Verdict.Reject($"the cut's capacity is {capacity}, not {claim.Value}")
            : !IsNear(fresh.Least.Value, claim.ErrorBound + fresh.Least.ErrorBound)
                ? Verdict.Reject($"another cut has a capacity of only {fresh.Least.Value}")
            : Verdict.Accept($"the cut's capacity is {claim.Value}, and a flow sends as much");
    }

    private void SetTerminals(Column fromSource, Column toSink)
    {
        wholes?.SetTerminals(fromSource.Wholes, toSink.Wholes);
        reals?.SetTerminals(fromSource.Reals, toSink.Reals);
    }

    private (Claim Claim, FlowAnswer Answer) Solve(SolveOptions options, CancellationToken cancellation)
    {
        var decimals = reals?.Solve(options, cancellation);
        var answer = decimals?.Scaled ?? wholes!.Solve(options, cancellation);
        if (answer.Status != AnswerStatus.Optimal)
            return (new Claim(answer.Status, 0, 0, [], [.. (answer as UnlimitedPath)?.Path ?? []]), answer);

        bool[] side = new bool[NodeCount];
        answer.CopySourceSideTo(side);
        var value = decimals?.Value ?? new ExactNumber(answer.Value, places: 0);
        return (new Claim(answer.Status, value, decimals?.ErrorBound ?? 0, side, []), answer);
    }

    private Field? FieldOf(string name, Claim claim) => (name, claim.Status) switch
    {
        ("status", _) => claim.Status,
        ("value", AnswerStatus.Optimal) => Field.Of(claim.Value, isReal: reals is not null),
        ("error_bound", AnswerStatus.Optimal) => claim.ErrorBound.ToDouble(),
        ("on_source_side", AnswerStatus.Optimal) => claim.Side,
        ("path", AnswerStatus.Unbounded) => claim.Path,
        _ => (Field?)null,
    };

    private sealed record Claim(
        AnswerStatus Status, ExactNumber Value, ExactNumber ErrorBound, bool[] Side, int[] Path);

    private readonly ref struct Graph
    {
        public Graph(Arguments arguments)
        {
            (FromSource, ToSink) = (arguments.Required("from_source"), arguments.Required("to_sink"));
            ToSink = ToSink.OfLength(FromSource.Count);
            Tails = arguments.Required("tails").Indices(ToSink.Count);
            Heads = arguments.Required("heads").OfLength(Tails.Length).Indices(ToSink.Count);
            Forward = arguments.Required("capacities").OfLength(Tails.Length);
            Back = arguments.Required("reverse_capacities").OfLength(Tails.Length);
        }

        public Column FromSource { get; }

        public Column ToSink { get; }

        public ReadOnlySpan<int> Tails { get; }

        public ReadOnlySpan<int> Heads { get; }

        public Column Forward { get; }

        public Column Back { get; }

        /// <summary>Null if it is unlimited.</summary>
        public ExactNumber? CapacityOf(bool[] isOnSourceSide)
        {
            ExactNumber? total = 0;
            for (int node = 0; node < isOnSourceSide.Length; node++)
                total += (isOnSourceSide[node] ? ToSink : FromSource).LimitAt(node);
            for (int edge = 0; edge < Tails.Length; edge++)
            {
                if (isOnSourceSide[Tails[edge]] != isOnSourceSide[Heads[edge]])
                    total += (isOnSourceSide[Tails[edge]] ? Forward : Back).LimitAt(edge);
            }

            return total;
        }
    }
}

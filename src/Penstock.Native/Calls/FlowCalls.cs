using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Native.Interop;
using Penstock.Pipeline;

namespace Penstock.Native.Calls;

/// <summary>Which of an answer's numbers are given as doubles. The others are whole.</summary>
internal readonly record struct Reals(bool Costs, bool Amounts)
{
    public bool Totals => Costs || Amounts;
}

/// <summary>Min-cost flow and max flow, and the fields of their results.</summary>
internal static class FlowCalls
{
    public static Result MinCostFlow(Arguments arguments) => Solve(new(arguments), terminals: null, arguments);

    public static Result MaxFlow(Arguments arguments)
    {
        var (source, sink) = (arguments.RequiredIndex("source"), arguments.RequiredIndex("sink"));
        bool hasCount = arguments.Has("node_count");
        var given = new NetworkArguments(arguments);
        if (Math.Max(source, sink) >= given.NodeCount)
        {
            throw new ArgumentException(
                $"The source and the sink must be among the {given.NodeCount} nodes"
                + (hasCount ? "." : " that the arcs name. For nodes with no arcs, pass node_count."));
        }

        return Solve(given, (source, sink), arguments);
    }

    /// <summary>Solves, or with the argument "proof" rebuilds an earlier answer.</summary>
    public static DecimalAnswer Answer(Question question, Arguments arguments)
    {
        var (proof, threshold) = (arguments["proof"], arguments.Number("threshold"));
        var (options, watcher) = arguments.Options();
        if (proof.IsGiven)
            return FlowProofs.Read(proof.Bytes, question, checksum: null);
        options = options with { Threshold = threshold is { } cost ? question.ScaleThreshold(cost) : null };
        return DecimalAnswer.For(question, FlowProblem.Solve(question, options, watcher.Token));
    }

    private static Result Solve(in NetworkArguments given, (int Source, int Sink)? terminals, Arguments arguments)
    {
        var balance = (terminals is null ? arguments.Balance() : null) ?? Balance.Exact;
        bool maximize = terminals is null && arguments.Flag("maximize");
        var curves = arguments.Curves(given.ArcCount);
        bool hasCosts = terminals is not null && (given.HasCosts || curves.Length > 0);
        var tolerance = (terminals is null ? arguments.Number("tolerance") : null) ?? 0;
        Question Ask(ScaledNetwork scaled)
        {
            scaled.ChangeBalance(balance);
            scaled.Network.Maximizes = maximize;
            for (int arc = 0; arc < curves.Length; arc++)
                scaled.Network.SetCurve(arc, curves[arc]);
            return new Question(scaled, terminals) { HasCosts = hasCosts };
        }

        if (!given.Reals.Totals && tolerance == 0)
            return ResultOf(Answer(Ask(new(given.ToWholes(), Notation.ForCallers)), arguments), given.Reals);

        uint checksum = given.Checksum();
        if (arguments["proof"] is { IsGiven: true } proof)
        {
            arguments.Options();
            var bare = Ask(new(given.ToBare(), Notation.ForCallers));
            return ResultOf(FlowProofs.Read(proof.Bytes, bare, checksum), given.Reals, checksum);
        }

        var network = given.ToDecimals();
        (network.Balance, network.Tolerance) = (balance, tolerance);
        if (maximize || arguments.Has("threshold"))
            return ResultOf(Answer(Ask(network.ToScaled()), arguments), given.Reals, checksum);

        for (int arc = 0; arc < curves.Length; arc++)
            network.SetCurve(arc, curves[arc]);
        var (options, watcher) = arguments.Options();
        var answer = terminals is not var (source, sink) ? network.Solve(options, watcher.Token)
            : hasCosts ? network.SolveCheapestMaxFlow(source, sink, options, watcher.Token)
            : network.SolveMaxFlow(source, sink, options, watcher.Token);
        return ResultOf(answer, given.Reals, checksum);
    }

    /// <param name="answer">The answer.</param>
    /// <param name="reals">Which numbers to give as doubles.</param>
    /// <param name="checksum">Of the caller's numbers, if only the solve could find their scale.</param>
    public static Result ResultOf(DecimalAnswer answer, Reals reals, uint? checksum = null)
    {
        var scaled = answer.Scaled;
        var notation = answer.Question.Notation;
        bool hasRealFlows = answer.Question is { HasCurves: true, IsWhole: false, Network.HasSmoothCurves: true };
        reals = new Reals(
            reals.Costs || hasRealFlows || notation.CostPlaces != 0,
            reals.Amounts || hasRealFlows || notation.AmountPlaces != 0);
        Verdict? verdict = null;
        IEnumerable<int> Arcs() => Enumerable.Range(0, scaled.Flows.Count);
        IEnumerable<int> Nodes() => Enumerable.Range(0, scaled.Potentials.Count);
        double[] EachArc(Func<ArcSensitivity, double> of) => [.. Arcs().Select(answer.SensitivityOfArc).Select(of)];
        double[] EachNode(Func<NodeSensitivity, double> of) => [.. Nodes().Select(answer.SensitivityOfNode).Select(of)];
        return new Result(name => (name, scaled) switch
        {
            ("status", _) => answer.Status,
            ("explanation", _) => answer.Explain(Wording.Remedies),
            ("engine", _) => Vocabulary.NameOf(answer.Statistics.Engine),
            ("seconds", _) => answer.Statistics.Elapsed.TotalSeconds,
            ("error_bound", _) => answer.ErrorBound.ToDouble(),
            ("notes", _) => string.Join('\n', answer.Notes),
            ("proof", _) => FlowProofs.Write(answer, checksum),
            ("accepted" or "reason", _) => Field.Of(verdict ??= answer.Check(), name),
            ("cost", { CostOrNull: not null }) => Field.Of(answer.Cost, reals.Totals),
            ("exact_cost", { CostOrNull: not null }) => answer.Cost.ToString(),
            ("value", { ValueOrNull: not null }) => Field.Of(answer.Value, reals.Amounts),
            ("flows", { FlowsOrNull: { } flows }) =>
                reals.Amounts ? Doubles(flows.Count, answer.CopyFlowsTo) : Wholes(flows),
            ("marginal_costs", { FlowsOrNull: { } flows }) when answer.Question.HasCurves =>
                Enumerable.Range(0, flows.Count).Select(answer.MarginalCost).ToArray(),
            ("potentials", { PotentialsOrNull: { } potentials }) =>
                reals.Costs ? Doubles(potentials.Count, answer.CopyPotentialsTo) : Wholes(potentials),
            ("shadow_prices", OptimalFlow) => EachNode(own => own.ShadowPrice?.ToDouble() ?? double.NaN),
            ("node_capacity_shadow_prices", OptimalFlow) => EachNode(own => own.CapacityShadowPrice?.ToDouble() ?? 0),
            ("capacity_shadow_prices", OptimalFlow) => EachArc(own => own.CapacityShadowPrice.ToDouble()),
            ("lowest_costs", OptimalFlow) => EachArc(own => own.LowestCost?.ToDouble() ?? double.NegativeInfinity),
            ("highest_costs", OptimalFlow) => EachArc(own => own.HighestCost?.ToDouble() ?? double.PositiveInfinity),
            ("inexact_arcs", OptimalFlow) => Arcs().Where(arc => !answer.SensitivityOfArc(arc).IsExact).ToArray(),
            ("inexact_nodes", OptimalFlow) => Nodes().Where(node => !answer.SensitivityOfNode(node).IsExact).ToArray(),
            ("cut", Infeasible or { ValueOrNull: not null }) => scaled.Cut.ToArray(),
            ("shortfall", Infeasible none) => Field.Of(answer.ToAmount(none.Shortfall), reals.Amounts),
            ("imbalance", Infeasible none) => Field.Of(answer.ToAmount(none.Imbalance), reals.Amounts),
            ("cycle", Unbounded unbounded) => unbounded.Cycle.ToArray(),
            ("path", UnlimitedPath open) => open.Path.ToArray(),
            _ => (Field?)null,
        });
    }

    private static Field Doubles(int count, Action<Span<double>> copy)
    {
        double[] values = GC.AllocateUninitializedArray<double>(count);
        copy(values);
        return values;
    }

    private static Field Wholes(IReadOnlyList<Int128> values)
    {
        long[] narrow = GC.AllocateUninitializedArray<long>(values.Count);
        try
        {
            IntegerVector.Copy(values, narrow);
            return narrow;
        }
        catch (OverflowException)
        {
            return Field.Wholes(values);
        }
    }
}

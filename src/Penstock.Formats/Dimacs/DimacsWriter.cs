using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using Penstock.Model;
using Penstock.Ranging;

namespace Penstock.Formats.Dimacs;

/// <summary>Writes problems and solutions as DIMACS. Names, which it has no place for, go in comments.</summary>
internal static class DimacsWriter
{
    public static void WriteProblem(Stream output, Problem problem, string comment) => WriteProblem(
        output,
        problem,
        comment,
        problem.Terminals is not null ? ArcShape.MaxFlow
            : problem.IsAssignment ? ArcShape.Assignment
            : ArcShape.MinCost);

    /// <summary>The caller has made sure that this kind of DIMACS file can hold the problem.</summary>
    public static void WriteProblem(Stream output, Problem problem, string comment, ArcShape shape)
    {
        var (network, (costPlaces, amountPlaces, _)) = (problem.Network, problem.Notation);
        bool isAssignment = shape == ArcShape.Assignment;
        string kind = shape == ArcShape.MaxFlow ? "max" : isAssignment ? "asn" : "min";
        var writer = new AsciiWriter(output);
        writer.Line($"c {comment}");
        writer.Line($"p {kind} {network.NodeCount} {network.ArcCount}");
        WriteNames(writer, problem);
        if (problem.Terminals is var (source, sink))
            writer.Line($"n {source + 1} s\nn {sink + 1} t");
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (isAssignment && network.Supply(node) > 0)
                writer.Start('n').Field(node + 1).End();
            else if (!isAssignment && network.Supply(node) != 0)
                writer.Start('n').Field(node + 1).Field(network.ExactSupply(node), amountPlaces).End();
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            writer.Start('a').Field(network.Tail(arc) + 1).Field(network.Head(arc) + 1);
            if (shape == ArcShape.MinCost)
                writer.Field(network.ExactLower(arc), amountPlaces);
            if (!isAssignment && network.ExactCapacity(arc) is { } capacity)
                writer.Field(capacity, amountPlaces);
            else if (!isAssignment)
                writer.Field("inf");
            if (shape != ArcShape.MaxFlow)
                writer.Field(network.CostOf(arc).Forward.OwnCost, costPlaces);
            writer.End();
        }

        writer.Flush();
    }

    /// <summary>Every arc gets an <c>f</c> line, in input order, so that parallel arcs can be told apart.</summary>
    public static void WriteAnswer(Stream output, Problem problem, FlowAnswer answer, bool withPaths)
    {
        var (network, writer) = (problem.Network, new AsciiWriter(output));
        writer.Line($"c status {Vocabulary.StatusOf(answer)}");
        writer.Line($"c engine {Vocabulary.NameOf(answer.Statistics.Engine)}");
        if (answer is MinimumCut cut)
            WriteCut(writer, problem, cut);
        writer.Flush();
        if (answer is not FeasibleFlow flow)
            return;

        WriteFeatures(writer, problem, flow);
        int first = WriteAnswerNames(writer, problem);
        writer.Line(
            $"s {problem.Objective(answer is WithinThreshold within ? within.Cost : Vocabulary.ObjectiveOf(answer))}");
        writer.Flush();
        AsciiWriter.InParts(
            network.ArcCount,
            problem.Threads,
            (part, firstArc, end) => WriteFlows(part, problem, flow.Flows, firstArc, end),
            output.Write);
        WriteLeftovers(writer, problem, flow, first);
        if (problem.Sensitivity is { } found)
            WriteSensitivity(writer, network, found, first);
        foreach (var path in withPaths ? FlowPaths.Split(network, flow) : [])
        {
            writer.Line(
                $"c {(path.IsCycle ? "cycle" : "route")} {problem.Notation.Amount(path.Amount)}: "
                + $"{string.Join(' ', path.Nodes.Select(node => node + first))}");
        }

        writer.Flush();
    }

    private static void WriteFlows(AsciiWriter writer, Problem problem, IReadOnlyList<Int128> flows, int arc, int end)
    {
        var (arcs, places) = (problem.Network.Arcs, problem.Notation.AmountPlaces);
        int first = NumbersFromZero.FirstOf(problem.Notation.Names);
        if (places == 0 && flows is INarrowList { IsNarrow: true } narrow)
        {
            Span<long> room = stackalloc long[INarrowList.RunLength];
            while (arc < end)
            {
                foreach (long amount in narrow.Run(arc, room))
                {
                    writer.Line('f', arcs.Tail(arc) + first, arcs.Head(arc) + first, amount);
                    arc++;
                }
            }
        }

        for (; arc < end; arc++)
        {
            writer.Start('f').Field(arcs.Tail(arc) + first).Field(arcs.Head(arc) + first)
                .Field(flows[arc], places).End();
        }
    }

    private static void WriteLeftovers(AsciiWriter writer, Problem problem, FeasibleFlow flow, int first)
    {
        var left = Leftovers.Of(problem, flow);
        foreach (var (node, amount) in left?.Unmet ?? [])
            writer.Line($"c unmet {node + first} {problem.Notation.Amount(amount)}");
        foreach (var (node, amount) in left?.Spare ?? [])
            writer.Line($"c spare {node + first} {problem.Notation.Amount(amount)}");
    }

    private static void WriteSensitivity(AsciiWriter writer, FlowNetwork network, Sensitivity found, int first)
    {
        static string Mark(bool isExact) => isExact ? "" : " inexact";
        for (int node = 0; node < network.NodeCount; node++)
        {
            var own = found.OfNode(node);
            writer.Line($"c shadow-price {node + first} {own.ShadowPrice?.ToString() ?? "none"}");
            if (own.CapacityShadowPrice is { } price)
                writer.Line($"c node-capacity-shadow-price {node + first} {price}{Mark(own.IsExact)}");
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            var own = found.OfArc(arc);
            writer.Line($"c cost-range {arc + 1} {own.LowestCost?.ToString() ?? "-inf"} "
                + $"{own.HighestCost?.ToString() ?? "inf"}{Mark(own.IsExact)}");
            if (own.CapacityShadowPrice != 0)
                writer.Line($"c capacity-shadow-price {arc + 1} {own.CapacityShadowPrice}{Mark(own.IsExact)}");
        }
    }

    private static void WriteCut(AsciiWriter writer, Problem problem, MinimumCut cut)
    {
        int first = WriteAnswerNames(writer, problem);
        writer.Line("c the n lines are the source's side of a minimum cut");
        writer.Line($"s {problem.Objective(cut.Value)}");
        foreach (int node in cut.Cut)
            writer.Start('n').Field(node + first).End();
    }

    /// <summary>What a reader of plain DIMACS would otherwise get wrong about the answer.</summary>
    private static void WriteFeatures(AsciiWriter writer, Problem problem, FeasibleFlow flow)
    {
        var network = problem.Network;
        if (problem is { Terminals: not null, HasCosts: true } && flow.Throughput is { } sent)
            writer.Line($"c sent {problem.Notation.Amount(sent.Amount)}");
        if (network.Maximizes && !problem.IsPlainMaxFlow)
            writer.Line("c the s line is a profit");
        if (network.HasNodeLimits && !problem.IsPlainMaxFlow)
            writer.Line("c the s line includes the costs at nodes");
        if (problem.HasCurves)
            writer.Line($"c the s line includes curves and steps, and is within {problem.Notation.ErrorBound ?? 0}");
        if (network.HasWaysBack)
            writer.Line("c a negative flow goes from the second node to the first");
    }

    /// <summary>An answer counts the nodes as its file did. Returns the number of the first.</summary>
    private static int WriteAnswerNames(AsciiWriter writer, Problem problem)
    {
        if (problem.Notation.Names is not NumbersFromZero)
            WriteNames(writer, problem);
        return NumbersFromZero.FirstOf(problem.Notation.Names);
    }

    private static void WriteNames(AsciiWriter writer, Problem problem)
    {
        for (int node = 0; problem.Notation.Names is not null && node < problem.Network.NodeCount; node++)
            writer.Line($"c node {node + 1} {problem.Notation.Label(node)}");
    }
}

using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>Writes min-cost flow problems, and solutions, as DIMACS.</summary>
internal static class DimacsWriter
{
    public static void WriteProblem(Stream output, Problem problem, string comment)
    {
        var (network, terminals) = (problem.Network, problem.Terminals);
        var writer = new AsciiWriter(output);
        writer.Line($"c {comment}");
        writer.Line($"p {(terminals is null ? "min" : "max")} {network.NodeCount} {network.ArcCount}");
        if (terminals is var (source, sink))
            writer.Line($"n {source + 1} s\nn {sink + 1} t");
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (network.Supply(node) != 0)
                writer.Start('n').Field(node + 1).Field(network.Supply(node)).End();
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            long capacity = network.Capacity(arc);
            writer.Start('a').Field(network.Tail(arc) + 1).Field(network.Head(arc) + 1);
            if (terminals is null)
                writer.Field(network.Lower(arc));
            _ = capacity == FlowNetwork.Unlimited ? writer.Field("inf"u8) : writer.Field(capacity);
            if (terminals is null)
                writer.Field(network.Cost(arc));
            writer.End();
        }

        writer.Flush();
    }

    /// <summary>Every arc gets an <c>f</c> line, in input order, so that parallel arcs can be told apart.</summary>
    public static void WriteAnswer(Stream output, FlowNetwork network, FlowAnswer answer)
    {
        var writer = new AsciiWriter(output);
        writer.Line($"c status {Vocabulary.StatusOf(answer)}");
        writer.Line($"c engine {Vocabulary.NameOf(answer.Statistics.Engine)}");
        if (answer is not FeasibleFlow { Flows: var flows })
            return;

        writer.Line($"s {(answer is WithinThreshold within ? within.Cost : Vocabulary.ObjectiveOf(answer))}");
        for (int arc = 0; arc < network.ArcCount; arc++)
            writer.Start('f').Field(network.Tail(arc) + 1).Field(network.Head(arc) + 1).Field(flows[arc]).End();
        writer.Flush();
    }
}

using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>Writes min-cost flow problems, and solutions, as DIMACS.</summary>
internal static class DimacsWriter
{
    public static void WriteNetwork(Stream output, FlowNetwork network, string comment)
    {
        var writer = new AsciiWriter(output);
        writer.Line($"c {comment}");
        writer.Line($"p min {network.NodeCount} {network.ArcCount}");
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (network.Supply(node) != 0)
                writer.Start('n').Field(node + 1).Field(network.Supply(node)).End();
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            long capacity = network.Capacity(arc);
            writer.Start('a').Field(network.Tail(arc) + 1).Field(network.Head(arc) + 1).Field(network.Lower(arc));
            _ = capacity == FlowNetwork.Unlimited ? writer.Field("inf"u8) : writer.Field(capacity);
            writer.Field(network.Cost(arc)).End();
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

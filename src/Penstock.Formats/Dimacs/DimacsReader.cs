using System.Collections;
using System.Text;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>Reads <c>p min</c> and <c>p max</c> files in one streaming pass.</summary>
internal sealed class DimacsReader
{
    private const string HeaderShape = "the problem line needs a kind and two counts, as in 'p min NODES ARCS'";

    private readonly LineReader lines;
    private readonly Action<string> warn;
    private readonly long availableMemory;
    private readonly FlowNetwork network = new();
    private BitArray hasSupply = new(0);
    private bool isMaxFlow;
    private long headerLine;
    private long declaredArcs;
    private int? source;
    private int? sink;

    private DimacsReader(LineReader lines, Action<string> warn, long availableMemory) =>
        (this.lines, this.warn, this.availableMemory) = (lines, warn, availableMemory);

    /// <exception cref="InputException">The file is not a valid problem.</exception>
    public static Problem Read(Stream input, string name, Action<string> warn, long? availableMemory = null) =>
        new DimacsReader(new LineReader(input, name), warn, availableMemory ?? SizeLimits.AvailableMemory).ReadAll();

    private Problem ReadAll()
    {
        while (lines.TryRead(out var line))
        {
            var fields = new Fields(line, lines);
            var kind = fields.Next();
            if (kind.IsEmpty || Fields.IsComment(kind))
                continue;

            switch (kind.Length == 1 ? kind[0] | 0x20 : 0)
            {
                case 'a' when headerLine > 0:
                    ReadArc(ref fields);
                    break;
                case 'n' when headerLine > 0 && isMaxFlow:
                    ReadTerminal(ref fields);
                    break;
                case 'n' when headerLine > 0:
                    ReadSupply(ref fields);
                    break;
                case 'p':
                    ReadHeader(ref fields);
                    break;
                case 'a' or 'n':
                    throw lines.Error("the problem line, such as 'p min NODES ARCS', must come before nodes and arcs");
                default:
                    throw lines.Error($"a DIMACS line starts with c, p, n or a, not {Fields.Quote(kind)}");
            }
        }

        return Finish();
    }

    private void ReadHeader(ref Fields fields)
    {
        if (headerLine > 0)
            throw lines.Error($"a second problem line; the first is line {headerLine}");

        fields.Shape = HeaderShape;
        var kind = fields.Next();
        isMaxFlow = Ascii.EqualsIgnoreCase(kind, "max"u8);
        if (!isMaxFlow && !Ascii.EqualsIgnoreCase(kind, "min"u8))
            throw lines.Error(kind.IsEmpty ? HeaderShape : $"the problem kind must be min or max, not {Fields.Quote(kind)}");

        long nodes = fields.Integer("node count");
        declaredArcs = fields.Integer("arc count");
        fields.ExpectEnd();
        if (SizeLimits.Fault(nodes, declaredArcs, availableMemory) is { } fault)
            throw lines.Error(fault);

        headerLine = lines.LineNumber;
        network.AddEmptyNodes((int)nodes);
        network.ReserveArcs((int)declaredArcs);
        hasSupply = new BitArray((int)nodes);
    }

    private void ReadArc(ref Fields fields)
    {
        var arc = isMaxFlow
            ? ArcLine.ReadMaxFlow(ref fields, network.NodeCount)
            : ArcLine.ReadMinCost(ref fields, network.NodeCount);
        if (network.ArcCount >= declaredArcs
            && SizeLimits.Fault(network.NodeCount, network.ArcCount + 1L, availableMemory) is { } fault)
        {
            throw lines.Error(fault);
        }

        int read = network.AddArc(arc.Tail, arc.Head, arc.Cost, arc.Capacity, arc.Lower) + 1;
        int bytes = PlainArcLines.Read(lines.Unread(), isMaxFlow ? ArcShape.MaxFlow : ArcShape.MinCost, network, declaredArcs);
        lines.Skip(bytes, network.ArcCount - read);
    }

    // Some programs add a field of their own to node lines, so the rest of the line is not examined.
    private void ReadSupply(ref Fields fields)
    {
        fields.Shape = "a node line needs a node and its supply";
        int node = ArcLine.ReadNode(ref fields, network.NodeCount, "node");
        long supply = fields.Integer("supply");
        if (hasSupply[node] && network.Supply(node) != supply)
            throw lines.Error($"node {node + 1} was already given the supply {network.Supply(node)}");
        if (hasSupply[node] && supply != 0)
            warn($"{lines.Name}: line {lines.LineNumber}: node {node + 1} is listed again; its supply counts once");
        hasSupply[node] = true;
        network.SetSupply(node, supply);
    }

    private void ReadTerminal(ref Fields fields)
    {
        fields.Shape = "a node line of a max-flow problem needs a node and then s or t";
        int node = ArcLine.ReadNode(ref fields, network.NodeCount, "node");
        var role = fields.Next();
        bool isSource = Ascii.EqualsIgnoreCase(role, "s"u8);
        if (!isSource && !Ascii.EqualsIgnoreCase(role, "t"u8))
            throw lines.Error(fields.Shape);

        ref int? terminal = ref isSource ? ref source : ref sink;
        if (terminal is { } earlier && earlier != node)
            throw lines.Error($"node {earlier + 1} is already the {(isSource ? "source" : "sink")}");
        terminal = node;
        if (source == sink)
            throw lines.Error($"node {node + 1} cannot be both the source and the sink");
    }

    private Problem Finish()
    {
        if (headerLine == 0)
            throw lines.Error("there is no problem line, such as 'p min NODES ARCS'");

        string counts = $"{declaredArcs} arcs declared, {network.ArcCount} found";
        if (network.ArcCount < declaredArcs)
            throw lines.Error($"{counts}; the file seems to be cut short");
        if (network.ArcCount > declaredArcs)
            warn($"{lines.Name}: line {headerLine}: {counts}; all are used");

        if (!isMaxFlow)
            return new Problem(network);
        return (source, sink) is ({ } from, { } to)
            ? new Problem(network, (from, to))
            : throw lines.Error("a max-flow problem needs the lines 'n SOURCE s' and 'n SINK t'");
    }
}

using System.Collections;
using System.Text;
using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Dimacs;

/// <summary>
/// Reads <c>p min</c>, <c>p max</c> and <c>p asn</c> files in one streaming pass. Threads parse the plain lines of
/// blocks ahead. All that changes the network or finds a fault happens in the order of the file.
/// </summary>
internal sealed class DimacsReader
{
    private const string HeaderShape = "the problem line needs a kind and two counts, as in 'p min NODES ARCS'";

    // As many as fill a huge page with their tails.
    private const int ArcsInAStretch = 1 << 19;

    private readonly LineReader lines;
    private readonly Action<string> warn;
    private readonly long availableMemory;
    private readonly FlowNetwork network = new();
    private readonly DecimalScaling scaling;
    private Dictionary<int, ExactNumber> fractionalSupplies = [];

    // Lines of arcs in a row are counted from the first of them.
    private readonly List<(int Arc, long Line)> assignmentLines = [];
    private BitArray hasSupply = new(0);
    private ArcShape shape;
    private long headerLine;
    private long declaredArcs;
    private int? source;
    private int? sink;
    private int firstNode = 1;
    private volatile ArcRules? rules;
    private int stretchesTouched = 1;

    private DimacsReader(LineReader lines, Action<string> warn, long availableMemory) =>
        (this.lines, this.warn, this.availableMemory, scaling) =
            (lines, warn, availableMemory, new DecimalScaling(new ScaledNetwork(network, Notation.Plain)));

    /// <exception cref="InputException">The file is not a valid problem.</exception>
    public static Problem Read(
        Stream input, string name, Action<string> warn, long? availableMemory = null, int threads = 1,
        int blockLength = LineBlocks.UsualLength)
    {
        var reader = new DimacsReader(new LineReader(null, name), warn, availableMemory ?? SizeLimits.AvailableMemory);
        var blocks = new LineBlocks(input, blockLength);
        InOrder.Run(threads, () => new BlockWorker(reader, blocks));
        if (blocks.Fault?.SourceException is InvalidDataException)
            throw new InputException(name, reader.lines.LineNumber + 1, DecodedInput.DamagedGzip);
        blocks.Fault?.Throw();
        return reader.Finish();
    }

    public static bool IsProblemLine(string line) =>
        line.Split(
            (char[]?)null, 4, StringSplitOptions.RemoveEmptyEntries) is ["p" or "P", _, [>= '0' and <= '9', ..], _];

    private void ReadBlock(byte[] block, int length, PlainArcLines plain)
    {
        for (int at = 0, next = 0; at < length;)
        {
            // The problem line or a node 0 has come since it was parsed.
            if (plain.Rules != rules)
            {
                plain.Parse(block, at, length, rules);
                next = 0;
            }

            var run = next < plain.Runs.Count ? plain.Runs[next] : new ArcRun(length, length, 0, 0);
            if (at < run.Start)
            {
                at = ReadLines(block, at, run.Start);
                continue;
            }

            next++;
            at = network.ArcCount + run.Count <= declaredArcs ? Append(plain, run) : ReadLines(block, at, run.End);
        }
    }

    /// <summary>The first write to fresh memory is slow. In a block's turn, every thread would wait.</summary>
    private void TouchNextStretch()
    {
        int stretch = Volatile.Read(ref stretchesTouched);
        if (network.ArcCount >= (stretch * (long)ArcsInAStretch) - (ArcsInAStretch * 7 / 8)
            && Interlocked.CompareExchange(ref stretchesTouched, stretch + 1, stretch) == stretch)
        {
            network.TouchRoom(stretch * ArcsInAStretch, ArcsInAStretch);
        }
    }

    private int Append(PlainArcLines plain, ArcRun run)
    {
        if (shape == ArcShape.Assignment)
            assignmentLines.Add((network.ArcCount, lines.LineNumber + 1));
        plain.AppendTo(network, run);
        lines.Skip(bytes: 0, run.Count);
        return run.End;
    }

    /// <summary>Reads lines in full, until they end or the rules change. Returns where the next starts.</summary>
    private int ReadLines(byte[] block, int start, int end)
    {
        lines.ContinueWith(block, start, end);
        for (var before = rules; ReferenceEquals(rules, before) && lines.TryRead(out var line);)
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
                case 'n' when headerLine > 0 && shape == ArcShape.MaxFlow:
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
                    throw lines.Error($"a DIMACS line starts with c, p, n or a, not {Fields.Quote(kind)}"
                        + (headerLine > 0 ? "" : "; a table needs a header with the columns from, to and cost"));
            }
        }

        return end - lines.Unread().Length;
    }

    private void ReadHeader(ref Fields fields)
    {
        if (headerLine > 0)
            throw lines.Error($"a second problem line; the first is line {headerLine}");

        fields.Shape = HeaderShape;
        var kind = fields.Next();
        shape = Ascii.EqualsIgnoreCase(kind, "min"u8) ? ArcShape.MinCost
            : Ascii.EqualsIgnoreCase(kind, "max"u8) ? ArcShape.MaxFlow
            : Ascii.EqualsIgnoreCase(kind, "asn"u8) ? ArcShape.Assignment
            : throw lines.Error(
                kind.IsEmpty ? HeaderShape : $"the problem kind must be min, max or asn, not {Fields.Quote(kind)}");

        long nodes = fields.Integer("node count");
        declaredArcs = fields.Integer("arc count");
        fields.ExpectEnd();
        if (SizeLimits.Fault(nodes, declaredArcs, availableMemory) is { } fault)
            throw lines.Error(fault);

        headerLine = lines.LineNumber;
        network.AddEmptyNodes((int)nodes);
        network.ReserveArcs((int)declaredArcs);
        hasSupply = new BitArray((int)nodes);
        rules = new ArcRules(shape, network.NodeCount, firstNode);
    }

    private void ReadArc(ref Fields fields)
    {
        fields.Shape = ArcLine.ShapeOf(shape);
        long from = fields.Integer("tail"), to = fields.Integer("head");
        if (to == 0 && from < network.NodeCount)
            TryCountFromZero();
        int tail = NodeOf(from), head = NodeOf(to);
        var (lower, capacity, cost) = ArcLine.Read(ref fields, shape);
        if (network.ArcCount >= declaredArcs
            && SizeLimits.Fault(network.NodeCount, network.ArcCount + 1L, availableMemory) is { } fault)
        {
            throw lines.Error(fault);
        }

        int arc = network.AddArc(tail, head);
        scaling.SetArc(arc, cost, capacity, lower);
        if (shape == ArcShape.Assignment)
            assignmentLines.Add((arc, lines.LineNumber));
    }

    private int NodeOf(long id)
    {
        if (id == 0)
            TryCountFromZero();
        return id >= firstNode && id - firstNode < network.NodeCount
            ? (int)id - firstNode
            : throw lines.Error($"node {id} is outside {firstNode} to {network.NodeCount - 1 + firstNode}");
    }

    /// <summary>A file may use node 0 in place of the last. What has been read then moves up by one.</summary>
    private void TryCountFromZero()
    {
        int last = network.NodeCount - 1;
        if (firstNode == 0 || last < 0 || hasSupply[last] || source == last || sink == last
            || network.Tails.Contains(last) || network.Heads.Contains(last))
        {
            return;
        }

        (firstNode, source, sink) = (0, source + 1, sink + 1);
        rules = new ArcRules(shape, network.NodeCount, firstNode);
        for (int arc = 0; arc < network.ArcCount; arc++)
            network.SetEnds(arc, network.Tail(arc) + 1, network.Head(arc) + 1);
        for (int node = last; node >= 0; node--)
            network.SetExactSupply(node, node == 0 ? 0 : network.ExactSupply(node - 1));
        hasSupply.LeftShift(1);
        fractionalSupplies = fractionalSupplies.ToDictionary(supply => supply.Key + 1, supply => supply.Value);
        scaling.Scaled.Notation = Notation.Plain with { Names = new NumbersFromZero(network.NodeCount) };
        warn($"{lines.Name}: line {lines.LineNumber}: there is a node 0, so the nodes are counted from 0 to {last}");
    }

    // Some programs add a field of their own to node lines, so the rest of the line is not examined.
    private void ReadSupply(ref Fields fields)
    {
        fields.Shape = shape == ArcShape.Assignment
            ? "a node line needs a node"
            : "a node line needs a node and its supply";
        int node = NodeOf(fields.Integer("node"));
        var supply = shape == ArcShape.Assignment ? 1 : fields.Number("supply");
        if (!hasSupply[node])
        {
            hasSupply[node] = true;
            if (supply.Places > 0)
                fractionalSupplies[node] = supply;
            else
                scaling.SetSupply(node, supply);
            return;
        }

        var earlier = fractionalSupplies.GetValueOrDefault(node, network.Supply(node));
        if (earlier != supply)
            throw lines.Error($"node {node + firstNode} was already given the supply {earlier}");
        if (supply != 0)
        {
            warn($"{lines.Name}: line {lines.LineNumber}: node {node + firstNode} is listed again; "
                + "its supply counts once");
        }
    }

    private void ReadTerminal(ref Fields fields)
    {
        fields.Shape = "a node line of a max-flow problem needs a node and then s or t";
        int node = NodeOf(fields.Integer("node"));
        var role = fields.Next();
        bool isSource = Ascii.EqualsIgnoreCase(role, "s"u8);
        if (!isSource && !Ascii.EqualsIgnoreCase(role, "t"u8))
            throw lines.Error(fields.Shape);

        ref int? terminal = ref isSource ? ref source : ref sink;
        if (terminal is { } earlier && earlier != node)
            throw lines.Error($"node {earlier + firstNode} is already the {(isSource ? "source" : "sink")}");
        terminal = node;
        if (source == sink)
            throw lines.Error($"node {node + firstNode} cannot be both the source and the sink");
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

        if (shape == ArcShape.Assignment)
            PairUp();
        foreach (var (node, supply) in fractionalSupplies)
            scaling.SetSupply(node, supply);
        var scaled = scaling.Finish();
        if (shape != ArcShape.MaxFlow)
            return new Problem(scaled) { IsAssignment = shape == ArcShape.Assignment };
        return (source, sink) is ({ } from, { } to)
            ? new Problem(scaled, (from, to))
            : throw lines.Error("a max-flow problem needs the lines 'n SOURCE s' and 'n SINK t'");
    }

    /// <summary>Each listed node must get a partner, and each of the others can be one.</summary>
    private void PairUp()
    {
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            int tail = network.Tail(arc), head = network.Head(arc);
            if (hasSupply[tail] == hasSupply[head]
                && assignmentLines.FindLast(start => start.Arc <= arc) is var (first, line))
            {
                throw new InputException(
                    lines.Name,
                    line + arc - first,
                    "an arc must join a node that is listed on an n line to one that is not");
            }

            if (hasSupply[head])
                network.SetEnds(arc, head, tail);
        }

        int partners = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            partners += hasSupply[node] ? 0 : 1;
            network.SetSupply(node, hasSupply[node] ? 1 : -1);
        }

        network.Balance = 2 * partners == network.NodeCount ? Balance.Exact : Balance.Shortage;
    }

    private sealed class BlockWorker(DimacsReader reader, LineBlocks blocks) : IPartWorker
    {
        private readonly PlainArcLines plain = new();
        private byte[] block = [];
        private int length;

        public bool TryTake(out bool isLast)
        {
            length = blocks.Next(ref block);
            isLast = blocks.HasEnded;
            return true;
        }

        public void Prepare() => plain.Parse(block, 0, length, reader.rules);

        public void Finish() => reader.ReadBlock(block, length, plain);

        public void GetAhead() => reader.TouchNextStretch();
    }
}

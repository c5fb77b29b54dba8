using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>What the lines so far have settled about the <c>a</c> lines to come.</summary>
internal sealed record ArcRules(ArcShape Shape, int NodeCount, int FirstNode);

/// <summary>Plain lines in a row: their bytes in a block, and their place among its arcs.</summary>
internal readonly record struct ArcRun(int Start, int End, int FirstArc, int Count);

/// <summary>
/// The fast path for what nearly all of a file is: short <c>a</c> lines of plain integers. Any other line it leaves to
/// the full reader, which alone reports faults. It holds the arcs of one of the <see cref="LineBlocks"/>, and shares
/// nothing with other threads.
/// </summary>
/// <remarks>
/// One pass finds each line's fields from bit masks, and copies each field's digits to a column as a
/// <see cref="DigitWord"/>. A second converts whole columns in vectors, and a third checks the numbers.
/// </remarks>
internal sealed unsafe class PlainArcLines
{
    // "a 1 2 3" and its ending.
    private const int ShortestLine = 8;
    private const int MostDigits = 16;
    private const int MostFields = 5;
    private const int HalfWindow = ByteWindow.Length / 2;

    // No digit has these bits. A field of over eight digits is converted at once.
    private const ulong IsConverted = 1UL << 63;
    private const int SignBit = 62;

    private readonly List<ArcRun> wellFormed = [];
    private int[] lineStarts = [];
    private int[] tails = [];
    private int[] heads = [];

    // A column for each field, as long as lineStarts.
    private long[] fields = [];
    private int lineCount;

    /// <summary>The rules by which it was parsed. With none, no line is plain.</summary>
    public ArcRules? Rules { get; private set; }

    public List<ArcRun> Runs { get; } = [];

    /// <summary>Finds the plain lines from the start of one line to the end of its block.</summary>
    public void Parse(byte[] block, int start, int end, ArcRules? rules)
    {
        // The first pass reads and writes without checks, on the strength of these and of the room made below.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(end, block.Length - LineBlocks.Padding);
        ArgumentOutOfRangeException.ThrowIfNotEqual(block[end], 0);
        (Rules, lineCount) = (rules, 0);
        wellFormed.Clear();
        Runs.Clear();
        if (rules is null)
            return;

        MakeRoom(((end - start) / ShortestLine) + Vector<long>.Count + 1);
        int fieldCount = rules.Shape == ArcShape.MinCost ? MostFields : 3;
        for (int at = start; at < end;)
        {
            int first = lineCount, stop = block[at] == 'a' ? CopyFields(block, at, fieldCount) : at;
            if (stop > at)
                wellFormed.Add(new ArcRun(at, stop, first, lineCount - first));
            int rest = block.AsSpan(stop..end).IndexOfAny((byte)'\n', (byte)'\r');
            at = rest < 0 ? end : stop + rest + 1;
        }

        for (int field = 0; field < fieldCount; field++)
            Convert(Column(field)[..(lineCount + Vector<long>.Count - 1)]);
        if (rules.Shape == ArcShape.Assignment)
            Column(3)[..lineCount].Fill(1);
        foreach (var run in wellFormed)
            KeepValid(run, rules);
    }

    /// <summary>Room must be reserved.</summary>
    public void AppendTo(FlowNetwork network, ArcRun run) => network.AppendValid(
        tails.AsSpan(run.FirstArc, run.Count),
        heads.AsSpan(run.FirstArc, run.Count),
        Costs(run),
        Capacities(run),
        Lowers(run));

    /// <summary>A bit for each digit, each minus sign, and each byte that is neither those nor blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Digits, ulong Minuses, ulong Others) Classify(byte* text)
    {
        var letters = Vector256.Load(text);
        var digits = Vector256.LessThanOrEqual(letters - Vector256.Create((byte)'0'), Vector256.Create((byte)9));
        var minuses = Vector256.Equals(letters, Vector256.Create((byte)'-'));
        var blanks = Vector256.Equals(letters, Vector256.Create((byte)' '))
            | Vector256.Equals(letters, Vector256.Create((byte)'\t'));
        return (
            digits.ExtractMostSignificantBits(),
            minuses.ExtractMostSignificantBits(),
            ~(digits | minuses | blanks).ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(byte* digits, nint length)
    {
        ulong word = Unsafe.ReadUnaligned<ulong>(digits);
        return (BitConverter.IsLittleEndian ? word : BinaryPrimitives.ReverseEndianness(word)) << (int)(-8 * length);
    }

    /// <summary>False if the field has too many digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryCopyField(byte* line, ref ulong starts, ref ulong ends, ulong signed, long* place)
    {
        nint start = (nint)ulong.TrailingZeroCount(starts), length = (nint)ulong.TrailingZeroCount(ends) - start;
        starts &= starts - 1;
        ends &= ends - 1;
        ulong sign = ((signed >> (int)start) & 1) << SignBit;
        if (length <= 8)
        {
            *place = (long)(Word(line + start, length) | sign);
            return true;
        }

        long upper = DigitWord.Value(Word(line + start, length - 8));
        long lower = DigitWord.Value(Word(line + start + length - 8, 8));
        *place = ((upper * 100_000_000) + lower) | (long)(IsConverted | sign);
        return length <= MostDigits;
    }

    private static void Convert(Span<long> column)
    {
        foreach (ref var words in MemoryMarshal.Cast<long, Vector<long>>(column))
        {
            var size = Vector.ConditionalSelect(
                Vector.LessThan(words, Vector<long>.Zero),
                words & new Vector<long>((1L << SignBit) - 1),
                Vector.AsVectorInt64(DigitWord.Values(Vector.AsVectorUInt64(words))));
            var sign = Vector.LessThan(words << (63 - SignBit), Vector<long>.Zero);
            words = (size ^ sign) - sign;
        }
    }

    private Span<long> Column(int field) => fields.AsSpan(field * lineStarts.Length, lineStarts.Length);

    private Span<long> Column(int field, ArcRun run) => Column(field).Slice(run.FirstArc, run.Count);

    private Span<long> Lowers(ArcRun run) => Rules?.Shape == ArcShape.MinCost ? Column(2, run) : [];

    private Span<long> Capacities(ArcRun run) => Column(Rules?.Shape == ArcShape.MaxFlow ? 2 : 3, run);

    private Span<long> Costs(ArcRun run) =>
        Rules?.Shape == ArcShape.MaxFlow ? [] : Column(Rules?.Shape == ArcShape.MinCost ? 4 : 2, run);

    /// <summary>Goes on up to the first line that is not an 'a' and integers, and returns where that starts.</summary>
    private int CopyFields(byte[] block, int start, int fieldCount)
    {
        nint arc = lineCount, stride = lineStarts.Length;
        fixed (byte* text = block)
        fixed (int* startAt = lineStarts)
        fixed (long* firstColumn = fields)
        {
            byte* line = text + start;
            for (; *line == 'a'; arc++)
            {
                var (digits, minuses, others) = Classify(line);
                if (--others == 0)
                {
                    var more = Classify(line + HalfWindow);
                    digits |= more.Digits << HalfWindow;
                    minuses |= more.Minuses << HalfWindow;
                    others = more.Others << HalfWindow;
                }

                // The line runs to the first other byte after its 'a', which must be its ending.
                byte* ending = line + ulong.TrailingZeroCount(others);
                ulong inLine = ~others & (others - 1);
                digits &= inLine;
                minuses &= inLine;
                ulong starts = digits & ~(digits << 1), ends = ~digits & (digits << 1);
                ulong strays = ((digits | minuses) & 2) | (minuses & (~(starts >> 1) | ends));
                if (others == 0 || strays != 0 || BitOperations.PopCount(starts) != fieldCount)
                    break;

                long* place = firstColumn + arc;
                ulong signed = minuses << 1;
                if (!TryCopyField(line, ref starts, ref ends, signed, place)
                    || !TryCopyField(line, ref starts, ref ends, signed, place += stride)
                    || !TryCopyField(line, ref starts, ref ends, signed, place += stride)
                    || (starts != 0
                        && (!TryCopyField(line, ref starts, ref ends, signed, place += stride)
                            || !TryCopyField(line, ref starts, ref ends, signed, place + stride))))
                {
                    break;
                }

                startAt[arc] = (int)(line - text);
                if (*ending == '\n')
                    line = ending + 1;
                else if (*ending == '\r')
                    line = ending + (ending[1] == '\n' ? 2 : 1);
                else
                    break;
            }

            lineCount = (int)arc;
            return (int)(line - text);
        }
    }

    /// <summary>Cuts out the lines whose ends are no nodes, or whose capacity is below their lower bound.</summary>
    private void KeepValid(ArcRun run, ArcRules rules)
    {
        int StartOf(int at) => at < run.Count ? lineStarts[run.FirstArc + at] : run.End;
        for (int first = 0, end; first < run.Count; first = end + 1)
        {
            end = first + CountValid(run with { FirstArc = run.FirstArc + first, Count = run.Count - first }, rules);
            if (end > first)
                Runs.Add(new ArcRun(StartOf(first), StartOf(end), run.FirstArc + first, end - first));
        }
    }

    /// <summary>How many arcs at the start of a run are valid. Their ends are then counted from 0.</summary>
    private int CountValid(ArcRun run, ArcRules rules)
    {
        ReadOnlySpan<long> from = Column(0, run), to = Column(1, run), lowers = Lowers(run);
        var capacities = Capacities(run);
        Span<int> ownTails = tails.AsSpan(run.FirstArc, run.Count), ownHeads = heads.AsSpan(run.FirstArc, run.Count);
        long firstNode = rules.FirstNode;
        ulong nodeCount = (ulong)rules.NodeCount;
        for (int at = 0; at < from.Length; at++)
        {
            long tail = from[at] - firstNode, head = to[at] - firstNode, lower = lowers.IsEmpty ? 0 : lowers[at];
            if ((ulong)tail >= nodeCount || (ulong)head >= nodeCount || capacities[at] < lower)
                return at;
            (ownTails[at], ownHeads[at]) = ((int)tail, (int)head);
        }

        return from.Length;
    }

    private void MakeRoom(int lines)
    {
        if (lines <= lineStarts.Length)
            return;
        int room = lines + (lines / 4);
        tails = GC.AllocateUninitializedArray<int>(room);
        heads = GC.AllocateUninitializedArray<int>(room);
        fields = GC.AllocateUninitializedArray<long>(MostFields * room);
        lineStarts = GC.AllocateUninitializedArray<int>(room);
    }
}

using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>What the lines so far have settled about the <c>a</c> lines to come.</summary>
internal sealed record ArcRules(ArcShape Shape, int NodeCount, int FirstNode);

/// <summary>Plain lines in a row: their bytes in a block, and their place among its plain arcs.</summary>
internal readonly record struct ArcRun(int Start, int End, int FirstArc, int Count);

/// <summary>
/// The fast path for what nearly all of a file is: short <c>a</c> lines of plain integers. It finds a line's fields
/// from bit masks and converts eight digits at a time. Any other line it leaves to the full reader, which alone reports
/// faults. It holds the arcs of one of the <see cref="LineBlocks"/>, and shares nothing with other threads.
/// </summary>
internal sealed unsafe class PlainArcLines
{
    // "a 1 2 3" and its ending.
    private const int ShortestLine = 8;
    private const int MostDigits = 16;
    private const int HalfWindow = ByteWindow.Length / 2;

    private int[] tails = [];
    private int[] heads = [];
    private long[] lowers = [];
    private long[] capacities = [];
    private long[] costs = [];
    private int arcCount;

    private interface IShape
    {
        static abstract ArcShape Shape { get; }
    }

    /// <summary>The rules by which it was parsed. With none, no line is plain.</summary>
    public ArcRules? Rules { get; private set; }

    public List<ArcRun> Runs { get; } = [];

    /// <summary>Finds the plain lines from the start of one line to the end of its block.</summary>
    public void Parse(byte[] block, int start, int end, ArcRules? rules)
    {
        // The kernel reads and writes without checks, on the strength of these and of the room made below.
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)end, (uint)(block.Length - LineBlocks.Padding));
        ArgumentOutOfRangeException.ThrowIfNotEqual(block[end], 0);
        (Rules, arcCount) = (rules, 0);
        Runs.Clear();
        if (rules is null)
            return;

        MakeRoom(((end - start) / ShortestLine) + 1);
        for (int at = start; at < end;)
        {
            int firstArc = arcCount;
            int stop = block[at] != 'a' ? at : rules.Shape switch
            {
                ArcShape.MinCost => ParseRun<MinCost>(block, at, rules),
                ArcShape.MaxFlow => ParseRun<MaxFlow>(block, at, rules),
                _ => ParseRun<Assignment>(block, at, rules),
            };
            if (stop > at)
                Runs.Add(new ArcRun(at, stop, firstArc, arcCount - firstArc));
            at = block.AsSpan(stop..end).IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int rest ? stop + rest + 1 : end;
        }
    }

    /// <summary>Room must be reserved.</summary>
    public void AppendTo(FlowNetwork network, ArcRun run) => network.AppendValid(
        tails.AsSpan(run.FirstArc, run.Count),
        heads.AsSpan(run.FirstArc, run.Count),
        Rules?.Shape == ArcShape.MaxFlow ? [] : costs.AsSpan(run.FirstArc, run.Count),
        capacities.AsSpan(run.FirstArc, run.Count),
        Rules?.Shape == ArcShape.MinCost ? lowers.AsSpan(run.FirstArc, run.Count) : []);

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

    /// <summary>The digits of the next field. If they are too many, it is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Next(byte* line, ref ulong starts, ref ulong ends)
    {
        nint start = (nint)ulong.TrailingZeroCount(starts), length = (nint)ulong.TrailingZeroCount(ends) - start;
        starts &= starts - 1;
        ends &= ends - 1;
        if (length <= 8)
            return Value(line + start, length);
        return length > MostDigits
            ? -1
            : (Value(line + start, length - 8) * 100_000_000) + Value(line + start + length - 8, 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Value(byte* digits, nint length)
    {
        ulong word = Unsafe.ReadUnaligned<ulong>(digits);
        word = BitConverter.IsLittleEndian ? word : BinaryPrimitives.ReverseEndianness(word);
        return DigitWord.Value(word << (int)(-8 * length));
    }

    /// <summary>Takes the first field off the starts, and gives its size the sign that stands before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Signed(long size, ulong signed, ref ulong starts)
    {
        long sign = -(long)((signed >> BitOperations.TrailingZeroCount(starts)) & 1);
        starts &= starts - 1;
        return (size ^ sign) - sign;
    }

    /// <summary>Parses lines up to the first that is not plain, and returns where that starts.</summary>
    private int ParseRun<TShape>(byte[] block, int start, ArcRules rules)
        where TShape : struct, IShape
    {
        long firstNode = rules.FirstNode, nodeCount = rules.NodeCount;
        nint arc = arcCount;
        fixed (byte* text = block)
        fixed (int* tailAt = tails, headAt = heads)
        fixed (long* lowerAt = lowers, capacityAt = capacities, costAt = costs)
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
                nint length = (nint)ulong.TrailingZeroCount(others);
                ulong inLine = ~others & (others - 1);
                digits &= inLine;
                minuses &= inLine;
                ulong starts = digits & ~(digits << 1), ends = ~digits & (digits << 1);
                if (others == 0 || ((digits | minuses) & 2) != 0
                    || BitOperations.PopCount(starts) != (TShape.Shape == ArcShape.MinCost ? 5 : 3))
                {
                    break;
                }

                long tail = Next(line, ref starts, ref ends) - firstNode;
                long head = Next(line, ref starts, ref ends) - firstNode;
                ulong numbers = starts;
                long lower = TShape.Shape == ArcShape.MinCost ? Next(line, ref starts, ref ends) : 0;
                long capacity = TShape.Shape == ArcShape.Assignment ? 1 : Next(line, ref starts, ref ends);
                long cost = TShape.Shape == ArcShape.MaxFlow ? 0 : Next(line, ref starts, ref ends);
                if ((lower | capacity | cost) < 0)
                    break;

                // A minus must follow a blank, and start one of the numbers after the ends.
                if (TShape.Shape == ArcShape.MaxFlow ? minuses != 0 : (minuses & (~(numbers >> 1) | (digits << 1))) != 0)
                    break;
                if (TShape.Shape == ArcShape.MinCost)
                {
                    lower = Signed(lower, minuses << 1, ref numbers);
                    capacity = Signed(capacity, minuses << 1, ref numbers);
                }

                if (TShape.Shape != ArcShape.MaxFlow)
                    costAt[arc] = Signed(cost, minuses << 1, ref numbers);
                if ((ulong)tail >= (ulong)nodeCount || (ulong)head >= (ulong)nodeCount || capacity < lower)
                    break;
                tailAt[arc] = (int)tail;
                headAt[arc] = (int)head;
                capacityAt[arc] = capacity;
                if (TShape.Shape == ArcShape.MinCost)
                    lowerAt[arc] = lower;

                if (line[length] == '\n')
                    line += length + 1;
                else if (line[length] == '\r')
                    line += length + (line[length + 1] == '\n' ? 2 : 1);
                else
                    break;
            }

            arcCount = (int)arc;
            return (int)(line - text);
        }
    }

    private void MakeRoom(int arcs)
    {
        if (arcs <= tails.Length)
            return;
        int room = arcs + (arcs / 2);
        heads = GC.AllocateUninitializedArray<int>(room);
        lowers = GC.AllocateUninitializedArray<long>(room);
        capacities = GC.AllocateUninitializedArray<long>(room);
        costs = GC.AllocateUninitializedArray<long>(room);
        tails = GC.AllocateUninitializedArray<int>(room);
    }

    private readonly struct MinCost : IShape
    {
        public static ArcShape Shape => ArcShape.MinCost;
    }

    private readonly struct MaxFlow : IShape
    {
        public static ArcShape Shape => ArcShape.MaxFlow;
    }

    private readonly struct Assignment : IShape
    {
        public static ArcShape Shape => ArcShape.Assignment;
    }
}

using System.Runtime.CompilerServices;
using System.Text;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>The fields of an <c>a</c> line, with nodes counted from 0.</summary>
internal readonly record struct ArcLine(int Tail, int Head, long Lower, long Capacity, long Cost)
{
    public static ArcLine ReadMinCost(ref Fields fields, int lastNode)
    {
        fields.Shape = "an arc needs tail, head, lower bound, capacity and cost";
        int tail = ReadNode(ref fields, lastNode, "tail"), head = ReadNode(ref fields, lastNode, "head");

        // Missing fields are the likelier fault, and would make any complaint about this one misleading.
        if (!fields.TryPlainInteger(out long lower))
            lower = fields.Remaining() < 3 ? throw fields.Error(fields.Shape) : fields.Integer("lower bound");
        long capacity = ReadCapacity(ref fields, lower);
        long cost = fields.Integer("cost");
        fields.ExpectEnd();
        return new ArcLine(tail, head, lower, capacity, cost);
    }

    public static ArcLine ReadMaxFlow(ref Fields fields, int lastNode)
    {
        fields.Shape = "an arc of a max-flow problem needs tail, head and capacity";
        int tail = ReadNode(ref fields, lastNode, "tail"), head = ReadNode(ref fields, lastNode, "head");
        long capacity = ReadCapacity(ref fields, lower: 0);
        fields.ExpectEnd();
        return new ArcLine(tail, head, Lower: 0, capacity, Cost: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadNode(ref Fields fields, int lastNode, string what)
    {
        long id = fields.Integer(what);
        return id >= 1 && id <= lastNode ? (int)id - 1 : throw NoSuchNode(fields, id, lastNode);
    }

    private static InputException NoSuchNode(in Fields fields, long id, int lastNode) =>
        fields.Error($"node {id} is outside 1 to {lastNode}");

    private static long ReadCapacity(ref Fields fields, long lower)
    {
        if (!fields.TryPlainInteger(out long capacity))
        {
            var field = fields.Next();
            var word = field.StartsWith("+"u8) ? field[1..] : field;
            if (Ascii.EqualsIgnoreCase(word, "inf"u8) || Ascii.EqualsIgnoreCase(word, "infinity"u8))
                return FlowNetwork.Unlimited;
            capacity = fields.ToInteger(field, "capacity");
        }

        if (capacity >= lower && capacity != FlowNetwork.Unlimited)
            return capacity;
        return capacity < lower && capacity < 0 ? FlowNetwork.Unlimited : throw BadCapacity(fields, capacity, lower);
    }

    private static InputException BadCapacity(in Fields fields, long capacity, long lower) => fields.Error(
        capacity < lower
            ? $"capacity {capacity} is below the lower bound {lower}"
            : $"a capacity must be above {long.MinValue}; scale down the amounts");
}

using System.Globalization;
using System.Text;
using Penstock.Model;

namespace Penstock.Native.Interop;

/// <summary>One argument's items, in the caller's memory. It must not outlive the call.</summary>
internal readonly unsafe struct Column(string name, DataType type, void* data, int count)
{
    private const long MostExactDouble = 1L << 53;
    private const long MostShortDouble = 99_999_999_999_999;

    public string Name => name;

    public DataType Type => type;

    public int Count => count;

    public bool IsGiven => type != DataType.None;

    public bool IsReal => type == DataType.Float64;

    /// <summary>Whether no item would be taken for a rounded number if it were a double.</summary>
    public bool FitsDoubles => FirstWholeBeyond(MostShortDouble) < 0;

    /// <summary>Empty if it was not given.</summary>
    public ReadOnlySpan<long> Wholes => As<long>(DataType.Int64);

    public ReadOnlySpan<double> Reals => As<double>(DataType.Float64);

    public ReadOnlySpan<bool> Flags => As<bool>(DataType.Bool);

    public ReadOnlySpan<byte> Bytes => As<byte>(DataType.Bytes);

    public string? Text => IsGiven ? Encoding.UTF8.GetString(As<byte>(DataType.Text)) : null;

    /// <summary>An item, or 0 if the argument was not given.</summary>
    public ExactNumber this[int index] =>
        !IsGiven ? 0L
        : !IsReal ? Wholes[index]
        : double.IsFinite(Reals[index]) ? (ExactNumber)Reals[index]
        : throw Fault(index, "it must be finite");

    /// <summary>An item that may be unlimited, as all are if the argument was not given.</summary>
    public ExactNumber? LimitAt(int index) =>
        !IsGiven || (IsReal ? double.IsPositiveInfinity(Reals[index]) : Wholes[index] == FlowNetwork.Unlimited)
            ? null
            : this[index];

    public ReadOnlySpan<T> As<T>(DataType wanted)
        where T : unmanaged => type == wanted || !IsGiven
            ? new(data, count)
            : throw new ArgumentException($"{name} cannot be of type {type}.");

    /// <summary>The items as numbers of nodes, rows or the like, of which there are so many.</summary>
    public ReadOnlySpan<int> Indices(int limit = int.MaxValue)
    {
        int bad = limit == 0 ? Math.Min(count, 1) - 1
            : type == DataType.Int32 ? As<int>(type).IndexOfAnyExceptInRange(0, limit - 1)
            : Wholes.IndexOfAnyExceptInRange(0, limit - 1);
        if (bad >= 0)
            throw Fault(bad, $"it must be at least 0 and below {limit}");
        if (type == DataType.Int32)
            return As<int>(type);

        var wide = Wholes;
        int[] narrow = GC.AllocateUninitializedArray<int>(count);
        for (int index = 0; index < narrow.Length; index++)
            narrow[index] = (int)wide[index];
        return narrow;
    }

    /// <summary>The items in doubles, with infinity for no limit.</summary>
    public ReadOnlySpan<double> ToDoubles()
    {
        if (IsReal)
            return Reals;
        if (FirstWholeBeyond(MostExactDouble) is >= 0 and int large)
            throw Fault(large, "here a whole number beside floats must be within 2^53. For no limit, use infinity");
        var wholes = Wholes;
        double[] doubles = GC.AllocateUninitializedArray<double>(count);
        for (int index = 0; index < doubles.Length; index++)
            doubles[index] = wholes[index] == FlowNetwork.Unlimited ? double.PositiveInfinity : wholes[index];
        return doubles;
    }

    public void RequireNumbers()
    {
        var reals = IsReal ? Reals : [];
        for (int index = 0; index < reals.Length; index++)
        {
            if (!(Math.Abs(reals[index]) < long.MaxValue))
                throw Fault(index, "it must be finite, and its whole part must fit in 64 bits");
        }
    }

    public void RequireLimits(Column lowers)
    {
        for (int index = 0; index < count; index++)
        {
            bool isAllowed = !IsReal && !lowers.IsReal
                ? Wholes[index] >= (lowers.IsGiven ? lowers.Wholes[index] : 0) || Wholes[index] == FlowNetwork.Unlimited
                : RealAt(index) >= lowers.RealAt(index) || (!IsReal && Wholes[index] == FlowNetwork.Unlimited);
            if (!isAllowed)
                throw Fault(index, lowers.IsGiven ? "it must be at least its lower bound" : "it must be at least 0");
            if (IsReal && Reals[index] is >= long.MaxValue and < double.PositiveInfinity)
                throw Fault(index, "its whole part must fit in 64 bits. For no limit, use infinity");
        }
    }

    public Column OfLength(int length) => !IsGiven || count == length
        ? this
        : throw new ArgumentException($"{name} must have {length} entries, not {count}.");

    public ArgumentException Fault(int index, string rule)
    {
        string item = IsReal ? Reals[index].ToString(CultureInfo.InvariantCulture)
            : $"{(type == DataType.Int32 ? As<int>(type)[index] : Wholes[index])}";
        return new ArgumentException($"{name}{(count > 1 ? $"[{index}]" : "")} is {item}, but {rule}.");
    }

    private int FirstWholeBeyond(long most)
    {
        var wholes = IsReal ? [] : Wholes;
        for (int index = 0; index < wholes.Length; index++)
        {
            if (wholes[index] != FlowNetwork.Unlimited && Math.Abs(wholes[index]) > most)
                return index;
        }

        return -1;
    }

    private double RealAt(int index) => !IsGiven ? 0 : IsReal ? Reals[index] : Wholes[index];
}

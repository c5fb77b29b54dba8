using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Penstock.Certificates;
using Penstock.Model;

namespace Penstock.Native.Interop;

/// <summary>A part of a result, laid out as the caller will get it.</summary>
internal sealed class Field(DataType type, Array items, bool isArray)
{
    public FieldShape Shape => new() { Type = type, IsArray = isArray ? 1 : 0, Count = items.Length };

    public static implicit operator Field(bool value) => new(DataType.Bool, new[] { value }, isArray: false);

    public static implicit operator Field(int value) => new(DataType.Int32, new[] { value }, isArray: false);

    public static implicit operator Field(long value) => new(DataType.Int64, new[] { value }, isArray: false);

    public static implicit operator Field(double value) => new(DataType.Float64, new[] { value }, isArray: false);

    public static implicit operator Field(AnswerStatus status) => (int)status;

    public static implicit operator Field(string text) => new(DataType.Text, Terminated(text), isArray: false);

    public static implicit operator Field(bool[] values) => new(DataType.Bool, values, isArray: true);

    public static implicit operator Field(byte[] values) => new(DataType.Bytes, values, isArray: true);

    public static implicit operator Field(int[] values) => new(DataType.Int32, values, isArray: true);

    public static implicit operator Field(long[] values) => new(DataType.Int64, values, isArray: true);

    public static implicit operator Field(double[] values) => new(DataType.Float64, values, isArray: true);

    /// <param name="number">Whole unless it is to be real.</param>
    /// <param name="isReal">Whether to round it to a double.</param>
    public static Field Of(ExactNumber number, bool isReal) =>
        isReal ? number.ToDouble()
        : number.Floor(0) is var whole && whole.GetBitLength() < 64 ? (Field)(long)whole
        : new Field(DataType.Digits, Terminated($"{whole}"), isArray: false);

    /// <summary>Numbers of which each is whole unless all are to be real. Null is no limit.</summary>
    public static Field Of(int count, Func<int, ExactNumber?> itemAt, bool isReal)
    {
        var items = Enumerable.Range(0, count).Select(itemAt);
        return isReal
            ? items.Select(item => item?.ToDouble() ?? double.PositiveInfinity).ToArray()
            : Wholes(items.Select(item => item?.Floor(0) ?? FlowNetwork.Unlimited));
    }

    public static Field? Of(Verdict verdict, string name) => name switch
    {
        "accepted" => verdict.IsAccepted,
        "reason" => verdict.Reason,
        _ => (Field?)null,
    };

    public static Field Wholes<T>(IEnumerable<T> numbers)
        where T : IBinaryInteger<T>
    {
        try
        {
            return numbers.Select(long.CreateChecked).ToArray();
        }
        catch (OverflowException)
        {
            return new Field(DataType.Digits, Terminated(string.Join(' ', numbers)), isArray: true);
        }
    }

    public unsafe void CopyTo(void* buffer)
    {
        long size = items.LongLength * type switch
        {
            DataType.Int32 => sizeof(int),
            DataType.Int64 or DataType.Float64 => sizeof(long),
            _ => 1,
        };
        fixed (byte* start = &MemoryMarshal.GetArrayDataReference(items))
            Buffer.MemoryCopy(start, buffer, size, size);
    }

    private static byte[] Terminated(string text) => Encoding.UTF8.GetBytes($"{text}\0");
}

/// <summary>What a call found. A field is worked out when it is first asked for, and null if there is none.</summary>
internal sealed class Result(Func<string, Field?> find)
{
    private readonly Dictionary<string, Field?> found = [];

    public Field? this[string name]
    {
        get
        {
            lock (found)
                return found.TryGetValue(name, out var known) ? known : found[name] = find(name);
        }
    }

    public static Result Of(string only, Field field) => new(name => name == only ? field : null);

    public static Result Of(Dictionary<string, Field?> fields) => new(fields.GetValueOrDefault);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Native.Calls;

/// <summary>Packs an answer with all its digits, so that it can be checked later and in another process.</summary>
internal sealed class ProofWriter
{
    private readonly List<byte> bytes = [];

    /// <param name="kind">Tells this layout from every other, past or present.</param>
    public ProofWriter(byte kind) => Item(kind);

    public byte[] ToArray() => [.. bytes];

    public ProofWriter Item<T>(T item)
        where T : unmanaged
    {
        bytes.AddRange(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in item)));
        return this;
    }

    public ProofWriter Items<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        Item(items.Length);
        bytes.AddRange(MemoryMarshal.AsBytes(items));
        return this;
    }

    public ProofWriter Indices(IReadOnlyList<int> indices) => Items<int>([.. indices]);

    public ProofWriter Whole(BigInteger number) => Items<byte>(number.ToByteArray());

    public ProofWriter Number(ExactNumber number) => Whole(number.Digits).Item(number.Places);

    public ProofWriter Numbers(IReadOnlyList<ExactNumber> numbers) =>
        numbers.Aggregate(Item(numbers.Count), (writer, number) => writer.Number(number));

    /// <summary>In 64 bits each, unless one needs more.</summary>
    public ProofWriter Vector(IReadOnlyList<Int128> values)
    {
        long[] narrow = GC.AllocateUninitializedArray<long>(values.Count);
        try
        {
            IntegerVector.Copy(values, narrow);
        }
        catch (OverflowException)
        {
            return Item(true).Items<Int128>([.. values]);
        }

        return Item(false).Items<long>(narrow);
    }
}

/// <summary>Reads what a <see cref="ProofWriter"/> wrote, in the same order.</summary>
internal ref struct ProofReader
{
    // A double's exact value has at most this many decimal places, and a product of two has twice as many.
    private const int MostPlaces = 2 * 1074;

    private ReadOnlySpan<byte> rest;

    public ProofReader(ReadOnlySpan<byte> proof, byte kind)
    {
        rest = proof;
        if (Item<byte>() != kind)
            throw Damaged();
    }

    public readonly bool IsAtEnd => rest.IsEmpty;

    public static ArgumentException Damaged() => new("The proof is damaged, or is for another kind of problem.");

    public T Item<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public T[] Items<T>()
        where T : unmanaged
    {
        var bytes = Take((long)Item<int>() * Unsafe.SizeOf<T>());
        var items = new T[bytes.Length / Unsafe.SizeOf<T>()];
        bytes.CopyTo(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }

    public BigInteger Whole() => new(Take(Item<int>()));

    public ExactNumber Number() => new(Whole(), Places());

    public int Places() => Item<int>() is >= 0 and <= MostPlaces and int places ? places : throw Damaged();

    public ExactNumber[] Numbers()
    {
        int count = Item<int>();
        var numbers = (uint)count <= rest.Length ? new ExactNumber[count] : throw Damaged();
        for (int index = 0; index < count; index++)
            numbers[index] = Number();
        return numbers;
    }

    public IntegerVector Vector() =>
        Item<bool>() ? IntegerVector.Of<Int128>(Items<Int128>()) : IntegerVector.Of<long>(Items<long>());

    private ReadOnlySpan<byte> Take(long length)
    {
        var taken = length >= 0 && length <= rest.Length ? rest[..(int)length] : throw Damaged();
        rest = rest[taken.Length..];
        return taken;
    }
}

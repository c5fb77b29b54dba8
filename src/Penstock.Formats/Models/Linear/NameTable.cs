using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Penstock.Collections;
using Penstock.Formats.Text;

namespace Penstock.Formats.Models.Linear;

/// <summary>
/// Numbers names in the order that they are first met. They stay bytes, since a large model's are mostly never shown.
/// </summary>
internal sealed class NameTable
{
    // Unknown to whoever wrote the file, so that no choice of names makes them all collide.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();

    private byte[] letters = new byte[256];
    private int[] starts = new int[16];
    private (uint Hash, int Ordinal)[] slots = new (uint, int)[32];

    public int Count { get; private set; }

    public string this[int index] => LegacyText.Utf8OrWindows1252.GetString(BytesOf(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> BytesOf(int index) => letters.AsSpan(starts[index], starts[index + 1] - starts[index]);

    /// <summary>−1 if there is no such name.</summary>
    public int Find(ReadOnlySpan<byte> name) => SlotFor(name, HashOf(name)).Ordinal - 1;

    /// <summary>The number for a name, which is the next one if the name is new.</summary>
    public int Add(ReadOnlySpan<byte> name)
    {
        uint hash = HashOf(name);
        ref var slot = ref SlotFor(name, hash);
        if (slot.Ordinal > 0)
            return slot.Ordinal - 1;

        int start = starts[Count];
        slot = (hash, ++Count);
        Arrays.Cover(ref starts, Count);
        Arrays.Cover(ref letters, start + name.Length);
        name.CopyTo(letters.AsSpan(start));
        starts[Count] = start + name.Length;
        if (2L * Count > slots.Length)
            Rehash();
        return Count - 1;
    }

    /// <summary>Always takes the next number. A name that is taken gets that number added to it.</summary>
    public int AddUnique(string name)
    {
        int index = Count;
        while (Add(Encoding.UTF8.GetBytes(name)) != index)
            name += $"_{index + 1}";
        return index;
    }

    private static uint HashOf(ReadOnlySpan<byte> name)
    {
        static ulong Mixed(ulong word) => Math.BigMul(word, 0x9e3779b97f4a7c15, out ulong low) ^ low;
        ulong hash = Seed + (ulong)name.Length, last = 0;
        for (; name.Length >= sizeof(ulong); name = name[sizeof(ulong)..])
            hash = Mixed(hash ^ MemoryMarshal.Read<ulong>(name));
        foreach (byte letter in name)
            last = (last << 8) | letter;
        return (uint)Mixed(Mixed(hash ^ last));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (uint Hash, int Ordinal) SlotFor(ReadOnlySpan<byte> name, uint hash)
    {
        var table = slots;
        for (int at = (int)hash; ; at++)
        {
            ref var slot = ref table[at & (table.Length - 1)];
            if (slot.Ordinal == 0 || (slot.Hash == hash && BytesOf(slot.Ordinal - 1).SequenceEqual(name)))
                return ref slot;
        }
    }

    private void Rehash()
    {
        var table = new (uint Hash, int Ordinal)[2 * slots.Length];
        foreach (var slot in slots)
        {
            int at = (int)slot.Hash & (table.Length - 1);
            while (slot.Ordinal > 0 && table[at].Ordinal > 0)
                at = (at + 1) & (table.Length - 1);
            if (slot.Ordinal > 0)
                table[at] = slot;
        }

        slots = table;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Tables;

/// <summary>Numbers the nodes of a network by name, in the order that they are first met.</summary>
internal sealed class NodeNames
{
    private const int MostPackedLetters = 8;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> longNames =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    // A short name is packed in the highest bytes of a word, which makes the usual look-up one read of memory.
    private (ulong Letters, int Node)[] shortNames = new (ulong, int)[64];

    public NodeNames(IEnumerable<string>? known = null)
    {
        foreach (string name in known ?? [])
            Add(name);
    }

    public IReadOnlyList<string> All => names;

    public int Count => names.Count;

    /// <summary>−1 if there is no such name.</summary>
    public int Find(ReadOnlySpan<char> name) => Pack(name) is not 0 and ulong letters
        ? SlotFor(letters) is (not 0, var packed) ? packed : -1
        : longNames.TryGetValue(name, out int node) ? node : -1;

    /// <summary>The number for a name, which is the next one if the name is new.</summary>
    public int Add(ReadOnlySpan<char> name)
    {
        if (Pack(name) is not 0 and ulong letters)
            return Add(letters);
        if (longNames.TryGetValue(name, out int known))
            return known;
        names.Add(name.ToString());
        return longNames.Dictionary[names[^1]] = names.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ulong letters) => SlotFor(letters) is (not 0, var node) ? node : AddNew(letters);

    /// <summary>A hint that a packed name will soon be looked up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(ulong letters) => Prefetch.Entry(shortNames, HomeOf(letters));

    /// <summary>Forgets the names from a number on.</summary>
    public void Truncate(int count)
    {
        if (count == names.Count)
            return;
        names[count..].ForEach(name => longNames.Remove(name));
        names.RemoveRange(count, names.Count - count);
        Rehash(shortNames.Length);
    }

    /// <summary>The known name that is spelled most like a text, among some nodes.</summary>
    public string? Nearest(string text, IEnumerable<int> among) =>
        among.Take(200_000).Select(node => names[node]).MinBy(name => Spelling.Distance(name, text)) is { } nearest
            ? Notation.Printable(nearest)
            : null;

    /// <summary>0 if the name does not fit.</summary>
    private static ulong Pack(ReadOnlySpan<char> name)
    {
        if (name.Length > MostPackedLetters)
            return 0;
        ulong letters = 0;
        int misfits = 0;
        foreach (char letter in name)
            (letters, misfits) = ((letters >> 8) | ((ulong)letter << 56), misfits | letter | (letter - 1));
        return (uint)misfits < 256 ? letters : 0;
    }

    private static string Unpack(ulong letters)
    {
        int length = MostPackedLetters - (BitOperations.TrailingZeroCount(letters) / 8);
        return string.Create(length, letters, static (name, word) =>
        {
            for (int at = name.Length - 1; at >= 0; at--, word <<= 8)
                name[at] = (char)(word >> 56);
        });
    }

    /// <summary>Names that are numbers go to their values, so the usual ids neither collide nor scatter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HomeOf(ulong letters) =>
        (int)((letters & 0x4040404040404040) == 0 ? DigitWord.Value(letters) : BitOperations.Crc32C(0, letters))
        & (shortNames.Length - 1);

    /// <summary>Each name probes with a stride of its own, so a run of ids is no obstacle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (ulong Letters, int Node) SlotFor(ulong letters)
    {
        var table = shortNames;
        int at = HomeOf(letters);
        while (table[at].Letters != letters && table[at].Letters != 0)
            at = (at + (int)(BitOperations.Crc32C(1, letters * 0x9e3779b97f4a7c15) | 1)) & (table.Length - 1);
        return ref table[at];
    }

    private int AddNew(ulong letters)
    {
        SlotFor(letters) = (letters, names.Count);
        names.Add(Unpack(letters));
        if (2L * names.Count > shortNames.Length)
            Rehash(2 * shortNames.Length);
        return names.Count - 1;
    }

    private void Rehash(int size)
    {
        var old = shortNames;
        shortNames = new (ulong, int)[size];
        foreach (var slot in old)
        {
            if (slot.Letters != 0 && slot.Node < names.Count)
                SlotFor(slot.Letters) = slot;
        }
    }
}

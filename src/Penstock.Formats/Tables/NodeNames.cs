using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Formats.Tables;

/// <summary>Numbers the nodes of a network by name, in the order that they are first met.</summary>
internal sealed class NodeNames
{
    private const int MostPackedLetters = 8;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int> numbers = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> lookup;

    // Short names are also kept packed in a word, which makes the usual look-up one read of memory.
    private (ulong Letters, int Node)[] packed = new (ulong, int)[64];

    public NodeNames(IEnumerable<string>? known = null)
    {
        lookup = numbers.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (string name in known ?? [])
            Add(name);
    }

    public IReadOnlyList<string> All => names;

    public int Find(ReadOnlySpan<char> name) => lookup.TryGetValue(name, out int node) ? node : -1;

    /// <summary>The number for a name, which is the next one if the name is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<char> name)
    {
        ulong letters = Pack(name);
        ref var slot = ref SlotFor(letters);
        return letters != 0 && slot.Letters == letters ? slot.Node : AddSlowly(name, letters);
    }

    /// <summary>Forgets the names from a number on.</summary>
    public void Truncate(int count)
    {
        if (count == names.Count)
            return;
        names[count..].ForEach(name => numbers.Remove(name));
        names.RemoveRange(count, names.Count - count);
        Repack(packed.Length);
    }

    /// <summary>The known name that is spelled most like a text, among some nodes.</summary>
    public string? Nearest(string text, IEnumerable<int> among) =>
        among.Take(200_000).Select(node => names[node]).MinBy(name => Spelling.Distance(name, text)) is { } nearest ? Notation.Printable(nearest) : null;

    /// <summary>0 if the name does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Pack(ReadOnlySpan<char> name)
    {
        if (name.Length > MostPackedLetters)
            return 0;
        ulong letters = 0;
        int misfits = 0;
        foreach (char letter in name)
            (letters, misfits) = ((letters << 8) | letter, misfits | letter | (letter - 1));
        return (uint)misfits < 256 ? letters : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (ulong Letters, int Node) SlotFor(ulong letters)
    {
        var table = packed;
        int at = (int)((letters * 0x9e3779b97f4a7c15) >> 33) & (table.Length - 1);
        while (table[at].Letters != letters && table[at].Letters != 0)
            at = (at + 1) & (table.Length - 1);
        return ref table[at];
    }

    private int AddSlowly(ReadOnlySpan<char> name, ulong letters)
    {
        if (letters == 0 && Find(name) is >= 0 and int known)
            return known;

        names.Add(name.ToString());
        numbers.Add(names[^1], names.Count - 1);
        if (letters != 0)
            SlotFor(letters) = (letters, names.Count - 1);
        if (2 * names.Count > packed.Length)
            Repack(2 * packed.Length);
        return names.Count - 1;
    }

    private void Repack(int size)
    {
        packed = new (ulong, int)[size];
        for (int node = 0; node < names.Count; node++)
        {
            if (Pack(names[node]) is not 0 and ulong letters)
                SlotFor(letters) = (letters, node);
        }
    }
}

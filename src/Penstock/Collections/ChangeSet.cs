using System.Runtime.InteropServices;

namespace Penstock.Collections;

/// <summary>Numbered items that have changed, each listed once, in the order of its first change.</summary>
internal sealed class ChangeSet
{
    private readonly List<int> items = [];
    private bool[] isListed = [];

    public int Count => items.Count;

    public ReadOnlySpan<int> Items => CollectionsMarshal.AsSpan(items);

    public bool Contains(int item) => item < isListed.Length && isListed[item];

    public bool Add(int item)
    {
        Arrays.Cover(ref isListed, item);
        if (isListed[item])
            return false;
        isListed[item] = true;
        items.Add(item);
        return true;
    }

    public void Clear()
    {
        foreach (int item in items)
            isListed[item] = false;
        items.Clear();
    }
}

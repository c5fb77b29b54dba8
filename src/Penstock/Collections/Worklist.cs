namespace Penstock.Collections;

/// <summary>A stack of numbered items that holds each at most once.</summary>
internal sealed class Worklist
{
    private readonly Stack<int> items = [];
    private bool[] isListed = [];

    public int Count => items.Count;

    public int Peek() => items.Peek();

    public void Pop() => isListed[items.Pop()] = false;

    public void Push(int item)
    {
        Arrays.Cover(ref isListed, item);
        if (!isListed[item])
            items.Push(item);
        isListed[item] = true;
    }

    public void Keep(Func<int, bool> isWanted)
    {
        int[] wanted = [.. items.Where(isWanted)];
        Clear();
        Array.ForEach(wanted, Push);
    }

    public void Clear()
    {
        while (Count > 0)
            Pop();
    }
}

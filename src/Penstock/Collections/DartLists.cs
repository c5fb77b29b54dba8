namespace Penstock.Collections;

/// <summary>The darts that leave each vertex of a changing graph, as doubly linked lists.</summary>
internal sealed class DartLists
{
    // Codes are stored plus one, so that fresh memory is an empty list.
    private int[] first = [];
    private (int Next, int Previous)[] links = [];

    public Enumerator this[int vertex] => new(links, vertex < first.Length ? first[vertex] : 0);

    public void Add(int edge, int tail, int head)
    {
        Arrays.Cover(ref first, Math.Max(tail, head));
        Arrays.Cover(ref links, (2 * edge) + 2);
        Push((2 * edge) + 1, tail);
        Push((2 * edge) + 2, head);
    }

    public void Remove(int edge, int tail, int head)
    {
        Unlink((2 * edge) + 1, tail);
        Unlink((2 * edge) + 2, head);
    }

    private void Push(int entry, int vertex)
    {
        links[entry] = (first[vertex], 0);
        links[first[vertex]].Previous = entry;
        first[vertex] = entry;
    }

    private void Unlink(int entry, int vertex)
    {
        var (next, previous) = links[entry];
        (previous == 0 ? ref first[vertex] : ref links[previous].Next) = next;
        links[next].Previous = previous;
    }

    internal struct Enumerator((int Next, int Previous)[] links, int upcoming)
    {
        public Dart Current { get; private set; }

        public readonly Enumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            if (upcoming == 0)
                return false;
            (Current, upcoming) = (new Dart(upcoming - 1), links[upcoming].Next);
            return true;
        }
    }
}

using System.Collections;

namespace Penstock.Cli.Watching;

/// <summary>The names of nodes that come and go. A removed node's name is forgotten, and free for a new node.</summary>
internal sealed class LiveNames : IReadOnlyList<string>
{
    private readonly Dictionary<string, int> nodeOf = new(StringComparer.Ordinal);
    private readonly Dictionary<int, string> nameOf = [];

    public LiveNames(IEnumerable<string> known)
    {
        // A matrix may give an origin and a destination the same name. It then stands for the first.
        foreach (string name in known)
        {
            nodeOf.TryAdd(name, Count);
            nameOf[Count++] = name;
        }
    }

    /// <summary>How many nodes were ever named.</summary>
    public int Count { get; private set; }

    public string this[int node] => nameOf.GetValueOrDefault(node) ?? $"(removed {node + 1})";

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(node => this[node]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public bool Has(string name) => nodeOf.ContainsKey(name);

    /// <summary>The number for a name, which is the next one if the name is new.</summary>
    public int Add(string name)
    {
        if (nodeOf.TryAdd(name, Count))
            nameOf[Count++] = name;
        return nodeOf[name];
    }

    public void Remove(int node)
    {
        if (nameOf.Remove(node, out string? name) && nodeOf.GetValueOrDefault(name) == node)
            nodeOf.Remove(name);
    }

    /// <summary>Forgets the names from a number on, as those of a line that was refused.</summary>
    public void Truncate(int count)
    {
        while (Count > count)
            Remove(--Count);
    }
}

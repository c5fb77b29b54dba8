namespace Penstock.Collections;

/// <summary>
/// A set of nodes, as a list and as a flag for each. The form that was not given is made on first use.
/// </summary>
internal sealed class NodeSet
{
    private bool[]? isMember;
    private IReadOnlyList<int>? members;

    public NodeSet(bool[] isMember) => this.isMember = isMember;

    public NodeSet(int[] members) => this.members = members.AsReadOnly();

    public IReadOnlyList<int> Members => members ??= List(isMember);

    public bool Contains(int node) => (uint)node < (uint)(isMember ??= Flag(Members)).Length && isMember[node];

    /// <summary>Writes the flags of as many nodes as there is room for.</summary>
    public void CopyTo(Span<bool> destination)
    {
        isMember ??= Flag(Members);
        destination.Clear();
        isMember.AsSpan(0, Math.Min(isMember.Length, destination.Length)).CopyTo(destination);
    }

    private static System.Collections.ObjectModel.ReadOnlyCollection<int> List(ReadOnlySpan<bool> flags)
    {
        var list = new int[flags.Count(true)];
        for (int node = 0, found = 0; found < list.Length; node++)
        {
            list[found] = node;
            found += flags[node] ? 1 : 0;
        }

        return list.AsReadOnly();
    }

    private static bool[] Flag(IReadOnlyList<int> list)
    {
        var flags = new bool[list.Append(-1).Max() + 1];
        foreach (int node in list)
            flags[node] = true;
        return flags;
    }
}

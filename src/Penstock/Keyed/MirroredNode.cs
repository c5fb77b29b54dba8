using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Keyed;

/// <summary>A node of a keyed live network, and what stands for it in the numbered one.</summary>
internal sealed class MirroredNode<TNode> : IChangeListener
    where TNode : notnull
{
    public MirroredNode(Mirror<TNode> mirror, TNode key)
    {
        (Mirror, Order) = (mirror, mirror.NextOrder());
        Handle = new NetworkNode<TNode>(key) { Listener = this };
        mirror.Note(this);
    }

    public Mirror<TNode> Mirror { get; }

    public NetworkNode<TNode> Handle { get; }

    public long Order { get; }

    /// <summary>Those that leave or enter it.</summary>
    public HashSet<MirroredArc<TNode>> Arcs { get; } = [];

    /// <summary>It has the supply, and the arcs that enter.</summary>
    public int Entry { get; set; } = Numbering.None;

    /// <summary>It has the arcs that leave. With no limits, it is the entry.</summary>
    public int Exit { get; set; } = Numbering.None;

    /// <summary>The arc from the entry to the exit.</summary>
    public int Passage { get; set; } = Numbering.None;

    public bool IsNoted { get; set; }

    public bool IsRemoved { get; set; }

    public (ExactNumber? Capacity, ExactNumber Cost) Limits => (Handle.Capacity, Handle.Cost);

    public (ExactNumber? Capacity, ExactNumber Cost) PassedLimits { get; set; }

    public bool HasLimits => Handle.Capacity is not null || Handle.Cost != 0;

    public void Changing()
    {
        using var use = Mirror.Enter();
        Mirror.Note(this);
    }
}

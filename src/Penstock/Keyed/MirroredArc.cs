using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Keyed;

/// <summary>An arc of a keyed live network, and what stands for it in the numbered one.</summary>
internal sealed class MirroredArc<TNode> : IChangeListener
    where TNode : notnull
{
    private static readonly ExactNumber Half = new(5, places: 1);

    public MirroredArc(MirroredNode<TNode> tail, MirroredNode<TNode> head, NetworkArc<TNode> handle)
    {
        (Tail, Head, Handle, Order) = (tail, head, handle, tail.Mirror.NextOrder());
        handle.Listener = this;
        tail.Arcs.Add(this);
        head.Arcs.Add(this);
        Mirror.Note(this);
    }

    public Mirror<TNode> Mirror => Tail.Mirror;

    public NetworkArc<TNode> Handle { get; }

    public MirroredNode<TNode> Tail { get; }

    public MirroredNode<TNode> Head { get; }

    public long Order { get; }

    public int Forward { get; set; } = Numbering.None;

    public int Back { get; set; } = Numbering.None;

    /// <summary>As of the last optimum.</summary>
    public ExactNumber Flow { get; set; }

    public bool IsNoted { get; set; }

    public bool IsRemoved { get; private set; }

    public string Label => $"the arc '{Notation.Printable($"{Handle}")}'";

    /// <summary>The cost below which it would pay to cross it and come straight back. Null if it is one-way.</summary>
    public ExactNumber? LeastCost
    {
        get
        {
            if (Handle.WayBack is not var (back, capacity) || capacity == 0 || Handle.Capacity == 0)
                return null;
            var atEnds = Mirror.Signed(Tail.Handle.Cost + Head.Handle.Cost);
            var roundTrip = atEnds < 0 ? -atEnds : 0;
            return Handle.IsUndirected ? roundTrip * Half : roundTrip - Mirror.Signed(back);
        }
    }

    public void Changing()
    {
        using var use = Mirror.Enter();
        Mirror.Note(this);
    }

    public void Remove()
    {
        IsRemoved = true;
        Tail.Arcs.Remove(this);
        Head.Arcs.Remove(this);
        Mirror.Note(this);
    }
}

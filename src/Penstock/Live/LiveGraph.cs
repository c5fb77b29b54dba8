using System.Numerics;
using Penstock.Collections;

namespace Penstock.Live;

/// <summary>
/// A residual graph whose arcs come and go. Each node has its own array of slots, so that a search reads memory in
/// order, and a slot is removed by moving the node's last one into its place.
/// </summary>
internal sealed class LiveGraph<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private Node[] nodes = [];
    private Mark[] marks = [];
    private (int Node, int Index)[] places = [];

    /// <summary>The room of an unlimited arc starts at twice this, and flows stay far below it.</summary>
    public static T MostRoom => T.MaxValue >> 2;

    public int NodeCount { get; private set; }

    public Node[] Nodes => nodes;

    public Mark[] Marks => marks;

    public ref Slot this[Dart dart] => ref nodes[places[dart.Code].Node].Slots[places[dart.Code].Index];

    public int TailOf(Dart dart) => places[dart.Code].Node;

    public T ReducedCost(Dart dart, T cost) =>
        cost + marks[TailOf(dart)].Potential - marks[TailOf(dart.Reversed)].Potential;

    public void AddNode(T potential, int expectedDegree)
    {
        Arrays.Cover(ref nodes, NodeCount);
        Arrays.Cover(ref marks, NodeCount);
        marks[NodeCount] = new Mark { Potential = potential, Forward = T.MaxValue, Backward = T.MaxValue };
        nodes[NodeCount++] = new Node { Slots = expectedDegree == 0 ? [] : new Slot[expectedDegree] };
    }

    public void Attach(int arc, int tail, int head)
    {
        Arrays.Cover(ref places, (2 * arc) + 1);
        Attach(Dart.Forward(arc), tail, head);
        Attach(Dart.Forward(arc).Reversed, head, tail);
    }

    public void Detach(int arc)
    {
        Detach(Dart.Forward(arc));
        Detach(Dart.Forward(arc).Reversed);
    }

    public void SetCost(Dart dart, T cost) => (this[dart].Cost, this[dart.Reversed].Cost) = (cost, -cost);

    public void SetRoom(Dart dart, T room, T roomBack)
    {
        ref Slot there = ref this[dart], back = ref this[dart.Reversed];
        (there.Room, there.RoomBack, back.Room, back.RoomBack) = (room, roomBack, roomBack, room);
    }

    private void Attach(Dart dart, int tail, int head)
    {
        ref var node = ref nodes[tail];
        Arrays.Cover(ref node.Slots, node.Degree);
        places[dart.Code] = (tail, node.Degree);
        node.Slots[node.Degree++] = new Slot { Head = head, Dart = dart };
    }

    private void Detach(Dart dart)
    {
        var (tail, index) = places[dart.Code];
        ref var node = ref nodes[tail];
        node.Slots[index] = node.Slots[--node.Degree];
        places[node.Slots[index].Dart.Code].Index = index;
        if (node.Degree < node.Slots.Length / 4)
            Array.Resize(ref node.Slots, node.Slots.Length / 2);
    }

    /// <summary>What a search reads about every neighbour, kept apart so that more of it stays in the cache.</summary>
    internal struct Mark
    {
        public T Potential;

        /// <summary>The distances of the search in progress, from its start and to its end.</summary>
        public T Forward;
        public T Backward;
    }

    internal struct Node
    {
        public Slot[] Slots;
        public T Excess;
        public int Degree;
        public Dart Arrival;
        public Dart Departure;
    }

    internal struct Slot
    {
        public int Head;
        public Dart Dart;
        public T Cost;
        public T Room;
        public T RoomBack;
    }
}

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
    private T[] rooms = [];

    /// <summary>The room of an unlimited arc starts at twice this, and flows stay far below it.</summary>
    public static T MostRoom => T.MaxValue >> 2;

    public int NodeCount { get; private set; }

    public Node[] Nodes => nodes;

    public Mark[] Marks => marks;

    public int TailOf(Dart dart) => places[dart.Code].Node;

    public int HeadOf(Dart dart) => TailOf(dart.Reversed);

    public T RoomOf(Dart dart) => rooms[dart.Code];

    public T FlowAboveLower(int arc) => RoomOf(Dart.Forward(arc).Reversed);

    public T ReducedCost(Dart dart, T cost) =>
        cost + marks[TailOf(dart)].Potential - marks[HeadOf(dart)].Potential;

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
        Arrays.Cover(ref rooms, (2 * arc) + 1);
        Attach(Dart.Forward(arc), tail, head);
        Attach(Dart.Forward(arc).Reversed, head, tail);
    }

    public void Detach(int arc)
    {
        Detach(Dart.Forward(arc));
        Detach(Dart.Forward(arc).Reversed);
    }

    public void SetCost(Dart dart, T cost) => (SlotOf(dart).Cost, SlotOf(dart.Reversed).Cost) = (cost, -cost);

    public void SetRoom(Dart dart, T room, T roomBack)
    {
        if (T.IsZero(room) != T.IsZero(RoomOf(dart)) || T.IsZero(roomBack) != T.IsZero(RoomOf(dart.Reversed)))
        {
            SlotOf(dart).SetFull(T.IsZero(room), T.IsZero(roomBack));
            SlotOf(dart.Reversed).SetFull(T.IsZero(roomBack), T.IsZero(room));
        }

        (rooms[dart.Code], rooms[dart.Reversed.Code]) = (room, roomBack);
    }

    private ref Slot SlotOf(Dart dart) => ref nodes[TailOf(dart)].Slots[places[dart.Code].Index];

    private void Attach(Dart dart, int tail, int head)
    {
        ref var node = ref nodes[tail];
        Arrays.Cover(ref node.Slots, node.Degree);
        places[dart.Code] = (tail, node.Degree);
        rooms[dart.Code] = T.Zero;
        node.Slots[node.Degree++] = new Slot(head, dart);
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

    /// <summary>A search needs only to know whether there is room each way, and two sign bits hold that.</summary>
    internal struct Slot(int head, Dart dart)
    {
        public T Cost;
        private int headAndFull = head | int.MinValue;
        private int dartAndFullBack = dart.Code | int.MinValue;

        public readonly int Head => headAndFull & int.MaxValue;

        public readonly Dart Dart => new(dartAndFullBack & int.MaxValue);

        public readonly bool IsFull => headAndFull < 0;

        public readonly bool IsFullBack => dartAndFullBack < 0;

        public void SetFull(bool isFull, bool isFullBack) => (headAndFull, dartAndFullBack) =
            (Head | (isFull ? int.MinValue : 0), Dart.Code | (isFullBack ? int.MinValue : 0));
    }
}

namespace Penstock.Classical.MinCost.Lopsided;

/// <summary>
/// The flows on the spokes. A spoke is an exit while more flow can leave the leaf along it, and an entrance while more
/// can come in. Its level is the leaf's potential that gives it a reduced cost of 0. A leaf's flows are optimal if no
/// exit is on a higher level than an entrance.
/// </summary>
internal sealed class LeafFlows(Sides sides, long[] prices, Sample sample)
{
    private const int None = -1;
    private const long Far = long.MaxValue / 4;

    private readonly Spoke[] spokes = sides.Spokes;
    private readonly Ways[] ways = new Ways[sides.Spokes.Length];

    // Few spokes carry flow, and the others' entries are never written.
    private readonly long[] flows = GC.AllocateUninitializedArray<long>(sides.Spokes.Length);

    [Flags]
    private enum Ways : byte
    {
        Exit = 1,
        Entrance = 2,
        HasFlow = 4,
    }

    /// <summary>The spokes looked at so far.</summary>
    public long Work { get; private set; }

    public bool IsExit(int spoke) => (ways[spoke] & Ways.Exit) != 0;

    public bool IsEntrance(int spoke) => (ways[spoke] & Ways.Entrance) != 0;

    /// <summary>Along the spoke's arc.</summary>
    public long FlowOn(int spoke) => (ways[spoke] & Ways.HasFlow) != 0 ? flows[spoke] : 0;

    public long RoomOn(int leaf, int spoke, bool outwards) => spokes[spoke].Dart.IsBackward == outwards
        ? FlowOn(spoke)
        : sample.CapacityOf(leaf, spokes[spoke].Dart.Edge) - FlowOn(spoke);

    /// <summary>Sends an amount from the leaf to the spoke's hub, or the other way if it is negative.</summary>
    public void Send(int leaf, int spoke, long amount)
    {
        var dart = spokes[spoke].Dart;
        long flow = flows[spoke] = FlowOn(spoke) + (dart.Sign * amount);
        Ways along = dart.IsBackward ? Ways.Entrance : Ways.Exit, against = (Ways.Exit | Ways.Entrance) ^ along;
        ways[spoke] = (flow < sample.CapacityOf(leaf, dart.Edge) ? along : 0) | (flow > 0 ? against | Ways.HasFlow : 0);
    }

    /// <summary>
    /// Gives a leaf its optimal flows at the present prices. False if its arcs cannot carry its supply. An arc with no
    /// capacity passes for open until it is first tried.
    /// </summary>
    public bool TryServe(int leaf, long supply, long[] excesses)
    {
        var (first, end) = sides.SpokesOf(leaf);
        for (int spoke = first; spoke < end; spoke++)
            ways[spoke] = spokes[spoke].Dart.IsBackward ? Ways.Entrance : Ways.Exit;

        for (var (exit, entrance) = BestWays(leaf); ; (exit, entrance) = BestWays(leaf))
        {
            if (supply != 0)
            {
                int best = supply > 0 ? exit : entrance;
                if (best == None)
                    return false;
                long amount = Math.Sign(supply) * Math.Min(Math.Abs(supply), RoomOn(leaf, best, outwards: supply > 0));
                Deliver(best, amount);
                supply -= amount;
                if (supply == 0 && (exit == None || entrance == None))
                    return true;
            }
            else if (exit != None && entrance != None && LevelOf(exit) > LevelOf(entrance))
            {
                long amount = Math.Min(RoomOn(leaf, exit, outwards: true), RoomOn(leaf, entrance, outwards: false));
                Deliver(exit, amount);
                Deliver(entrance, -amount);
            }
            else
            {
                return true;
            }
        }

        void Deliver(int spoke, long amount)
        {
            Send(leaf, spoke, amount);
            excesses[spokes[spoke].Hub] += amount;
        }
    }

    /// <summary>One that proves the leaf's flows optimal.</summary>
    public long PotentialOf(int leaf) => BestWays(leaf) switch
    {
        (None, None) => 0,
        (None, var entrance) => LevelOf(entrance),
        var (exit, _) => LevelOf(exit),
    };

    private long LevelOf(int spoke) => prices[spokes[spoke].Hub] - spokes[spoke].Cost;

    /// <summary>The highest exit and the lowest entrance.</summary>
    private (int Exit, int Entrance) BestWays(int leaf)
    {
        var (first, end) = sides.SpokesOf(leaf);
        int exit = None, entrance = None;
        long highest = -Far, lowest = Far;
        for (int spoke = first; spoke < end; spoke++)
        {
            long level = LevelOf(spoke);
            if (IsExit(spoke) && level > highest)
                (highest, exit) = (level, spoke);
            if (IsEntrance(spoke) && level < lowest)
                (lowest, entrance) = (level, spoke);
        }

        Work += end - first;
        return (exit, entrance);
    }
}

using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>A network, and arcs that arrive one by one. Its cost is above the threshold until the last.</summary>
internal sealed record ArcStream(FlowNetwork Start, List<ArcStream.Arrival> Arrivals, BigInteger Threshold)
{
    public const int FewestArcs = 64;
    public const int UsualArcs = 8000;

    private const int FallbackPrice = 20_000;
    private const int MostPrice = 10_000;

    private static readonly (string Name, Func<int, SeededRandom, ArcStream> Make)[] Kinds =
    [
        ("precedence", Precedence), ("shortcuts", Shortcuts), ("offers", Offers),
        ("bids", Bids), ("detours", Detours), ("pipes", Pipes),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Kinds.Select(kind => kind.Name)];

    /// <summary>About so many arcs arrive. There are fewer nodes than that, and fewer arcs at the start.</summary>
    public static ArcStream Generate(string name, int arcs, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(arcs, FewestArcs);
        return Kinds.Single(kind => kind.Name == name).Make(arcs, new SeededRandom(seed));
    }

    /// <summary>A new network with the start and the first arrivals.</summary>
    public FlowNetwork After(int arrivals)
    {
        var network = new FlowNetwork();
        network.AddNodes(Start.Supplies);
        for (int arc = 0; arc < Start.ArcCount; arc++)
            network.AddArc(Start.Tail(arc), Start.Head(arc), Start.Cost(arc), Start.Capacity(arc));
        foreach (var arrival in Arrivals.Take(arrivals))
            arrival.AddTo(network);
        return network;
    }

    /// <summary>Cycle detection: tasks gain prerequisites a short way back, and the last closes a long cycle.</summary>
    private static ArcStream Precedence(int arcs, SeededRandom random)
    {
        const int Reach = 20, CycleSpan = 500;
        int tasks = arcs / 4;
        List<Arrival> arrivals = [];
        Dictionary<int, int> successor = [];
        while (arrivals.Count < arcs - 1)
        {
            int task = random.Below(tasks - 1);
            successor[task] = Math.Min(tasks - 1, task + random.Between(1, Reach));
            arrivals.Add(new Arrival(task, successor[task], Cost: -1, Capacity: 1));
        }

        int first = tasks / 4, last = first;
        while (last < first + CycleSpan && successor.TryGetValue(last, out int next))
            last = next;
        arrivals.Add(new Arrival(last, first, Cost: -1, Capacity: 1));
        return new ArcStream(Empty(tasks), arrivals, Threshold: -1);
    }

    /// <summary>Shortest path: each leg of a long route gets faster three times, in random order.</summary>
    private static ArcStream Shortcuts(int arcs, SeededRandom random)
    {
        int legs = arcs / 3;
        var route = Journey(legs + 1, travellers: 1);
        for (int leg = 0; leg < legs; leg++)
            route.AddArc(leg, leg + 1, cost: 10, capacity: 1);
        List<Arrival> arrivals = [];
        for (int time = 9; time >= 7; time--)
            arrivals.AddRange(random.Permutation(legs).Select(leg => new Arrival(leg, leg + 1, time, Capacity: 1)));
        return new ArcStream(route, arrivals, Threshold: 7L * legs);
    }

    /// <summary>Assignment: offers arrive from expensive to cheap, and end with a matching that is free.</summary>
    private static ArcStream Offers(int arcs, SeededRandom random)
    {
        int side = arcs / 8;
        List<Arrival> arrivals = [.. RandomOffers(arcs - side, side, random).OrderByDescending(offer => offer.Cost)];
        arrivals.AddRange(random.Permutation(side).Select((job, worker) => new Arrival(worker, side + job, 0, 1)));
        return new ArcStream(Fallbacks(side), arrivals, Threshold: 0);
    }

    /// <summary>Assignment: offers arrive in no order of price.</summary>
    private static ArcStream Bids(int arcs, SeededRandom random)
    {
        int side = arcs / 8;
        var unbeatable = new Arrival(0, side, Cost: -(long)FallbackPrice * side, Capacity: 1);
        return JustShort(Fallbacks(side), [.. RandomOffers(arcs - 1, side, random)], unbeatable);
    }

    /// <summary>Routing: a convoy crosses a grid of slow roads, beside which narrow fast ones open.</summary>
    private static ArcStream Detours(int arcs, SeededRandom random)
    {
        int side = Family.SquareRoot(arcs / 4), places = side * side;
        var grid = Journey(places, travellers: side);
        List<Arrival> fast = [];
        for (int place = 0; place < places; place++)
        {
            if ((place + 1) % side > 0)
                Join(place, place + 1);
            if (place + side < places)
                Join(place, place + side);
        }

        var direct = new Arrival(0, places - 1, Cost: 0, Capacity: 1);
        return JustShort(grid, [.. random.Permutation(fast.Count).Select(road => fast[road])], direct);

        void Join(int from, int to)
        {
            grid.AddArc(from, to, cost: 1000, capacity: side);
            fast.Add(new Arrival(from, to, random.Between(1, 100), random.Between(1, 5)));
            fast.Add(new Arrival(to, from, random.Between(1, 100), random.Between(1, 5)));
        }
    }

    /// <summary>Max flow: pipes are laid at random. Each unit that reaches the sink earns 1 on its way back.</summary>
    private static ArcStream Pipes(int arcs, SeededRandom random)
    {
        const int Widest = 1000, PipesPerOneAtAnEnd = 20;
        int junctions = arcs / 8, sink = junctions - 1;
        var network = Empty(junctions);
        network.AddArc(sink, 0, cost: -1, capacity: (long)Widest * arcs);
        List<Arrival> pipes = [];
        while (pipes.Count < arcs - 1)
            pipes.Add(new Arrival(NodeOr(0), NodeOr(sink), Cost: 0, random.Between(1, Widest)));
        return JustShort(network, pipes, new Arrival(0, sink, Cost: 0, Capacity: 1));

        int NodeOr(int end) => random.Below(PipesPerOneAtAnEnd) == 0 ? end : random.Below(junctions);
    }

    /// <summary>The threshold is 1 below the optimum before the last arc, which must improve on it.</summary>
    private static ArcStream JustShort(FlowNetwork start, List<Arrival> arrivals, Arrival last)
    {
        var stream = new ArcStream(start, [.. arrivals, last], Threshold: 0);
        return stream with { Threshold = ((OptimalFlow)MinCostFlow.Solve(stream.After(arrivals.Count))).Cost - 1 };
    }

    private static IEnumerable<Arrival> RandomOffers(int count, int side, SeededRandom random) =>
        Enumerable.Range(0, count).Select(_ =>
            new Arrival(random.Below(side), side + random.Below(side), random.Between(1, MostPrice), Capacity: 1));

    private static FlowNetwork Fallbacks(int side)
    {
        var network = Empty(2 * side);
        for (int worker = 0; worker < side; worker++)
        {
            network.SetSupply(worker, 1);
            network.SetSupply(side + worker, -1);
            network.AddArc(worker, side + worker, FallbackPrice, capacity: 1);
        }

        return network;
    }

    private static FlowNetwork Journey(int places, int travellers)
    {
        var network = Empty(places);
        network.SetSupply(0, travellers);
        network.SetSupply(places - 1, -travellers);
        return network;
    }

    private static FlowNetwork Empty(int nodes)
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(nodes);
        return network;
    }

    internal readonly record struct Arrival(int Tail, int Head, long Cost, long Capacity)
    {
        public void AddTo(FlowNetwork network) => network.AddArc(Tail, Head, Cost, Capacity);
    }
}

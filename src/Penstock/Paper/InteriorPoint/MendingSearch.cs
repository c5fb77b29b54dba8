// Clears a debtor by shifting the potentials near it, or finds the cycle that forbids this.
//
// One ball grows forwards from the debtor's end and one backwards from its start, under the certificate's weights, with
// other debtors as 0. Each vertex is then shifted by its depth in its ball. That raises the debtor's weight by the sum
// of the radii, and takes no other weight below 0 as long as the balls do not overlap. If they meet before the debt is
// paid, the debtor closes a cycle of negative weight.
//
// A shift of exactly the debt would leave the debtor and both balls with no slack, and the next search there would be
// longer. So the balls grow further than they must, and only a part of each depth is used.

using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Paper.InteriorPoint;

internal sealed class MendingSearch(MendedCertificate certificate)
{
    // Once the debt can be paid, the balls grow on until the work has doubled, and by this much more.
    private const int FreeWork = 16;

    private static readonly Int128 Far = Int128.MaxValue >> 1;

    private readonly Ball ahead = new(isForward: true);
    private readonly Ball behind = new(isForward: false);
    private readonly List<Dart> cycle = [];
    private Int128 shortest;
    private int meeting;

    /// <summary>The edges that the last mending scanned.</summary>
    public long Work => ahead.Work + behind.Work;

    /// <summary>Returns a simple cycle of negative weight, in order, or nothing if the debtor was cleared.</summary>
    public ReadOnlySpan<Dart> Mend(Dart debtor, int vertexCount)
    {
        var debt = -certificate.WeightOf(debtor);
        int start = certificate.EndOf(debtor.Reversed), end = certificate.EndOf(debtor);
        ahead.Start(end, vertexCount);
        behind.Start(start, vertexCount);
        (shortest, meeting) = (start == end ? 0 : Far, start);
        while (Reach < Int128.Min(debt, shortest))
            Grow();

        for (long most = (2 * Work) + FreeWork; Reach < shortest && Work + NextWork < most;)
            Grow();

        var reach = Int128.Min(Reach, shortest);
        var radius = Int128.Min(ahead.Radius, reach);
        int quarters = reach > 4 * debt ? 2 : 5 * reach > 8 * (debt + 2) ? 3 : 4;
        ahead.Shift(certificate, radius, quarters);
        behind.Shift(certificate, reach - radius, quarters);

        cycle.Clear();
        if (shortest < debt)
            TraceCycle(debtor);
        return CollectionsMarshal.AsSpan(cycle);
    }

    private Int128 Reach => ahead.Radius + behind.Radius;

    private long NextWork => Math.Min(CostToGrow(ahead) - ahead.Work, CostToGrow(behind) - behind.Work);

    /// <summary>The root is never scanned: every vertex is tied to it, so the other ball comes to meet it.</summary>
    private long CostToGrow(Ball ball) =>
        ball.Work + (ball.Next == Extension.Root ? int.MaxValue * 4L : certificate.ExitsOf(ball.Next).Length);

    private void Grow()
    {
        var (ball, other) = CostToGrow(ahead) <= CostToGrow(behind) ? (ahead, behind) : (behind, ahead);
        int vertex = ball.Next;
        Int128 radius = ball.Radius, potential = certificate.PotentialOf(vertex);
        var exits = certificate.ExitsOf(vertex);
        foreach (var (exit, to) in exits)
        {
            var dart = ball.IsForward ? exit : exit.Reversed;
            var fall = potential - certificate.PotentialOf(to);
            var weight = certificate.LimitOf(dart) + (ball.IsForward ? fall : -fall);
            var distance = Int128.IsNegative(weight) ? radius : radius + weight;
            if (distance < shortest && ball.TryLabel(to, distance, dart)
                && other.Has(to) && distance + other.DistanceOf(to) < shortest)
            {
                (shortest, meeting) = (distance + other.DistanceOf(to), to);
            }
        }

        ball.Advance(exits.Length, shortest);
    }

    private void TraceCycle(Dart debtor)
    {
        for (int vertex = meeting; vertex != certificate.EndOf(debtor); vertex = certificate.EndOf(cycle[^1].Reversed))
            cycle.Add(ahead.DartOf(vertex));
        cycle.Add(debtor);
        cycle.Reverse();
        for (int vertex = meeting; vertex != certificate.EndOf(debtor.Reversed); vertex = certificate.EndOf(cycle[^1]))
            cycle.Add(behind.DartOf(vertex));
    }

    /// <summary>One side of Dijkstra's search. Ties go first in, first out, so balls meet early on a plateau.</summary>
    private sealed class Ball(bool isForward)
    {
        private readonly PriorityQueue<int, Int128> frontier = new();
        private readonly List<int> members = [];
        private Label[] labels = [];
        private int scanned;
        private long search;

        public bool IsForward => isForward;

        public long Work { get; private set; }

        /// <summary>The vertex to scan next, which lies at the radius.</summary>
        public int Next => members[scanned];

        public Int128 Radius { get; private set; }

        public void Start(int centre, int vertexCount)
        {
            Arrays.Cover(ref labels, vertexCount);
            frontier.Clear();
            members.Clear();
            (scanned, Work, Radius) = (0, 0, 0);
            search++;
            TryLabel(centre, 0, default);
        }

        public bool Has(int vertex) => labels[vertex].Search == search;

        public Int128 DistanceOf(int vertex) => labels[vertex].Distance;

        public Dart DartOf(int vertex) => labels[vertex].Dart;

        public bool TryLabel(int vertex, Int128 distance, Dart dart)
        {
            ref var label = ref labels[vertex];
            if (label.Search == search && label.Distance <= distance)
                return false;
            label = new Label { Distance = distance, Search = search, Dart = dart };
            if (distance == Radius)
                members.Add(vertex);
            else
                frontier.Enqueue(vertex, distance);
            return true;
        }

        /// <summary>Moves on from the vertex just scanned. With none left, the radius becomes the limit.</summary>
        public void Advance(int work, Int128 limit)
        {
            Work += work;
            if (++scanned < members.Count)
                return;
            while (frontier.TryDequeue(out int vertex, out var distance))
            {
                if (distance != labels[vertex].Distance)
                    continue;
                members.Add(vertex);
                Radius = distance;
                return;
            }

            Radius = Int128.Max(Radius, limit);
        }

        public void Shift(MendedCertificate certificate, Int128 radius, int quarters)
        {
            foreach (int vertex in CollectionsMarshal.AsSpan(members)[..scanned])
            {
                var depth = ((radius - labels[vertex].Distance) * quarters) >> 2;
                if (depth > 0)
                    certificate.Shift(vertex, isForward ? -depth : depth);
            }
        }

        private struct Label
        {
            public Int128 Distance;
            public long Search;
            public Dart Dart;
        }
    }
}

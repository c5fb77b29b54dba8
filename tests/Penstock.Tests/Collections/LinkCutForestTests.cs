using Penstock.Collections;

namespace Penstock.Tests.Collections;

public sealed class LinkCutForestTests
{
    [Fact]
    public void AgreesWithWalkingThePaths()
    {
        const int Vertices = 30;
        var random = new SeededRandom(1);
        var forest = new LinkCutForest<long>();
        int[] nodes = [.. Enumerable.Range(0, Vertices).Select(_ => forest.AddVertex())];
        List<Link> links = [];
        for (int round = 0; round < 20_000; round++)
        {
            int from = random.Below(Vertices), to = random.Below(Vertices);
            if (PathBetween(links, from, to, null) is not { } path)
            {
                var values = new PathSums(random.Below(9), random.Below(9), random.Below(9));
                links.Add(new Link(forest.Link(nodes[from], nodes[to], values, budget: 20), from, to, values));
                continue;
            }

            var sums = path.Aggregate(
                default(PathSums), (sum, step) => sum + (step.Sign > 0 ? step.Link.Values : step.Link.Values.Reversed));
            Assert.Equal(sums, forest.Sum(nodes[from], nodes[to]));

            int amount = random.Between(1, 5);
            List<int> exhausted = [];
            forest.Push(nodes[from], nodes[to], amount, amount, exhausted);
            path.ForEach(step =>
                (step.Link.Flow, step.Link.Spent) = (step.Link.Flow + (step.Sign * amount), step.Link.Spent + amount));
            Assert.Equal(links.Where(link => link.Spent > 20).Select(link => link.Node).Order(), exhausted.Order());

            foreach (var link in links.Where(link => link.Spent > 20).ToList())
            {
                Assert.Equal(link.Flow, forest.Reset(link.Node, link.Values, budget: 20));
                (link.Flow, link.Spent) = (0, 0);
                if (random.Below(4) == 0 && links.Remove(link))
                    forest.Cut(link.Node, nodes[link.Tail], nodes[link.Head]);
            }
        }
    }

    private static List<(Link Link, int Sign)>? PathBetween(List<Link> links, int from, int to, Link? arrival) =>
        from == to
            ? []
            : links.Where(link => link != arrival && (link.Tail == from || link.Head == from))
                .Select(link => PathBetween(links, link.Tail ^ link.Head ^ from, to, link)
                    ?.Append((link, link.Tail == from ? 1 : -1)).ToList())
                .FirstOrDefault(path => path is not null);

    private sealed record Link(int Node, int Tail, int Head, PathSums Values)
    {
        public long Flow { get; set; }

        public long Spent { get; set; }
    }
}

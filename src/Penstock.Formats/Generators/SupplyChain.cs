using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Plants, depots and shops, week by week, with stock and lost sales.</summary>
internal static class SupplyChain
{
    // In each week the plants come first, then the depots, and then the shops.
    private const int FirstDepot = 10, FirstShop = 50, Places = 450, DepotsForAShop = 3;

    public static FlowNetwork Generate(int weeks, long seed)
    {
        var random = new SeededRandom(seed);
        var lanes = Lanes(Distributions.Points(Places, random.Fraction, random.Fraction));
        var network = new FlowNetwork();
        int source = Places * weeks;
        network.AddEmptyNodes(source + 1);
        long demands = 0;
        for (int week = 0; week < weeks; week++)
        {
            int first = week * Places;
            for (int plant = 0; plant < FirstDepot; plant++)
                network.AddArc(source, first + plant, cost: 100 + (10 * plant), capacity: 2100);
            foreach (var (from, to, cost) in lanes)
                network.AddArc(first + from, first + to, cost, capacity: 600);
            for (int place = FirstDepot; week + 1 < weeks && place < Places; place++)
            {
                bool isDepot = place < FirstShop;
                network.AddArc(first + place, first + Places + place, isDepot ? 2 : 5, isDepot ? 3000 : 60);
            }

            for (int shop = first + FirstShop; shop < first + Places; shop++)
            {
                int demand = random.Between(0, (int)(100 + (40 * Math.Sin(week / 8.3))));
                demands += demand;
                network.SetSupply(shop, -demand);
                network.AddArc(source, shop, cost: 1500, Shape.Ample);
            }
        }

        network.SetSupply(source, demands);
        return network;
    }

    /// <summary>From every plant to every depot, and to each shop from its nearest depots.</summary>
    private static (int From, int To, int Cost)[] Lanes(Point[] places)
    {
        double Distance(int from, int to) => Math.Sqrt(places[from].SquaredDistanceTo(places[to]));
        var depots = Enumerable.Range(FirstDepot, FirstShop - FirstDepot);
        var toDepots = Enumerable.Range(0, FirstDepot).SelectMany(_ => depots, (plant, depot) => (plant, depot));
        var toShops = Enumerable.Range(FirstShop, Places - FirstShop).SelectMany(
            shop => depots.OrderBy(depot => Distance(depot, shop)).Take(DepotsForAShop),
            (shop, depot) => (depot, shop));
        IEnumerable<(int From, int To)> lanes = [.. toDepots, .. toShops];
        return [.. lanes.Select(lane => (lane.From, lane.To, 1 + (int)(200 * Distance(lane.From, lane.To))))];
    }
}

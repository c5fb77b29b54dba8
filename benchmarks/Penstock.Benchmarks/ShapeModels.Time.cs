using Penstock.Formats.Generators;

namespace Penstock.Benchmarks;

// Models that run through time.
internal sealed partial class ShapeModels
{
    /// <summary>Vision: detections in a video are linked into the likeliest tracks, at costs of log odds.</summary>
    public void Tracking(int frames)
    {
        const int Walkers = 60, Clutter = 12, LongestGap = 4, EndCost = 4000;
        int source = Nodes(1), sink = Nodes(1);
        (Point At, Point Pace) Walker() => (Spot(), Near(default, 0.004));
        var walkers = Many(Walkers, _ => Walker());
        List<(int Frame, Point At, int Exit)> recent = [];
        for (int frame = 0; frame < frames; frame++)
        {
            foreach (var (index, (at, pace)) in walkers.Index())
                walkers[index] = Chance(0.01) ? Walker() : (new(at.X + pace.X, at.Y + pace.Y), pace);
            var seen = walkers.Where(_ => Chance(0.85)).Select(walker => (At: Near(walker.At, 0.005), Odds: 1500));
            recent.RemoveAll(detection => detection.Frame < frame - LongestGap);
            foreach (var (at, odds) in seen.Concat(Many(Clutter, _ => (Spot(), -300))))
            {
                int entry = Nodes(2);
                Send(source, sink, 1);
                Arc(source, entry, EndCost, 1);
                Arc(entry, entry + 1, -random.Normal(odds, 800), 1);
                Arc(entry + 1, sink, EndCost, 1);
                foreach (var (then, was, exit) in recent.Where(old => old.Frame < frame && Distance(old.At, at) < 0.08))
                {
                    int gap = frame - then;
                    Arc(exit, entry, (2e6 * was.SquaredDistanceTo(at) / gap) + (700 * (gap - 1)), 1);
                }

                recent.Add((frame, at, entry + 1));
            }
        }

        Arc(source, sink, 0);
    }

    /// <summary>Shipping: empty containers ride weekly liner services from importing ports to exporting ones.</summary>
    public void Containers(int weeks)
    {
        const int Ports = 150, Services = 90;
        int days = 7 * weeks, yards = Nodes(days * Ports), lessor = Nodes(1);
        int Yard(int port, int day) => yards + (day % days * Ports) + port;
        var ports = Many(Ports, _ => Spot());
        for (int port = 0; port < Ports; port++)
        {
            double trade = 600 / Math.Sqrt(port + 1), surplus = ports[port].X - 0.5;
            int storage = random.Between(2, 8);
            for (int day = 0; day < days; day++)
            {
                Send(Yard(port, day), lessor, (long)(trade * random.Normal(surplus, 0.3)));
                Arc(Yard(port, day), Yard(port, day + 1), storage, (long)(20 * trade));
                Arc(lessor, Yard(port, day), 1500);
                Arc(Yard(port, day), lessor, 400);
            }
        }

        for (int service = 0; service < Services; service++)
        {
            int calls = random.Between(6, 12), day = random.Below(7), aboard = Nodes(calls * weeks);
            int[] rotation = [.. Many(calls, _ => Popular(Ports, 1.7)).OrderBy(port => ports[port].X)];
            int OnBoard(int call, int week) => aboard + (week % weeks * calls) + call;
            for (int call = 0; call < calls; call++)
            {
                int port = rotation[call], next = (call + 1) % calls;
                int arrival = day + 1 + (int)(15 * Distance(ports[port], ports[rotation[next]]));

                // The last leg waits for the service's weekday, and so closes the rotation.
                int weeksOn = next == 0 ? (arrival / 7) + 1 : 0;
                for (int week = 0; week < weeks; week++)
                {
                    Arc(Yard(port, day + (7 * week)), OnBoard(call, week), 60 + (port % 50));
                    Arc(OnBoard(call, week), Yard(port, day + (7 * week)), 60 + (port % 50));
                    Arc(OnBoard(call, week), OnBoard(next, week + weeksOn), 9 * (arrival - day), LogNormal(500, 0.5));
                }

                day = arrival;
            }
        }
    }

    /// <summary>Transit: the fewest buses, and then the least empty running, that cover a day's timetable.</summary>
    public void BusFleet(int trips)
    {
        const int BusCost = 100_000, LongestLayover = 2700, SecondsAcrossTown = 3600;
        var stops = Many(300, _ => Near(default, 0.25));
        double Drive(int from, int to) => SecondsAcrossTown * Distance(stops[from], stops[to]);
        double Hour() => Chance(0.6) ? 5 + (18 * random.Fraction()) : random.Normal(Chance(0.5) ? 8 : 17, 1);
        double[] starts = Many(trips, _ => 3600 * Hour());
        Array.Sort(starts);
        int FirstAfter(double time) => Array.BinarySearch(starts, time) is var at && at < 0 ? ~at : at;
        int[] origins = Many(trips, _ => Popular(stops.Length, 2));
        int first = Nodes(2 * trips), depot = Nodes(1);
        for (int trip = 0; trip < trips; trip++)
        {
            int start = first + (2 * trip), terminus = Popular(stops.Length, 2);
            double end = starts[trip] + 600 + (1.5 * Drive(origins[trip], terminus));
            Arc(depot, start, BusCost + Drive(0, origins[trip]), 1);
            Arc(start, start + 1, 0, 1, lower: 1);
            Arc(start + 1, depot, Drive(terminus, 0), 1);
            int soonest = FirstAfter(end), choices = FirstAfter(end + LongestLayover) - soonest;
            foreach (int next in Many(Math.Min(choices, 80), _ => soonest + random.Below(choices)).Distinct().Order())
            {
                double empty = Drive(terminus, origins[next]), idle = starts[next] - end - empty;
                if (idle >= 0)
                    Arc(start + 1, first + (2 * next), empty + (idle / 4), 1);
            }
        }
    }

    /// <summary>Energy: coupled markets are cleared hour by hour, with wind, offers by merit, and storage.</summary>
    public void PowerMarket(int hours)
    {
        const int Zones = 36, Side = 6, Offers = 6, LostLoadCost = 400_000;
        int grid = Nodes(hours * Zones), stores = Nodes(hours * Zones / 3), plants = Nodes(1);
        long[] peaks = Many(Zones, _ => LogNormal(6000, 0.8));
        var fuel = Many(Zones, _ => 0.6 + random.Fraction());
        var wind = new double[Zones];
        for (int node = 0; node < hours * Zones; node++)
        {
            int hour = node / Zones, zone = node % Zones, here = grid + node, store = stores + (node / 3);
            long peak = peaks[zone];
            wind[zone] = (0.95 * wind[zone]) + random.Normal(0, 0.1);
            Send(plants, here, (long)(peak * random.Normal(0.75 + (0.2 * Math.Sin(hour * Math.Tau / 24)), 0.02)));
            Arc(plants, here, -500, (long)(peak * Math.Max(0, 0.25 + wind[zone])));
            for (int offer = 1; offer <= Offers; offer++)
                Arc(plants, here, fuel[zone] * (1000 + (400 * offer * offer)) * random.Normal(1, 0.03), peak / Offers);
            Arc(plants, here, LostLoadCost);
            foreach (int other in Around(zone, Side, 1).Where(other => other != zone && (zone + other) % 4 != 0))
                Arc(here, here - zone + other, 10, Math.Min(peak, peaks[other]) / 8);
            if (zone % 3 != 0)
                continue;
            Arc(here, store, 300, peak / 5);
            Arc(store, here, 300, peak / 5);
            if (hour + 1 < hours)
                Arc(store, store + (Zones / 3), 0, peak * (zone % 4 == 0 ? 40 : 1));
        }
    }

    /// <summary>Projects: the dual of paying to shorten tasks, against an overhead for each day of the whole.</summary>
    public void Crashing(int tasks)
    {
        int abreast = (int)Math.Sqrt(tasks), kickOff = Nodes(1), first = Nodes(2 * tasks), handover = Nodes(1);
        Send(kickOff, handover, 300L * abreast);
        for (int task = 0; task < tasks; task++)
        {
            int start = first + (2 * task);
            long days = 3 + LogNormal(15, 0.7), pricePerDay = LogNormal(200, 0.8);
            Arc(start, start + 1, -days, pricePerDay);
            Arc(start, start + 1, -0.8 * days, 2 * pricePerDay);
            Arc(start, start + 1, -0.6 * days);
            foreach (int earlier in Many(random.Between(2, 4), _ => task - 1 - random.Below(2 * abreast)).Distinct())
                Arc(earlier < 0 ? kickOff : first + (2 * earlier) + 1, start, Chance(0.2) ? -random.Between(1, 10) : 0);
            Arc(start + 1, handover, 0);
        }
    }
}

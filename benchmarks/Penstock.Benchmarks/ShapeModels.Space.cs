using Penstock.Formats.Generators;

namespace Penstock.Benchmarks;

// Models that lie in the plane or in space.
internal sealed partial class ShapeModels
{
    /// <summary>Circuit boards: pins get the shortest wires to the edge that share no cell of a grid.</summary>
    public void EscapeRouting(int cells)
    {
        int side = (int)Math.Sqrt(cells), first = Nodes(2 * side * side), edge = Nodes(1);
        for (int cell = 0; cell < side * side; cell++)
        {
            int row = cell / side, column = cell % side, exit = first + (2 * cell) + 1;
            int depth = Math.Min(Math.Min(row, column), side - 1 - Math.Max(row, column));
            if (depth > side / 10 && Chance(3.0 / side))
            {
                Send(exit, edge, 1);
                Arc(exit, edge, 10 * side, 1);
            }
            else if (Chance(0.95))
            {
                Arc(exit - 1, exit, 0, 1);
            }

            if (depth == 0)
                Arc(exit, edge, 0, 1);
            foreach (int next in Around(cell, side, 1).Where(next => next / side == row ^ next % side == column))
                Arc(exit, first + (2 * next), 1, 1);
        }
    }

    /// <summary>Mining: the dual of the best pit. Ore pays for the waste above it, and the rest is profit.</summary>
    public void OpenPit(int blocks)
    {
        int side = (int)Math.Cbrt(3.0 * blocks), bench = side * side, benches = blocks / bench;
        int first = Nodes(bench * benches), ledger = Nodes(1);
        var lodes = Many(8, _ => (At: Near(new(0.5, 0.5), 0.18), Depth: 0.3 + (0.6 * random.Fraction())));
        for (int block = 0; block < bench * benches; block++)
        {
            int cell = block % bench, level = block / bench;
            var at = new Point((double)(cell / side) / side, (double)(cell % side) / side);
            double depth = (double)level / benches;
            double grade = lodes.Sum(lode =>
                Math.Exp(-(lode.At.SquaredDistanceTo(at) + Math.Pow((lode.Depth - depth) / 3, 2)) / 0.005));
            long worth = (long)((grade * LogNormal(900, 0.7)) - 100 - (60 * depth));
            Send(first + block, ledger, Math.Max(0, worth));
            Arc(first + block, ledger, worth > 0 ? 1 : 0, Math.Abs(worth));
            foreach (int above in level > 0 ? Around(cell, side, 1) : [])
                Arc(first + block, first + ((level - 1) * bench) + above, 0);
        }
    }

    /// <summary>Telecoms: radios relay readings to gateways with the least energy, within their batteries.</summary>
    public void SensorMesh(int radios)
    {
        int side = (int)Math.Sqrt(radios), first = Nodes(2 * side * side), server = Nodes(1);
        var places = Many(side * side, radio => Near(new(radio / side, radio % side), 0.4));
        for (int radio = 0; radio < places.Length; radio++)
        {
            int receiver = first + (2 * radio), sender = receiver + 1, readings = random.Between(1, 20);
            Send(receiver, server, readings);
            Arc(receiver, server, 1_000_000, readings);
            Arc(receiver, sender, 50, random.Between(300, 1500));
            if (Chance(0.002))
                Arc(receiver, server, 0, 8000);
            foreach (int other in Around(radio, side, 2).Where(other => other != radio))
            {
                if (Distance(places[radio], places[other]) is var range and < 1.8)
                    Arc(sender, first + (2 * other), 50 + (100 * Math.Pow(range, 3)));
            }
        }
    }

    /// <summary>Education: pupils get nearby schools by rank and then by lottery. Schools have least intakes.</summary>
    public void SchoolChoice(int pupils)
    {
        const int Choices = 7, Lots = 1000, UnrankedCost = 500_000_000;
        int side = (int)Math.Sqrt(pupils / 100), first = Nodes(pupils), schools = Nodes(side * side);
        int office = Nodes(1), sink = Nodes(1), intake = (pupils / (side * side)) + 1;
        double[] repute = Many(side * side, _ => random.Normal(0, 1));
        for (int pupil = first; pupil < first + pupils; pupil++)
        {
            int home = (Popular(side, 1.1) * side) + random.Below(side), weight = Lots + random.Below(Lots);
            var ranked = Around(home, side, 2).OrderBy(school => random.Normal(-repute[school], 1));
            foreach (var (rank, school) in ranked.Take(random.Between(3, Choices)).Index())
                Arc(pupil, schools + school, weight * Math.Pow(6, rank), 1);
            Arc(pupil, office, UnrankedCost, 1);
            Send(pupil, sink, 1);
        }

        for (int school = schools; school < office; school++)
        {
            Arc(office, school, 0);
            Arc(school, sink, 0, intake + random.Below(intake / 4), lower: 2 * intake / 3);
        }
    }
}

using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Sparse matchings with quotas, in which anyone may go unmatched at a high price.</summary>
internal static class MatchingNetworks
{
    public const int Hospitals = 200, ControlsInReach = 50, Candidates = 100;

    private const int UnmatchedCost = 100_000;

    /// <summary>Patients get controls with a score near their own, and near-fine balance over the hospitals.</summary>
    public static FlowNetwork FineBalance(int patients, long seed)
    {
        var random = new SeededRandom(seed);
        Person[] cases = People(patients, shift: 0.5, random), controls = People(3 * patients, shift: 0, random);
        int firstHospital = 4 * patients, sink = firstHospital + Hospitals;
        var network = new FlowNetwork();
        network.AddEmptyNodes(sink + 1);
        network.SetSupply(sink, -patients);
        for (int control = 0; control < controls.Length; control++)
            network.AddArc(patients + control, firstHospital + controls[control].Hospital, cost: 0, capacity: 1);

        var quotas = new int[Hospitals];
        for (int patient = 0, nearest = 0; patient < patients; patient++)
        {
            while (nearest < controls.Length && controls[nearest].Score < cases[patient].Score)
                nearest++;
            int end = Math.Min(controls.Length, nearest + (ControlsInReach / 2));
            for (int control = Math.Max(0, nearest - (ControlsInReach / 2)); control < end; control++)
                network.AddArc(patient, patients + control, cases[patient].CostOf(controls[control]), capacity: 1);
            network.AddArc(patient, sink, UnmatchedCost, capacity: 1);
            network.SetSupply(patient, 1);
            quotas[cases[patient].Hospital]++;
        }

        for (int hospital = 0; hospital < Hospitals; hospital++)
        {
            network.AddArc(firstHospital + hospital, sink, cost: 0, quotas[hospital]);
            network.AddArc(firstHospital + hospital, sink, cost: 5000, Shape.Ample);
        }

        return network;
    }

    /// <summary>Each paper gets 4 of its likeliest reviewers, who take 2 to 6 each. Some topics are crowded.</summary>
    public static FlowNetwork Reviewers(int papers, long seed)
    {
        const int Reviews = 4, Reach = 1000;
        var random = new SeededRandom(seed);
        int reviewers = (int)(3L * papers / 4), sink = papers + reviewers;
        double[] fame = [.. Enumerable.Range(0, reviewers).Select(_ => random.Fraction())];
        var network = new FlowNetwork();
        network.AddEmptyNodes(sink + 1);
        network.SetSupply(sink, -(long)Reviews * papers);
        for (int reviewer = papers; reviewer < sink; reviewer++)
        {
            network.AddArc(reviewer, sink, cost: 0, capacity: 2);
            network.AddArc(reviewer, sink, cost: 20_000, capacity: 4);
        }

        for (int paper = 0; paper < papers; paper++)
        {
            int topic = (int)(reviewers * Math.Pow(random.Fraction(), 1.1));
            HashSet<int> gaps = [];
            while (gaps.Count < Candidates)
            {
                int gap = random.Between(-Reach, Reach - 1);
                int reviewer = (((topic + gap) % reviewers) + reviewers) % reviewers;
                if (!gaps.Add(gap))
                    continue;
                double affinity = (4000 * (fame[reviewer] + random.Fraction())) + (2 * (Reach - Math.Abs(gap)));
                network.AddArc(paper, papers + reviewer, -(long)affinity, capacity: 1);
            }

            network.AddArc(paper, sink, UnmatchedCost, Reviews);
            network.SetSupply(paper, Reviews);
        }

        return network;
    }

    /// <summary>In order of score.</summary>
    private static Person[] People(int count, double shift, SeededRandom random) =>
    [
        .. Enumerable.Range(0, count)
            .Select(_ => new Person(
                random.Normal(shift, 1),
                new Point(random.Normal(shift, 1), random.Normal(0, 1)),
                (int)(Hospitals * Math.Pow(random.Fraction(), 1.5 + shift))))
            .OrderBy(person => person.Score),
    ];

    private readonly record struct Person(double Score, Point Traits, int Hospital)
    {
        public long CostOf(Person other) =>
            (long)(100 * (((Score - other.Score) * (Score - other.Score)) + Traits.SquaredDistanceTo(other.Traits)));
    }
}

using Penstock.Model;

namespace Penstock.Examples;

/// <summary>
/// The paper's question: roads open one by one. After which of them does the cost first fall to a threshold?
/// </summary>
internal static class NewRoads
{
    private const int Threshold = 700;

    public static void Run(TextWriter log)
    {
        var map = new FlowNetwork();
        int port = map.AddNode(supply: 100);
        int hills = map.AddNode();
        int valley = map.AddNode();
        int city = map.AddNode(supply: -100);
        (string Name, int From, int To, long Cost, long Capacity)[] roads =
        [
            ("the coast road", port, city, 12, 100),
            ("the hill road", port, hills, 3, 60),
            ("the tunnel", hills, city, 4, 40),
            ("the ridge road", hills, valley, 1, 50),
            ("the bridge", valley, city, 1, 70),
            ("the river road", port, valley, 5, 30),
            ("the bypass", port, city, 6, 20),
        ];

        var question = new IncrementalThreshold(map, Threshold);
        foreach (var road in roads)
        {
            map.AddArc(road.From, road.To, road.Cost, road.Capacity);
            question.Update();
            if (question.Status == AnswerStatus.ThresholdMet)
            {
                log.WriteLine($"The cost first falls to {Threshold} or less after {road.Name}.");
                return;
            }
        }

        log.WriteLine($"The cost stays above {Threshold}.");
    }
}

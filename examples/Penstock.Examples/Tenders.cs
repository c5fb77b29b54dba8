using Penstock.Model;

namespace Penstock.Examples;

/// <summary>Firms bid for jobs, and each can take one. When can all the jobs first be done within a budget?</summary>
internal static class Tenders
{
    private const int Firms = 3;
    private const int Budget = 100;

    public static void Run(TextWriter log)
    {
        (int Firm, int Job, long Price)[] bids =
            [(0, 0, 40), (1, 0, 30), (1, 1, 45), (2, 2, 35), (0, 1, 50), (0, 2, 25), (2, 1, 45), (2, 0, 20)];
        var market = new FlowNetwork();
        market.AddNodes([1, 1, 1, -1, -1, -1]);

        var question = new IncrementalThreshold(market, Budget);
        foreach (var (firm, job, price) in bids)
        {
            market.AddArc(firm, Firms + job, price, capacity: 1);
            question.Update();
            if (question.Status == AnswerStatus.ThresholdMet)
            {
                log.WriteLine($"After {market.ArcCount} bids, the jobs can be done for {question.GetAnswer().Cost}.");
                return;
            }
        }

        log.WriteLine($"The jobs cannot be done for {Budget}.");
    }
}

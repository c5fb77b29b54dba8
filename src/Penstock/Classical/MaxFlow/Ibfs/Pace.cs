namespace Penstock.Classical.MaxFlow.Ibfs;

/// <summary>How the flow that has arrived grows with the work done. Both count from 0.</summary>
internal sealed class Pace
{
    private const double Greatest = 2;

    private readonly List<(double Work, double Flow)> marks = [(0, 0)];

    /// <summary>
    /// Notes where a run stands. Returns its pace in the last half of the work, over that in the quarter before.
    /// </summary>
    public double Mark(double work, double flow)
    {
        marks.Add((work, flow));
        double halfway = FlowAt(work / 2), recent = (flow - halfway) / 2, earlier = halfway - FlowAt(work / 4);
        return Math.Min(Greatest, recent / Math.Max(1, earlier));
    }

    private double FlowAt(double work)
    {
        int next = marks.FindIndex(1, mark => mark.Work >= work);
        var (before, after) = (marks[next - 1], marks[next]);
        double share = (work - before.Work) / Math.Max(1, after.Work - before.Work);
        return before.Flow + (share * (after.Flow - before.Flow));
    }
}

namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>
/// Changes the pseudoflow of a <see cref="CutGraph{TFlow}"/> until no excess can reach a deficit. It never makes a
/// deficit deeper. The pseudoflow is sound at each pause, and when the solve is stopped.
/// </summary>
internal interface ICutEngine
{
    /// <summary>All that it has done, as a sum of <see cref="CutStep"/>s.</summary>
    long Work { get; }

    /// <summary>Begins afresh from the graph's pseudoflow.</summary>
    void Start();

    /// <summary>False if it paused soon after its work passed the limit. The next call goes on from there.</summary>
    bool Run(long workLimit);

    /// <summary>A guess at the work that is left, asked for once a turn. 0 if it has no measure of that.</summary>
    double Forecast() => 0;
}

/// <summary>The work of each kind of step, roughly matched to the engines' times. A unit is about 1 ns.</summary>
internal static class CutStep
{
    public const int Folded = 10;
    public const int Slot = 2;
    public const int Visit = 12;
    public const int Orphan = 35;
    public const int Walk = 15;
    public const int Push = 10;
    public const int Rise = 12;
    public const int Merge = 45;
}

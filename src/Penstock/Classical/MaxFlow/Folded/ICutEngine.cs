namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>Changes the pseudoflow of a <see cref="CutGraph{TFlow}"/> until no excess can reach a deficit.</summary>
internal interface ICutEngine
{
    const int WorkBetweenPolls = 1 << 15;

    /// <summary>Starts afresh from the graph's pseudoflow. It never makes a deficit deeper.</summary>
    /// <param name="budget">The work after which to give up, counted in slots read.</param>
    /// <returns>False if it gave up. The pseudoflow is then still sound, as it is when the solve is stopped.</returns>
    bool Run(long budget);
}

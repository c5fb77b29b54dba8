namespace Penstock.Model;

/// <summary>What it costs to move a unit of mass from one point to another.</summary>
public enum Metric
{
    /// <summary>The square of the straight-line distance.</summary>
    Squared,

    /// <summary>The straight-line distance, as in the earth mover's distance.</summary>
    Euclidean,

    /// <summary>The sum of the distances along the axes.</summary>
    Manhattan,
}

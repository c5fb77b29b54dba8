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

    /// <summary>
    /// Kilometres along a great circle, on a sphere of radius 6371.0088. A point is its latitude and then its
    /// longitude, in degrees.
    /// </summary>
    Haversine,
}

namespace Penstock.Formats;

/// <summary>What a column of a table holds.</summary>
public enum ColumnRole
{
    /// <summary>The node that an arc leaves.</summary>
    From,

    /// <summary>The node that an arc enters.</summary>
    To,

    /// <summary>The cost of a unit of flow on an arc, or its profit when maximizing.</summary>
    Cost,

    /// <summary>The most that an arc may carry.</summary>
    Capacity,

    /// <summary>The least that an arc must carry.</summary>
    Lower,

    /// <summary>The cost of a unit that goes against an arc's direction.</summary>
    ReverseCost,

    /// <summary>The most that may go against an arc's direction.</summary>
    ReverseCapacity,

    /// <summary>True for an arc that is one-way, and false for an edge that may be used either way.</summary>
    Directed,

    /// <summary>True for an edge that may be used either way, and false for an arc that is one-way.</summary>
    Undirected,

    /// <summary>A node's name, as the arcs spell it.</summary>
    Node,

    /// <summary>What a node sends out. A negative supply is a demand.</summary>
    Supply,

    /// <summary>What a node takes in. A negative demand is a supply.</summary>
    Demand,

    /// <summary>The most that may leave a node.</summary>
    NodeCapacity,

    /// <summary>The cost of each unit that leaves a node.</summary>
    NodeCost,

    /// <summary>A node's place from left to right, or its longitude. Only drawings use it.</summary>
    X,

    /// <summary>A node's place from bottom to top, or its latitude. Only drawings use it.</summary>
    Y,

    /// <summary>A node's x and y in one cell. Only drawings use it.</summary>
    Position,

    /// <summary>The price of each unit of a node's demand that is not met. Without one, all must be.</summary>
    ShortageCost,

    /// <summary>The price of each unit of a node's supply that is not sent. Without one, all must be.</summary>
    SurplusCost,

    /// <summary>An arc costs this times its flow squared, beside its linear cost.</summary>
    Quadratic,

    /// <summary>An arc costs this times its flow to the <see cref="Power"/>, beside its linear cost.</summary>
    Coefficient,

    /// <summary>A number above 1. It counts only beside a <see cref="Coefficient"/>.</summary>
    Power,

    /// <summary>The flows at which an arc's unit cost rises, and to what, as in "from 100: 7; from 250: 9".</summary>
    CostSteps,
}

internal static class ColumnRoles
{
    /// <summary>Whether it only says where to draw a node, and so has no bearing on the answer.</summary>
    public static bool IsPlace(this ColumnRole role) => role is ColumnRole.X or ColumnRole.Y or ColumnRole.Position;
}

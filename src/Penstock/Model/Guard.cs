using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Model;

/// <summary>The checks on the numbers and the buffers that a caller passes.</summary>
internal static class Guard
{
    private const double TooLarge = -(double)long.MinValue;

    public static ExactNumber InRange(ExactNumber value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value.IsInRange
            ? value
            : throw new ArgumentOutOfRangeException(
                name, "The whole part must fit in 64 bits. Scale down all numbers of its kind.");

    public static void Bounds(ExactNumber? capacity, ExactNumber lower)
    {
        InRange(capacity ?? 0, nameof(capacity));
        InRange(lower);
        if (capacity < lower)
            throw new ArgumentException($"Capacity {capacity} is below the lower bound {lower}.", nameof(capacity));
    }

    /// <summary>For a capacity that has no lower bound beside it.</summary>
    public static ExactNumber? Limit(ExactNumber? capacity) => InRange(capacity ?? 0, nameof(capacity)) >= 0
        ? capacity
        : throw new ArgumentOutOfRangeException(nameof(capacity), "It cannot be negative. For no limit, pass null.");

    /// <summary>Each length must be the count. An optional span may also be empty.</summary>
    public static void OneForEach(
        int count, string items, ReadOnlySpan<int> lengths, ReadOnlySpan<int> optional = default)
    {
        if (lengths.ContainsAnyExcept(count) || optional.ContainsAnyExcept(count, 0))
            throw new ArgumentException($"Each span needs one entry for each of the {count} {items}.");
    }

    public static void Nodes(ReadOnlySpan<int> nodes, int nodeCount, string name)
    {
        int wrong = nodeCount == 0 ? nodes.Length - 1 : nodes.IndexOfAnyExceptInRange(0, nodeCount - 1);
        if (wrong >= 0)
            FlowNetwork.Existing(nodes[wrong], nodeCount, name);
    }

    /// <summary>For capacities that have no lower bounds beside them.</summary>
    public static void Limits(ReadOnlySpan<long> capacities, string name)
    {
        if (capacities.IndexOfAnyInRange(FlowNetwork.Unlimited + 1, -1) is >= 0 and int wrong)
        {
            throw new ArgumentOutOfRangeException(
                name, capacities[wrong], "A capacity cannot be negative. For no limit, pass FlowNetwork.Unlimited.");
        }
    }

    /// <summary>For doubles. Only a capacity may be infinite.</summary>
    public static void InRange<T>(
        ReadOnlySpan<T> values, string name, bool isCapacity = false, double least = -TooLarge)
        where T : IBinaryFloatingPointIeee754<T>
    {
        for (int index = 0; index < values.Length; index++)
        {
            double value = double.CreateTruncating(values[index]);
            if ((value >= least && value < TooLarge && value > -TooLarge) || (isCapacity && value > double.MaxValue))
                continue;
            string need = double.IsNaN(value) ? "It must be a number."
                : value < least && least == 0 ? "A capacity cannot be negative."
                : isCapacity ? "Its whole part must fit in 64 bits. For no limit, pass infinity."
                : "It must be finite, with a whole part that fits in 64 bits.";
            throw new ArgumentOutOfRangeException(name, value, $"The number at index {index} is out of range. {need}");
        }
    }

    /// <summary>For doubles that are capacities with no lower bounds beside them.</summary>
    public static void Limits<T>(ReadOnlySpan<T> capacities, string name)
        where T : IBinaryFloatingPointIeee754<T> => InRange(capacities, name, isCapacity: true, least: 0);

    /// <summary>The start of a caller's buffer, which must have room for this many results.</summary>
    public static Span<T> Buffer<T>(Span<T> destination, int count) => destination.Length >= count
        ? destination[..count]
        : throw new ArgumentException(
            $"The buffer needs room for {count} numbers, not {destination.Length}.", nameof(destination));

    public static ExactNumber Share(ExactNumber value) => value >= 0 && value < 1
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), "A tolerance is a share: at least 0, and below 1.");
}

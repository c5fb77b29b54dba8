namespace Penstock.Classical.Transport.Multiscale;

/// <summary>The step that builds a k-d tree: halving some points across the axis on which they spread most.</summary>
internal static class MedianSplit
{
    /// <summary>Reorders the points so that none before <paramref name="middle"/> lies beyond one from it on.</summary>
    public static void Apply(PointSet points, Span<int> order, int middle)
    {
        int dimensions = points.Dimensions;
        var keys = points.Coordinates.AsSpan(WidestAxis(points, order));
        for (int left = 0, right = order.Length - 1; left < right;)
        {
            // A pivot from a scrambled place, since sorted and symmetric inputs are common.
            int chosen = left + (int)((uint)(left + (31 * right)) * 2654435761u % (uint)(right - left + 1));
            double pivot = keys[order[chosen] * dimensions];
            int low = left, high = right;
            while (low <= high)
            {
                while (keys[order[low] * dimensions] < pivot)
                    low++;
                while (keys[order[high] * dimensions] > pivot)
                    high--;
                if (low > high)
                    break;
                (order[low], order[high]) = (order[high], order[low]);
                low++;
                high--;
            }

            if (middle <= high)
                right = high;
            else if (middle >= low)
                left = low;
            else
                return;
        }
    }

    /// <summary>By variance, which a few outliers do not sway as they do the extent.</summary>
    private static int WidestAxis(PointSet points, ReadOnlySpan<int> order)
    {
        int widest = 0, dimensions = points.Dimensions;
        double most = 0;
        for (int axis = 0; axis < dimensions; axis++)
        {
            var keys = points.Coordinates.AsSpan(axis);
            double origin = keys[order[0] * dimensions], sum = 0, squares = 0;
            foreach (int point in order)
            {
                double offset = keys[point * dimensions] - origin;
                sum += offset;
                squares += offset * offset;
            }

            double spread = squares - (sum * sum / order.Length);
            if (spread > most)
                (widest, most) = (axis, spread);
        }

        return widest;
    }
}

namespace Penstock.Collections;

/// <summary>
/// A monotone queue of numbered items by non-negative magnitude, in constant time an operation. Magnitudes within a
/// factor of 1.5 may count as equal. Items that share a class leave in the order they came.
/// </summary>
internal sealed class MagnitudeQueue
{
    private const int MantissaBits = 1;
    private const int None = -1;

    private readonly int[] first = Arrays.Filled(1 << (11 + MantissaBits), None);
    private readonly int[] last = new int[1 << (11 + MantissaBits)];
    private int[] next = [];
    private int current = int.MaxValue;
    private int count;

    /// <summary>Whether a magnitude belongs to a later class than the item last taken.</summary>
    public bool IsLater(double magnitude) => ClassOf(magnitude) > current;

    /// <summary>The item must not be in the queue.</summary>
    public void Add(int item, double magnitude)
    {
        Arrays.Cover(ref next, item);
        int group = ClassOf(magnitude);
        (first[group] == None ? ref first[group] : ref next[last[group]]) = item;
        (last[group], next[item]) = (item, None);
        current = Math.Min(current, group);
        count++;
    }

    public bool TryTake(out int item)
    {
        if (count == 0)
        {
            (item, current) = (None, int.MaxValue);
            return false;
        }

        while (first[current] == None)
            current++;
        item = first[current];
        first[current] = next[item];
        count--;
        return true;
    }

    private static int ClassOf(double magnitude) =>
        (int)((BitConverter.DoubleToInt64Bits(magnitude) & long.MaxValue) >> (52 - MantissaBits));
}

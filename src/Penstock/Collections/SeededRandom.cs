namespace Penstock.Collections;

/// <summary>The SplitMix64 sequence. Unlike <see cref="Random"/>, it is the same on every runtime for ever.</summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>From 0 up to, but not including, the limit.</summary>
    public int Below(int limit)
    {
        ulong bits = state += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return (int)Math.BigMul(bits ^ (bits >> 31), (ulong)limit, out _);
    }

    /// <summary>Both ends are included.</summary>
    public int Between(int least, int most) => least + Below(most - least + 1);

    public int[] Permutation(int count)
    {
        var order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int other = Below(i + 1);
            order[i] = order[other];
            order[other] = i;
        }

        return order;
    }

    /// <summary>Positive parts that add up to <paramref name="average"/> × <paramref name="count"/>.</summary>
    public long[] Shares(int count, int average)
    {
        var shares = new long[count];
        Array.Fill(shares, average);
        for (int i = 0; i < count; i++)
        {
            int moved = Below(average);
            shares[i] -= moved;
            shares[Below(count)] += moved;
        }

        return shares;
    }
}

using Penstock.Collections;

namespace Penstock.Paper.Distances;

internal static class Walks
{
    /// <summary>Drops, in place, every step that is undone at once. Returns what is left.</summary>
    public static Span<Dart> WithoutReturns(Span<Dart> walk)
    {
        int kept = 0;
        foreach (var dart in walk)
        {
            if (kept > 0 && walk[kept - 1] == dart.Reversed)
                kept--;
            else
                walk[kept++] = dart;
        }

        return walk[..kept];
    }
}

using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// The ways round the gaps that one batch of changes has left in a spanner's paths. All paths that crossed one edge, or
/// one vertex that split, have the same gap, so one search serves them all.
/// </summary>
internal sealed class Detours
{
    private readonly Dictionary<(int From, int To), Dart[]> found = [];
    private readonly HashSet<(int From, int To, int Class)> missing = [];

    public bool TryGet(int from, int to, out Dart[] darts) => found.TryGetValue((from, to), out darts!);

    public Dart[] Add(int from, int to, ReadOnlySpan<Dart> way)
    {
        var back = found[(to, from)] = new Dart[way.Length];
        for (int i = 0; i < way.Length; i++)
            back[^(i + 1)] = way[i].Reversed;
        return found[(from, to)] = way.ToArray();
    }

    public bool IsMissing(int from, int to, int lengthClass) =>
        missing.Contains((Math.Min(from, to), Math.Max(from, to), lengthClass));

    public void NoteMissing(int from, int to, int lengthClass) =>
        missing.Add((Math.Min(from, to), Math.Max(from, to), lengthClass));

    /// <summary>For when an edge has opened.</summary>
    public void ForgetMissing() => missing.Clear();
}

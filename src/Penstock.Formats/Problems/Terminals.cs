using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>Finds the sources and the sinks that the user or the file named.</summary>
internal static class Terminals
{
    /// <summary>Null if none was named.</summary>
    /// <param name="reading">The names.</param>
    /// <param name="find">The node with a name, or −1.</param>
    /// <param name="names">All the names, for suggesting one, or null if nodes go by number.</param>
    public static (int[] Sources, int[] Sinks)? Find(Reading reading, Func<string, int> find, NodeNames? names)
    {
        if (!reading.HasTerminals)
            return null;

        int NodeOf(string? name, string role)
        {
            if (name is null)
                throw new InputException($"{reading.File}: a maximum flow needs both ends; pass --{role} NAME");
            if (find(name.Trim()) is >= 0 and int node)
                return node;
            string? nearest = names?.Nearest(name, Enumerable.Range(0, names.Count));
            throw new InputException($"{reading.File}: there is no node '{Notation.Printable(name)}' to be the {role}"
                + (nearest is null ? "" : $"; the nearest name is '{nearest}'"));
        }

        int[] NodesOf(string? first, IEnumerable<string> others, string role) =>
            [.. others.Prepend(first).Select(name => NodeOf(name, role)).Distinct()];
        int[] sources = NodesOf(reading.Source, reading.Options.Sources, "source");
        int[] sinks = NodesOf(reading.Sink, reading.Options.Sinks, "sink");
        return sources.Intersect(sinks).Any()
            ? throw new InputException($"{reading.File}: 'source' and 'sink' must name two different nodes")
            : (sources, sinks);
    }

    /// <summary>With terminals, any cost that is not 0 asks for the cheapest of the maximum flows.</summary>
    public static Problem Pose(ScaledNetwork scaled, (int[] Sources, int[] Sinks)? terminals) =>
        new(scaled, terminals is var (sources, sinks) ? (sources[0], sinks[0]) : null)
        {
            HasCosts = terminals is not null && scaled.Network.HasCosts,
            NamedTerminals = terminals,
        };
}

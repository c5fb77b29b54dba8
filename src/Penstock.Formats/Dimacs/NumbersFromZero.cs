using System.Collections;
using System.Globalization;

namespace Penstock.Formats.Dimacs;

/// <summary>The names of the nodes of a DIMACS file that counts them from 0.</summary>
internal sealed class NumbersFromZero(int count) : IReadOnlyList<string>
{
    public int Count => count;

    public string this[int node] => node.ToString(CultureInfo.InvariantCulture);

    /// <summary>The number that a file with these names gives its first node.</summary>
    public static int FirstOf(IReadOnlyList<string>? names) => names is NumbersFromZero ? 0 : 1;

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(node => this[node]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

using System.Numerics;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// The columns that have no row, in a form that row scans take. A search never changes a free column's potential.
/// </summary>
internal sealed class FreeColumns<T>(Matching<T> matching)
    where T : unmanaged, INumber<T>
{
    private T[] potentials = [];

    /// <summary>A free column's own potential. That of a matched one makes it look forbidden.</summary>
    public T[] Potentials => potentials;

    public void Reset()
    {
        var copies = Buffers.Reserve(ref potentials, matching.ColumnCount);
        matching.ColumnPotentials.AsSpan(0, copies.Length).CopyTo(copies);
        for (int column = 0; column < copies.Length; column++)
        {
            if (matching.RowOf[column] != Matching<T>.None)
                Remove(column);
        }
    }

    public void Remove(int column) => potentials[column] = -Extremes.Forbidden<T>();
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>Reads a row's costs with their columns. A stored row is too short to be worth two virtual calls.</summary>
internal readonly struct RowCells<T>(CostRows<T> rows)
    where T : struct, INumber<T>
{
    private readonly ListedRows<T>? listed = rows as ListedRows<T>;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> Of(int row, out ReadOnlySpan<int> columns)
    {
        if (listed is not null)
            return listed.Row(row, out columns);
        columns = rows.ColumnsOf(row);
        return rows.Row(row);
    }
}

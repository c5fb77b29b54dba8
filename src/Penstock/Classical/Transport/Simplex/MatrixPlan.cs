using System.Numerics;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>
/// The cheapest of the greatest flows on a matrix. No cell costs less than its row's price and its column's together,
/// and a used cell costs just that. A row or a column with anything left over has the highest price on its side.
/// </summary>
internal sealed record MatrixPlan<T>(List<(int Row, int Column, T Flow)> Cells, T[] RowPrices, T[] ColumnPrices)
    where T : struct, IBinaryInteger<T>
{
    /// <summary>Moves an amount from one side's prices to the other's, so that the first side's highest is 0.</summary>
    public void Level(bool onRows)
    {
        var (lowered, raised) = onRows ? (RowPrices, ColumnPrices) : (ColumnPrices, RowPrices);
        var highest = lowered[0];
        foreach (var price in lowered)
            highest = T.Max(highest, price);
        foreach (ref var price in lowered.AsSpan())
            price -= highest;
        foreach (ref var price in raised.AsSpan())
            price += highest;
    }
}

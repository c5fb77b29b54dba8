using System.Numerics;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>Rows of doubles as whole numbers of a <i>grain</i>: a power of 2 that divides them all.</summary>
internal sealed class GrainRows<T>(CostRows<double> doubles) : CostRows<T>
    where T : struct, IBinaryInteger<T>
{
    private T[] costs = [];
    private T ceiling;
    private int grainExponent;

    /// <summary>Starts to read what the rows of doubles hold now.</summary>
    public void Attach(int exponent)
    {
        grainExponent = exponent;
        ceiling = Extremes.Forbidden<T>();
        RowCount = doubles.RowCount;
        ColumnCount = doubles.ColumnCount;
        Monitor = doubles.Monitor;
    }

    public T Grains(double cost)
    {
        var (odd, exponent) = BinaryFractions.Split(cost);
        return cost == 0 ? T.Zero
            : double.IsFinite(cost) ? T.CreateTruncating(odd) << (exponent - grainExponent)
            : Extremes.Forbidden<T>();
    }

    public override ReadOnlySpan<T> Row(int row, bool isSweep = false)
    {
        var given = doubles.Row(row, isSweep);
        var whole = Buffers.Reserve(ref costs, given.Length);
        for (int at = 0; at < given.Length; at++)
            whole[at] = T.Min(Grains(given[at]), ceiling);
        return whole;
    }

    public override T At(int row, int column) =>
        row < RowCount ? T.Min(Grains(doubles.At(row, column)), ceiling) : T.Zero;

    public override ReadOnlySpan<int> ColumnsOf(int row) => doubles.ColumnsOf(row);

    public override void Cap(T ceiling) => this.ceiling = T.Min(ceiling, this.ceiling);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// Reads a caller's matrix while it is pinned. Rows of doubles that need no change are read where they lie. Others are
/// converted, negated or transposed into a buffer of a few rows.
/// </summary>
internal sealed unsafe class PinnedRows<TCell, T> : CostRows<T>, ICellRows<TCell, T>
    where TCell : unmanaged, INumber<TCell>
    where T : unmanaged, INumber<T>
{
    // A small matrix is converted once, whole. That gains more for a tall one, whose columns are slow to read singly.
    private const int BufferCells = 1 << 16;
    private const int TransposedBufferCells = 1 << 18;

    // Transposing this many at once uses every byte of the cache lines that it loads.
    private const int RowsInABlock = 16;
    private const int RowsAhead = 16;

    private TCell* cells;
    private nint rowStep;
    private nint columnStep;
    private T factor;
    private TCell? forbidden;
    private T? ceiling;
    private bool isInPlace;
    private T[] block = [];
    private T[] single = [];
    private int blockRows;
    private int blockStart;
    private int blockEnd;

    public void Attach(in MatrixView<TCell> matrix, TCell* pinned, T scale)
    {
        bool transposes = matrix.RowCount > matrix.ColumnCount;
        cells = pinned;
        RowCount = transposes ? matrix.ColumnCount : matrix.RowCount;
        ColumnCount = transposes ? matrix.RowCount : matrix.ColumnCount;
        rowStep = transposes ? 1 : matrix.Stride;
        columnStep = transposes ? matrix.Stride : 1;
        factor = matrix.Maximizes ? -scale : scale;
        forbidden = matrix.Forbidden;
        ceiling = null;
        isInPlace = typeof(TCell) == typeof(T) && columnStep == 1 && factor == T.One && forbidden is null;

        bool isSmall = (long)RowCount * ColumnCount <= (transposes ? TransposedBufferCells : BufferCells);
        blockRows = isInPlace ? 0 : isSmall ? RowCount : transposes ? Math.Min(RowCount, RowsInABlock) : 0;
        blockStart = blockEnd = 0;
        Buffers.Reserve(ref block, blockRows * ColumnCount);
        Buffers.Reserve(ref single, ColumnCount);
        CheckClock();
    }

    public override ReadOnlySpan<T> Row(int row, bool isSweep = false)
    {
        Spend(ColumnCount);
        if (isInPlace && row < RowCount)
            return new ReadOnlySpan<T>(cells + (row * rowStep), ColumnCount);
        if (isSweep && blockRows > 0 && row < RowCount && (row < blockStart || row >= blockEnd))
            LoadBlock(blockRows == RowCount ? 0 : row);
        if (row >= blockStart && row < blockEnd)
            return block.AsSpan((row - blockStart) * ColumnCount, ColumnCount);

        var costs = single.AsSpan(0, ColumnCount);
        if (row < RowCount)
            Load(row, 1, costs);
        else
            costs.Clear();
        return costs;
    }

    public override T At(int row, int column)
    {
        if (row >= RowCount)
            return T.Zero;
        var cost = CostOf(cells[(row * rowStep) + (column * columnStep)]);
        return ceiling is { } most ? Extremes.Min(cost, most) : cost;
    }

    public override void Cap(T ceiling)
    {
        this.ceiling = Extremes.Min(ceiling, this.ceiling ?? ceiling);
        isInPlace = false;
        blockStart = blockEnd = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Gather(int row, ReadOnlySpan<int> columns, Span<T> costs)
    {
        Spend(columns.Length);
        var source = cells + (row * rowStep);
        var (step, scale, hasMarker, marker) = (columnStep, factor, forbidden.HasValue, forbidden.GetValueOrDefault());
        for (int at = 0; at < columns.Length; at++)
        {
            var cell = source[columns[at] * step];
            costs[at] = hasMarker && cell == marker ? Extremes.Forbidden<T>() : Scaled(cell, scale);
        }

        if (ceiling is { } most)
            RowScans.Cap(costs[..columns.Length], most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T CostOf(TCell cell) => forbidden == cell ? Extremes.Forbidden<T>() : Scaled(cell, factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Scaled(TCell cell, T factor)
    {
        var cost = T.CreateTruncating(cell);
        if (typeof(T) == typeof(double))
            return cost * factor;
        return T.IsNegative(factor) ? -cost : cost;
    }

    private void LoadBlock(int first)
    {
        blockStart = first;
        blockEnd = Math.Min(RowCount, first + blockRows);
        Load(first, blockEnd - first, block.AsSpan(0, (blockEnd - first) * ColumnCount));
    }

    private void Load(int first, int count, Span<T> rows)
    {
        fixed (T* costs = rows)
        {
            int step = columnStep == 1 ? 1 : RowsInABlock;
            for (int done = 0; done < count; done += step)
            {
                var source = cells + ((first + done) * rowStep);
                if (columnStep == 1)
                    Convert(source, costs + (done * ColumnCount));
                else
                    Transpose(source, Math.Min(step, count - done), costs + (done * ColumnCount));
            }
        }

        if (ceiling is { } most)
            RowScans.Cap(rows, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(TCell* source, int count, T* costs)
    {
        nint length = ColumnCount, stride = columnStep;
        var (scale, hasMarker, marker) = (factor, forbidden.HasValue, forbidden.GetValueOrDefault());
        for (nint column = 0; column < length; column++, source += stride)
        {
            // The processor does not look ahead across pages by itself.
            if (count > 1)
            {
                Prefetch.At(source + (RowsAhead * stride));
                Prefetch.At(source + (RowsAhead * stride) + (RowsInABlock / 2));
                Prefetch.At(source + (RowsAhead * stride) + RowsInABlock - 1);
            }

            for (nint row = 0; row < count; row++)
            {
                var cell = source[row];
                costs[(row * length) + column] =
                    hasMarker && cell == marker ? Extremes.Forbidden<T>() : Scaled(cell, scale);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(TCell* source, T* costs)
    {
        nint at = 0;
        if (Lanes.Suit<T>(ColumnCount) && Vector<TCell>.IsSupported)
            at = ConvertVectors(source, (double*)costs);
        var (scale, hasMarker, marker) = (factor, forbidden.HasValue, forbidden.GetValueOrDefault());
        for (nint length = ColumnCount; at < length; at++)
            costs[at] = hasMarker && source[at] == marker ? Extremes.Forbidden<T>() : Scaled(source[at], scale);
    }

    /// <summary>Returns how many cells it converted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private nint ConvertVectors(TCell* source, double* costs)
    {
        Vector<double> scale = new(double.CreateTruncating(factor)), infinity = new(double.PositiveInfinity);
        var marker = new Vector<TCell>(forbidden.GetValueOrDefault());
        var hasMarker = forbidden.HasValue ? Vector<TCell>.AllBitsSet : Vector<TCell>.Zero;
        nint at = 0;
        for (nint last = ColumnCount - Vector<TCell>.Count; at <= last; at += Vector<TCell>.Count)
        {
            var given = Vector.Load(source + at);
            var isMarked = Vector.Equals(given, marker) & hasMarker;
            if (sizeof(TCell) == sizeof(double))
            {
                var whole = typeof(TCell) == typeof(long)
                    ? Vector.ConvertToDouble(given.As<TCell, long>())
                    : given.As<TCell, double>();
                Vector.ConditionalSelect(isMarked.As<TCell, double>(), infinity, whole * scale).Store(costs + at);
                continue;
            }

            Widen(given, out var lower, out var upper);
            Vector.Widen(isMarked.As<TCell, int>(), out var lowerMarks, out var upperMarks);
            Vector.ConditionalSelect(lowerMarks, infinity, lower * scale).Store(costs + at);
            Vector.ConditionalSelect(upperMarks, infinity, upper * scale).Store(costs + at + Vector<double>.Count);
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen(Vector<TCell> given, out Vector<double> lower, out Vector<double> upper)
    {
        if (typeof(TCell) == typeof(float))
        {
            Vector.Widen(given.As<TCell, float>(), out lower, out upper);
            return;
        }

        Vector.Widen(given.As<TCell, int>(), out var low, out var high);
        lower = Vector.ConvertToDouble(low);
        upper = Vector.ConvertToDouble(high);
    }
}

// The sparse Cholesky factor of a Laplacian, in panels of columns that have the same rows.
//
// Eliminating a node of total weight d joins each two of its neighbours by w₁w₂/d. A pivot is the sum of its column, so
// nothing is ever subtracted, and the factor keeps its accuracy however widely the weights range. The last node of each
// connected part has the pivot 0, and gets the potential 0.

using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.Curves.Laplacians;

internal sealed unsafe class ExactFactor : IFactor
{
    private const int None = -1;

    // Shares decay along chains, and would slow the processor once they became denormal.
    private const double Negligible = 1e-100;

    // The kernel reads and writes whole vectors.
    private const int Padding = 64;

    private readonly EdgeLists graph;
    private readonly Panel[] panels;
    private readonly int[] panelOf;
    private readonly int[] rows;
    private readonly Action heartbeat;
    private readonly double[] shares;
    private readonly double[] pivots;
    private readonly int[] placeOfRow;
    private readonly int[] firstWaiting;
    private readonly double[] sums;
    private readonly double[] factors;

    private ExactFactor(EdgeLists graph, Panel[] panels, int[] panelOf, int[] rows, int size, Action heartbeat)
    {
        (this.graph, this.panels, this.panelOf, this.rows, this.heartbeat) = (graph, panels, panelOf, rows, heartbeat);
        shares = new double[size + Padding];
        pivots = new double[graph.NodeCount];
        placeOfRow = new int[graph.NodeCount];
        firstWaiting = new int[panels.Length];
        sums = new double[graph.NodeCount + Padding];
        factors = new double[graph.NodeCount];
    }

    /// <summary>Eliminates in the order of the nodes. Null if that takes more multiplications or entries.</summary>
    public static ExactFactor? Within(EdgeLists graph, double mostWork, double mostEntries, Action heartbeat)
    {
        int count = graph.NodeCount, rowCount = 0;
        List<Panel> panels = [];
        int[] panelOf = new int[count], seenIn = Arrays.Filled(count, None), rows = new int[count + graph.EdgeCount];
        int[] firstChild = Arrays.Filled(count, None), nextChild = new int[count];
        double work = 0;
        long size = 0;
        for (int first = 0, end; first < count; first = end)
        {
            heartbeat.Poll(panels.Count);
            int start = rowCount;
            Arrays.Cover(ref rows, start + count - first);
            rows[rowCount++] = first;
            seenIn[first] = panels.Count;
            AddRowsOf(first, mayAdd: true);
            rows.AsSpan(start, rowCount - start).Sort();
            for (end = first + 1; start + end - first < rowCount && rows[start + end - first] == end; end++)
            {
                if (!AddRowsOf(end, mayAdd: false))
                    break;
            }

            int width = end - first, height = rowCount - start;
            panelOf.AsSpan(first, width).Fill(panels.Count);
            if (height > width)
            {
                ref int child = ref firstChild[rows[start + width]];
                (nextChild[panels.Count], child) = (child, panels.Count);
            }

            panels.Add(new Panel { First = first, Width = width, Height = height, Rows = start, Shares = (int)size });
            size += (long)width * height;
            work += (Math.Pow(height, 3) - Math.Pow(height - width, 3)) / 6;
            if (work > mostWork || size > Math.Min(mostEntries, int.MaxValue / 2))
                return null;
        }

        return new ExactFactor(graph, [.. panels], panelOf, rows, (int)size, heartbeat);

        // A column has its own edges, and the rows of the panels whose first row below themselves it is.
        bool AddRowsOf(int column, bool mayAdd)
        {
            bool fits = AddRows(graph.Above(column), mayAdd);
            for (int child = firstChild[column]; fits && child != None; child = nextChild[child])
            {
                var panel = panels[child];
                fits = AddRows(rows.AsSpan(panel.Rows + panel.Width, panel.Height - panel.Width), mayAdd);
            }

            return fits;
        }

        bool AddRows(ReadOnlySpan<int> more, bool mayAdd)
        {
            foreach (int row in more)
            {
                if (seenIn[row] == panels.Count)
                    continue;
                if (!mayAdd)
                    return false;
                seenIn[row] = panels.Count;
                rows[rowCount++] = row;
            }

            return true;
        }
    }

    /// <summary>Each panel waits in a list at the next panel that it has rows in.</summary>
    public void Update(double[] weights)
    {
        Array.Fill(firstWaiting, None);
        fixed (double* all = shares, sum = sums, factor = factors, pivot = pivots)
        fixed (int* allRows = rows, places = placeOfRow)
        {
            for (int number = 0; number < panels.Length; number++)
            {
                ref var panel = ref panels[number];
                if (panel.Height > Padding || (number & 0xfff) == 0)
                    heartbeat();
                Load(panel, weights);
                for (int waiting = firstWaiting[number], next; waiting != None; waiting = next)
                {
                    ref var source = ref panels[waiting];
                    next = source.NextWaiting;
                    AddFill(ref source, panel, all, allRows, places, pivot, factor, sum);
                    Wait(waiting);
                }

                Eliminate(panel, all + panel.Shares, pivot + panel.First, factor, sum);
                panel.RowsDone = panel.Width;
                Wait(number);
            }
        }
    }

    public void Solve(double[] values)
    {
        fixed (double* all = shares, value = values, pivot = pivots)
        fixed (int* allRows = rows)
        {
            foreach (ref readonly var panel in panels.AsSpan())
            {
                int* row = allRows + panel.Rows;
                double* share = all + panel.Shares;
                for (int column = 0, height = panel.Height; column < panel.Width; column++, share += height)
                {
                    double demand = value[panel.First + column];
                    for (nint i = column + 1; i < height; i++)
                        value[row[i]] += share[i] * demand;
                }
            }

            for (int number = panels.Length - 1; number >= 0; number--)
            {
                ref readonly var panel = ref panels[number];
                int* row = allRows + panel.Rows;
                for (int column = panel.Width - 1, height = panel.Height; column >= 0; column--)
                {
                    double* share = all + panel.Shares + ((nint)column * height);
                    int node = panel.First + column;
                    double even = pivot[node] > 0 ? value[node] / pivot[node] : 0, odd = 0;
                    nint i = height - 1;
                    for (; i > column + 1; i -= 2)
                        (even, odd) = (even + (share[i] * value[row[i]]), odd + (share[i - 1] * value[row[i - 1]]));
                    value[node] = even + odd + (i > column ? share[i] * value[row[i]] : 0);
                }
            }
        }
    }

    /// <summary>Adds what an earlier panel's elimination leaves on the columns of this one.</summary>
    private static void AddFill(
        ref Panel source, in Panel target, double* all, int* allRows, int* places, double* pivots, double* factors,
        double* sums)
    {
        int* row = allRows + source.Rows;
        double* shares = all + source.Shares;
        nint height = source.Height, at = source.RowsDone, width = source.Width;
        for (int end = target.First + target.Width; at < height && row[at] < end; at++)
        {
            double* column = all + target.Shares + ((nint)(row[at] - target.First) * target.Height);
            if (width == 1)
            {
                double weight = shares[at] * pivots[source.First];
                for (nint i = at + 1; i < height; i++)
                    column[places[row[i]]] += weight * shares[i];
                continue;
            }

            for (nint k = 0; k < width; k++)
                factors[k] = shares[(k * height) + at] * pivots[source.First + k];
            Combine(shares + at + 1, height, factors, width, sums, height - at - 1);
            for (nint i = at + 1; i < height; i++)
                column[places[row[i]]] += sums[i - at - 1];
        }

        source.RowsDone = (int)at;
    }

    private static void Eliminate(in Panel panel, double* shares, double* pivots, double* factors, double* sums)
    {
        nint height = panel.Height;
        for (nint at = 0; at < panel.Width; at++)
        {
            double* column = shares + (at * height) + at + 1;
            nint length = height - at - 1;
            for (nint k = 0; k < at; k++)
                factors[k] = shares[(k * height) + at] * pivots[k];
            Combine(shares + at + 1, height, factors, at, sums, length);
            double total = 0;
            for (nint i = 0; i < length; i++)
                total += sums[i] += column[i];
            pivots[at] = total;
            double inverse = total > 0 ? 1 / total : 0, least = Negligible * total;
            for (nint i = 0; i < length; i++)
                column[i] = sums[i] > least ? sums[i] * inverse : 0;
        }
    }

    /// <summary>The sum of some columns, each times its factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(double* columns, nint stride, double* factors, nint count, double* sums, nint length)
    {
        nint lanes = Vector<double>.Count, i = 0;
        for (; i + (2 * lanes) < length; i += 4 * lanes)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            double* from = columns + i;
            for (nint k = 0; k < count; k++, from += stride)
            {
                var factor = new Vector<double>(factors[k]);
                a += factor * Vector.Load(from);
                b += factor * Vector.Load(from + lanes);
                c += factor * Vector.Load(from + (2 * lanes));
                d += factor * Vector.Load(from + (3 * lanes));
            }

            a.Store(sums + i);
            b.Store(sums + i + lanes);
            c.Store(sums + i + (2 * lanes));
            d.Store(sums + i + (3 * lanes));
        }

        if (i >= length)
            return;
        Vector<double> low = default, high = default;
        for (nint k = 0; k < count; k++, columns += stride)
        {
            var factor = new Vector<double>(factors[k]);
            low += factor * Vector.Load(columns + i);
            high += factor * Vector.Load(columns + i + lanes);
        }

        low.Store(sums + i);
        high.Store(sums + i + lanes);
    }

    private void Load(in Panel panel, double[] weights)
    {
        var own = rows.AsSpan(panel.Rows, panel.Height);
        for (int place = 0; place < own.Length; place++)
            placeOfRow[own[place]] = place;
        shares.AsSpan(panel.Shares, panel.Width * panel.Height).Clear();
        for (int column = 0; column < panel.Width; column++)
        {
            int start = panel.Shares + (column * panel.Height), node = panel.First + column;
            for (int edge = graph.First[node]; edge < graph.First[node + 1]; edge++)
                shares[start + placeOfRow[graph.Others[edge]]] = weights[edge];
        }
    }

    /// <summary>A panel's last row adds nothing to any column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wait(int number)
    {
        ref var panel = ref panels[number];
        if (panel.RowsDone >= panel.Height - 1)
            return;
        ref int first = ref firstWaiting[panelOf[rows[panel.Rows + panel.RowsDone]]];
        (panel.NextWaiting, first) = (first, number);
    }

    /// <summary>Its rows begin with its own columns. Each entry is an edge's share of its column's pivot.</summary>
    private struct Panel
    {
        public int First;
        public int Width;
        public int Height;
        public int Rows;
        public int Shares;
        public int RowsDone;
        public int NextWaiting;
    }
}

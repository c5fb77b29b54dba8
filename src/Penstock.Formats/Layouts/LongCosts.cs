using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Scales a matrix's costs of full precision to 64 bits: exactly if they are short decimals, and otherwise rounded,
/// with a bound on the error. The cells are kept, in case that bound turns out to be too large.
/// </summary>
internal sealed class LongCosts : IRoundedCosts
{
    /// <summary>A larger number is infinite or an error, which the full reader decides.</summary>
    public const double MostSize = 1L << 62;

    // A smaller matrix is read cell by cell in no time, with as many digits as 128 bits hold.
    private const int FewestCellsToRound = 10_000;
    private const int MostPlaces = 280;

    // The engines are fastest within these sizes: of a cost in an assignment, and of a path's cost otherwise.
    private const double MostFastCost = 1L << 47;
    private const double MostFastPath = 1L << 56;

    // Those sizes are given up if the error looks likely to be more than this share of the objective.
    private const double LikelyError = 1e-10;

    private readonly Tableau matrix;
    private readonly PlainCosts.NoArcTest isNoArc;
    private readonly LongNumbers numbers;
    private double largest;
    private double largestFraction;

    // The places at which all the costs so far are whole, or −1 if those are too many.
    private int exactPlaces;
    private ExactNumber errorBound;
    private string note = "";

    private LongCosts(Tableau matrix, PlainCosts.NoArcTest isNoArc)
    {
        this.matrix = matrix;
        this.isNoArc = isNoArc;
        numbers = matrix.Cells.LongNumbers;
    }

    public int Places { get; private set; }

    public bool AreRounded { get; private set; }

    /// <summary>Chooses the places. Null if the costs must be read one by one.</summary>
    public static LongCosts? Survey(
        Tableau matrix, PlainCosts.NoArcTest isNoArc, ArcMatrix arcs, bool maximizes, bool mayRound)
    {
        var costs = new LongCosts(matrix, isNoArc);
        if (costs.UsualBestCost(maximizes ? -1 : 1) is not { } usualCost)
            return null;
        double factor = Math.Pow(10, costs.exactPlaces);
        costs.Places = costs.exactPlaces;
        bool areShort = costs.Places >= 0 && costs.largestFraction * factor < DecimalPlaces.TooLong;
        if (areShort && costs.largest * factor < MostSize)
            return costs;

        int PlacesWithin(double most) => (int)Math.Min(MostPlaces, Math.Floor(Math.Log10(most / costs.largest)));
        double mostPathCost = MostFastPath / (arcs.RowCount + arcs.ColumnCount);
        int places = PlacesWithin(arcs.Capacity == 1 ? MostFastCost : mostPathCost);
        if (Math.Pow(10, -places) > LikelyError * usualCost && arcs.Capacity == 1)
            places = PlacesWithin(MostSize);
        costs.Places = Math.Max(0, places);
        costs.AreRounded = true;
        return mayRound && arcs.CellCount >= FewestCellsToRound ? costs : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(FlowNetwork network)
    {
        var power = ExactNumber.PowerOfTen(Places);
        var factor = new DoubleDouble((double)power, (double)(power - new BigInteger((double)power)));
        var columns = CollectionsMarshal.AsSpan(matrix.Columns);
        foreach (var (rowIndex, row) in matrix.Rows.Index())
        {
            var cells = matrix.Cells.CellsOf(row);
            for (int start = 0, end; start < columns.Length && columns[start] < cells.Length; start = end + 1)
            {
                end = start;
                while (end < columns.Length && columns[end] < cells.Length && IsCost(cells[columns[end]]))
                    end++;
                var costs = end > start ? network.AppendCells(rowIndex, start, end - start) : [];
                for (int at = 0; at < costs.Length; at++)
                    costs[at] = Scaled(cells[columns[start + at]], factor);
                if (end < columns.Length && columns[end] < cells.Length && !cells[columns[end]].IsEmpty)
                    isNoArc(row, columns[end], remarks: true);
            }
        }
    }

    /// <summary>Adds the rounding to what the finished network says of its numbers.</summary>
    public void NoteRounding(ScaledNetwork scaled)
    {
        errorBound = BoundAt(scaled, Places);
        note = NoteOn(Places, errorBound);
        scaled.Notation = scaled.Notation with
        {
            ErrorBound = (scaled.Notation.ErrorBound ?? 0) + errorBound,
            Notes = [.. scaled.Notation.Notes, note],
        };
    }

    public bool AreTooCoarseFor(ExactNumber objective) =>
        errorBound * 1_000_000_000 > (objective < 0 ? -objective : objective);

    public ScaledNetwork WithAllDigits(ScaledNetwork rounded)
    {
        ExactNumber largestCost = 0;
        int mostPlaces = rounded.Notation.CostPlaces;
        foreach (var cost in ExactCosts())
        {
            largestCost = cost > largestCost ? cost : -cost > largestCost ? -cost : largestCost;
            mostPlaces = cost.Places > mostPlaces ? Math.Max(mostPlaces, cost.Trimmed().Places) : mostPlaces;
        }

        var finer = rounded.Copy();
        var network = finer.Network;
        for (int arc = 0; arc < network.ArcCount; arc++)
            network.SetExactAt(Quantity.Cost, arc, 0);
        int places = mostPlaces, pathLength = network.NodeCount * (network.HasNodeLimits ? 2 : 1);
        while (!DecimalScaling.HoldsCost(largestCost.Floor(places) + 1, pathLength)
            || !DecimalScaling.TryRefine(finer, places, finer.Notation.AmountPlaces))
        {
            places--;
        }

        foreach (var (arc, cost) in ExactCosts().Index())
            network.SetExactAt(Quantity.Cost, arc, (Int128)cost.Nearest(places));
        var ownBound = places < mostPlaces ? BoundAt(finer, places) : 0;
        var bound = finer.Notation.ErrorBound.GetValueOrDefault() - errorBound + ownBound;
        string[] notes = places < mostPlaces ? [NoteOn(places, ownBound)] : [];
        finer.Notation = finer.Notation with
        {
            ErrorBound = bound == 0 ? null : bound,
            Notes = [.. finer.Notation.Notes.Where(other => other != note), .. notes],
        };
        return finer;
    }

    private static string NoteOn(int places, ExactNumber bound) =>
        $"the costs were rounded to {places} decimal places; "
        + $"the optimum is off by at most {bound.ToDouble() * 1.01:G3}";

    /// <summary>
    /// Each unit of flow takes one arc, whose cost is off by under one unit. In any balance the flow is at most the
    /// supply and at most the demand, and so at most their mean.
    /// </summary>
    private static ExactNumber BoundAt(ScaledNetwork scaled, int places)
    {
        Int128 amounts = 0;
        for (int node = 0; node < scaled.Network.NodeCount; node++)
            amounts += Int128.Abs(scaled.Network.ExactSupply(node));
        return new ExactNumber((amounts / 2) + 1, scaled.Notation.AmountPlaces + places).Trimmed();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCost(PackedCell cell) =>
        cell.IsPlainNumber || (cell.IsLongNumber && Math.Abs(numbers.Roughly(cell)) < MostSize);

    private IEnumerable<ExactNumber> ExactCosts() =>
        from row in matrix.Rows
        from column in matrix.Columns
        where IsCost(matrix.Cells[row, column])
        select numbers.Exactly(matrix.Cells[row, column]);

    /// <summary>
    /// Measures the costs, and returns the mean size of a row's best. Null if a cell is neither a cost nor no arc.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? UsualBestCost(int sense)
    {
        double total = 0;
        foreach (int row in matrix.Rows)
        {
            var cells = matrix.Cells.CellsOf(row);
            double best = double.PositiveInfinity;
            foreach (int column in CollectionsMarshal.AsSpan(matrix.Columns))
            {
                var cell = column < cells.Length ? cells[column] : default;
                double cost = cell.IsPlainNumber || cell.IsLongNumber ? numbers.Roughly(cell) : double.NaN;
                if (Math.Abs(cost) < MostSize)
                {
                    largest = double.MaxNative(largest, Math.Abs(cost));
                    best = double.MinNative(best, sense * cost);
                    if (exactPlaces >= 0)
                        WidenPlaces(cell);
                }
                else if (!cell.IsEmpty && !isNoArc(row, column, remarks: false))
                {
                    return null;
                }
            }

            total += double.IsFinite(best) ? Math.Abs(best) : 0;
        }

        return total / matrix.Rows.Count;
    }

    private void WidenPlaces(PackedCell cell)
    {
        if (cell.IsLongNumber && numbers.AsDouble(cell) is { } value)
        {
            largestFraction = double.IsInteger(value) ? largestFraction : Math.Max(largestFraction, Math.Abs(value));
            while (exactPlaces <= DecimalPlaces.Most && !double.IsInteger(value)
                && DecimalPlaces.Digits(value, exactPlaces) / DecimalPlaces.PowerOfTen(exactPlaces) != value)
            {
                exactPlaces++;
            }
        }
        else
        {
            var (digits, places, _) = numbers.AsDecimal(cell);
            while (digits != 0 && places > exactPlaces && (places - exactPlaces > PowersOfTen.MostInALong
                || digits % (ulong)PowersOfTen.AsLong(places - exactPlaces) != 0))
            {
                exactPlaces++;
            }
        }

        if (exactPlaces > DecimalPlaces.Most || largest * DecimalPlaces.PowerOfTen(exactPlaces) >= MostSize)
            exactPlaces = -1;
    }

    /// <summary>A cost in units of its last place that is kept, to within a little over a half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Scaled(PackedCell cell, DoubleDouble factor)
    {
        if (cell.IsLongNumber && numbers.AsDouble(cell) is { } value)
        {
            double product = value * factor.Value, whole = Math.Round(product);
            double lost = Math.FusedMultiplyAdd(value, factor.Value, -product) + (value * factor.Remainder);
            return (long)whole + (long)Math.Round(product - whole + lost);
        }

        var (digits, places, isNegative) = numbers.AsDecimal(cell);
        int surplus = places - Places;

        // Digits of 64 bits may need one more division than a long has powers for.
        if (surplus > PowersOfTen.MostInALong)
            (digits, surplus) = surplus > 2 * PowersOfTen.MostInALong ? (0, 0) : Shortened(digits, surplus);
        ulong unit = digits == 0 ? 1 : (ulong)PowersOfTen.AsLong(Math.Abs(surplus));
        long size = (long)(surplus > 0 ? (digits + (unit / 2)) / unit : digits * unit);
        return isNegative ? -size : size;

        static (ulong, int) Shortened(ulong digits, int surplus) =>
            (digits / (ulong)PowersOfTen.AsLong(PowersOfTen.MostInALong), surplus - PowersOfTen.MostInALong);
    }
}

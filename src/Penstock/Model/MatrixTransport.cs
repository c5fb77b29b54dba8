using System.Numerics;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// What a transport on a given matrix asks. Rows send and columns receive. As nodes, the rows come first. Under
/// <see cref="Balance.Exact"/> the demands count in proportion, so that they add up to the supplies' total.
/// </summary>
internal readonly ref struct MatrixTransport<T>
    where T : unmanaged, INumber<T>
{
    private const double MostCount = 1L << 53;

    /// <exception cref="ArgumentException">A mass is negative or not finite.</exception>
    public MatrixTransport(ReadOnlySpan<T> supplies, ReadOnlySpan<T> demands, MatrixView<T> costs, Balance balance)
    {
        if (costs.RowCount != supplies.Length || costs.ColumnCount != demands.Length)
        {
            throw new ArgumentException(
                $"The matrix is {costs.RowCount} × {costs.ColumnCount}, "
                    + $"but there are {supplies.Length} supplies and {demands.Length} demands.",
                nameof(costs));
        }

        Costs = costs;
        Balance = balance;
        Masses = new double[supplies.Length + demands.Length];
        bool areWhole = true;
        Supply = Read(supplies, Masses, ref areWhole, nameof(supplies));
        Demand = Read(demands, Masses.AsSpan(supplies.Length), ref areWhole, nameof(demands));
        AreCounts = areWhole && (balance == Balance.Exact ? Math.Max(Supply.Value, Demand.Value) : Amount) < MostCount;
    }

    /// <summary>The share of a sum of masses that their rounding may explain: 16 units in the last place.</summary>
    public static double Rounding => typeof(T) == typeof(float) ? 1.0 / (1 << 19) : 1.0 / (1L << 48);

    public MatrixView<T> Costs { get; }

    public Balance Balance { get; }

    /// <summary>The supplies, and then the demands.</summary>
    public double[] Masses { get; }

    public DoubleDouble Supply { get; }

    public DoubleDouble Demand { get; }

    /// <summary>Whole numbers are counts, and no rounding explains a difference in them.</summary>
    public bool AreCounts { get; }

    public int RowCount => Costs.RowCount;

    public int ColumnCount => Costs.ColumnCount;

    /// <summary>The most that can be sent.</summary>
    public double Amount => Balance == Balance.Exact ? Supply.Value : Math.Min(Supply.Value, Demand.Value);

    /// <summary>Whether the totals are equal, or as near as those of single-precision masses are.</summary>
    public bool TotalsAgree => Math.Abs(Supply.Value - Demand.Value)
        <= (AreCounts ? 0 : TransportProblem.TotalTolerance * Math.Max(Supply.Value, Demand.Value));

    /// <summary>Whether a node's mass need not be met in full.</summary>
    public bool IsLimit(int node) =>
        Balance == Balance.MaxFlow || Balance == (node < RowCount ? Balance.Surplus : Balance.Shortage);

    /// <summary>A matrix whose rows follow one another with no gap.</summary>
    /// <exception cref="ArgumentException">The span has more or fewer cells.</exception>
    public static MatrixView<T> Packed(ReadOnlySpan<T> costs, int rowCount, int columnCount) =>
        costs.Length == (long)rowCount * columnCount
            ? new MatrixView<T>(costs, rowCount, columnCount, columnCount)
            : throw new ArgumentException(
                $"{rowCount} supplies and {columnCount} demands need {(long)rowCount * columnCount} costs, "
                    + $"not {costs.Length}.",
                nameof(costs));

    private static DoubleDouble Read(ReadOnlySpan<T> given, Span<double> masses, ref bool areWhole, string name)
    {
        DoubleDouble total = 0;
        for (int at = 0; at < given.Length; at++)
        {
            double mass = masses[at] = double.CreateTruncating(given[at]);
            if (!(mass >= 0 && double.IsFinite(mass)))
            {
                string fault = FormattableString.Invariant($"Entry {at} of the {name} is {mass}.");
                throw new ArgumentException($"{fault} It must be finite, and 0 or more.", name);
            }

            areWhole &= double.IsInteger(mass);
            total += mass;
        }

        return double.IsFinite(total.Value)
            ? total
            : throw new ArgumentException($"The {name} add up to more than a double holds. Scale them down.", name);
    }
}

namespace Penstock.Model;

/// <summary>Mass that a transport moves between two points, each counted from 0 on its own side.</summary>
/// <param name="From">The point of the first distribution that sends it.</param>
/// <param name="To">The point of the second that receives it.</param>
/// <param name="Amount">The mass moved, which is more than 0.</param>
public readonly record struct Shipment(int From, int To, double Amount) : IJsonFields
{
    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields() =>
        [(nameof(From), From), (nameof(To), To), (nameof(Amount), Amount)];
}

/// <summary>
/// What a transport asks. Unless one side's masses are limits, each side's count in proportion, so that both add up to
/// the total.
/// </summary>
internal sealed record TransportProblem(
    Distribution From, Distribution To, Metric Metric, bool Normalizes, Balance Balance = Balance.Exact)
{
    /// <summary>The share by which totals may differ, as those of single-precision masses do.</summary>
    public const double TotalTolerance = 2e-6;

    // Below this, the amounts of a plan would lose digits to underflow.
    private const double LeastTotal = 1e-290;

    // Totals that differ by more than this share are in the order that their doubles are.
    private const double ClearDifference = 1e-12;

    /// <summary>
    /// What the balance comes to: a surplus if some of the first side stays, a shortage if some of the second stays
    /// unfilled, and otherwise exact.
    /// </summary>
    public Balance Limits { get; } =
        Normalizes || Balance == Balance.Exact ? Balance.Exact : LimitsOf(From, To, Balance);

    /// <summary>The mass that is moved.</summary>
    public double Total => Normalizes ? 1 : Limits == Balance.Surplus ? To.Total : From.Total;

    /// <summary>The points of both sides. Those of the first are numbered before those of the second.</summary>
    public int PointCount => From.Count + To.Count;

    /// <summary>On a line, the straight distance is the Manhattan one, which needs no rounding.</summary>
    public Metric PlainMetric => Metric == Metric.Euclidean && From.Dimensions == 1 ? Metric.Manhattan : Metric;

    /// <summary>Whether a point may keep some of its mass, or stay partly unfilled.</summary>
    public bool IsLimit(int point) => Limits == (point < From.Count ? Balance.Surplus : Balance.Shortage);

    /// <summary>What a point is to send or receive. It is 0 only if the point has no mass.</summary>
    public double DueOf(int point) =>
        point < From.Count ? Dues(From).Of(From.Masses[point]) : Dues(To).Of(To.Masses[point - From.Count]);

    /// <summary>How the masses of one side count.</summary>
    public MassRatio Dues(Distribution side) => Normalizes ? new(1, side.Total)
        : Limits == Balance.Exact ? new(From.Total / side.Total, 1)
        : new(1, 1);

    /// <summary>Why there is no transport, or null.</summary>
    /// <param name="first">What to call <see cref="From"/>.</param>
    /// <param name="second">What to call <see cref="To"/>.</param>
    /// <param name="normalize">What to call the choice of <see cref="Normalizes"/>.</param>
    /// <param name="partial">What to call the choice of <see cref="Balance.MaxFlow"/>.</param>
    public string? Fault(string first, string second, string normalize, string partial)
    {
        if (From.Dimensions != To.Dimensions)
        {
            return $"the dimensions differ: the points of {first} have {From.Dimensions}, "
                + $"and those of {second} have {To.Dimensions}";
        }

        if (Metric == Metric.Haversine && (GlobeFault(From, first) ?? GlobeFault(To, second)) is { } offGlobe)
            return offGlobe;
        if (Total is > 0 and < LeastTotal)
            return FormattableString.Invariant($"a total mass of {Total} is below the limit of 1e-290; scale it up");
        if (Limits != Balance.Exact)
            return null;

        bool hasEmptySide = From.Total == 0 || To.Total == 0;
        if (hasEmptySide && (Normalizes || From.Total != To.Total))
            return $"the total mass of {(From.Total == 0 ? first : second)} is 0";
        if (Normalizes || From.Total == To.Total)
            return null;

        // Whole numbers are counts, and no rounding explains a difference in them.
        double larger = Math.Max(From.Total, To.Total);
        bool areCounts = larger < 1L << 53 && From.Masses.Concat(To.Masses).All(double.IsInteger);
        if (!areCounts && Math.Abs(From.Total - To.Total) <= TotalTolerance * larger)
            return null;
        string totals = FormattableString.Invariant($"{first} has {From.Total:G15}, and {second} has {To.Total:G15}");
        string remedy = $"{partial} moves only the smaller total";
        return Balance switch
        {
            Balance.Surplus => $"there is too little mass to fill every point: {totals}; {remedy}",
            Balance.Shortage => $"there is too little room for all the mass: {totals}; {remedy}",
            _ => $"the total masses differ: {totals}; {normalize} scales both to 1, and {remedy}",
        };
    }

    private static Balance LimitsOf(Distribution from, Distribution to, Balance asked)
    {
        int order = Math.Abs(from.Total - to.Total) > ClearDifference * from.Total
            ? from.Total.CompareTo(to.Total)
            : ExactMasses.CompareTotals(from, to);
        var found = order > 0 ? Balance.Surplus : order < 0 ? Balance.Shortage : Balance.Exact;
        return asked == found || asked == Balance.MaxFlow ? found : Balance.Exact;
    }

    private static string? GlobeFault(Distribution side, string name)
    {
        const string Needs = "the haversine metric needs a latitude and then a longitude, in degrees";
        if (side.Shape is not null)
            return $"{Needs}, and {name} is a grid";
        if (side.Dimensions != 2)
            return $"{Needs}, and the dimension of {name} is {side.Dimensions}";
        for (int point = 0; point < side.Count; point++)
        {
            if (side.PlaceOf(point) is [var latitude, var longitude] and ([< -90 or > 90, _] or [_, < -360 or > 360]))
                return FormattableString.Invariant($"{Needs}, and {name} has a point at ({latitude}, {longitude})");
        }

        return null;
    }
}

/// <summary>A ratio in two parts, since that of 1 to a tiny total would overflow.</summary>
internal readonly record struct MassRatio(double Factor, double Divisor)
{
    public double Of(double mass) => mass == 0 ? 0 : double.MaxNative(mass * Factor / Divisor, double.Epsilon);
}

/// <summary>A transport with its proof.</summary>
/// <param name="Cost">Σ amount × distance.</param>
/// <param name="ErrorBound">How far the cost may be from the optimum. With 0, every number is exact.</param>
/// <param name="Plan">What moves.</param>
/// <param name="Potentials">
/// For the first side's points and then the second's. No pair's distance + potential(from) − potential(to) is negative.
/// Where masses are limits, the first side's are at least 0, or the second's at most 0.
/// </param>
internal sealed record TransportClaim(ExactNumber Cost, double ErrorBound, Shipment[] Plan, double[] Potentials);

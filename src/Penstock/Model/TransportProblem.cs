namespace Penstock.Model;

/// <summary>Mass that a transport moves between two points, each counted from 0 on its own side.</summary>
/// <param name="From">The point of the first distribution that sends it.</param>
/// <param name="To">The point of the second that receives it.</param>
/// <param name="Amount">The mass moved, which is more than 0.</param>
public readonly record struct Shipment(int From, int To, double Amount);

/// <summary>What a transport asks. Each side's masses count in proportion, so that both add up to the total.</summary>
internal sealed record TransportProblem(Distribution From, Distribution To, Metric Metric, bool Normalizes)
{
    /// <summary>The share by which totals may differ, as those of single-precision masses do.</summary>
    public const double TotalTolerance = 2e-6;

    /// <summary>The mass that is moved.</summary>
    public double Total => Normalizes ? 1 : From.Total;

    /// <summary>On a line, the straight distance is the Manhattan one, which needs no rounding.</summary>
    public Metric PlainMetric => Metric == Metric.Euclidean && From.Dimensions == 1 ? Metric.Manhattan : Metric;

    /// <summary>Why there is no transport, or null.</summary>
    /// <param name="first">What to call <see cref="From"/>.</param>
    /// <param name="second">What to call <see cref="To"/>.</param>
    /// <param name="normalize">What to call the choice of <see cref="Normalizes"/>.</param>
    public string? Fault(string first, string second, string normalize)
    {
        if (From.Dimensions != To.Dimensions)
        {
            return $"the dimensions differ: the points of {first} have {From.Dimensions}, "
                + $"and those of {second} have {To.Dimensions}";
        }

        bool hasEmptySide = From.Total == 0 || To.Total == 0;
        if (hasEmptySide && (Normalizes || From.Total != To.Total))
            return $"the total mass of {(From.Total == 0 ? first : second)} is 0";
        if (Normalizes || From.Total == To.Total)
            return null;

        // Whole numbers are counts, and no rounding explains a difference in them.
        double larger = Math.Max(From.Total, To.Total);
        bool areCounts = larger < 1L << 53 && From.Masses.Concat(To.Masses).All(double.IsInteger);
        return areCounts || Math.Abs(From.Total - To.Total) > TotalTolerance * larger
            ? FormattableString.Invariant(
                $"the total masses differ: {first} has {From.Total:G15}, and {second} has {To.Total:G15}; ")
                + $"{normalize} scales both to 1"
            : null;
    }
}

/// <summary>An optimal transport with its proof. Its doubles stand for the shortest decimals that print them.</summary>
/// <param name="Cost">Σ amount × distance.</param>
/// <param name="ErrorBound">How far the cost may be from the optimum. With 0, every number is exact.</param>
/// <param name="Plan">What moves.</param>
/// <param name="Potentials">
/// For the first side's points and then the second's. No pair's distance + potential(from) − potential(to) is negative.
/// </param>
internal sealed record TransportClaim(ExactNumber Cost, double ErrorBound, Shipment[] Plan, double[] Potentials);

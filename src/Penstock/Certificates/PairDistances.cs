using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// The distances of a transport, as the checker works them out. Coordinates that are short decimals are made whole, so
/// that their differences are exact.
/// </summary>
internal sealed class PairDistances
{
    private readonly double[] sources;
    private readonly double[] sinks;

    public PairDistances(TransportProblem problem)
    {
        Metric = problem.PlainMetric;
        Dimensions = problem.From.Dimensions;
        sources = problem.From.Coordinates;
        sinks = problem.To.Coordinates;
        if (DecimalPlaces.Of(sources, sinks) is not { } places)
            return;
        Places = Metric == Metric.Squared ? 2 * places : places;
        if (places == 0)
            return;
        sources = Array.ConvertAll(sources, value => DecimalPlaces.Digits(value, places));
        sinks = Array.ConvertAll(sinks, value => DecimalPlaces.Digits(value, places));
    }

    public Metric Metric { get; }

    public int Dimensions { get; }

    /// <summary>Distances count in 10^−places. Null if the coordinates are not short decimals.</summary>
    public int? Places { get; }

    /// <summary>What a distance of 1 counts as.</summary>
    public double Unit => DecimalPlaces.PowerOfTen(Places ?? 0);

    /// <summary>The distance across all points. It is 1 if they coincide, and never below 1e-150.</summary>
    public double Diameter
    {
        get
        {
            double[] low = Source(0).ToArray(), high = [.. low];
            foreach (double[] side in (double[][])[sources, sinks])
            {
                for (int at = 0; at < side.Length; at++)
                {
                    low[at % Dimensions] = Math.Min(low[at % Dimensions], side[at]);
                    high[at % Dimensions] = Math.Max(high[at % Dimensions], side[at]);
                }
            }

            return low.SequenceEqual(high) ? 1 : Math.Max(Between(low, high), 1e-150);
        }
    }

    public ReadOnlySpan<double> Source(int point) => sources.AsSpan(point * Dimensions, Dimensions);

    public ReadOnlySpan<double> Sink(int point) => sinks.AsSpan(point * Dimensions, Dimensions);

    public double Between(int from, int to) => Between(Source(from), Sink(to));

    public double Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double squares = 0, sizes = 0;
        for (int axis = 0; axis < from.Length; axis++)
        {
            double offset = to[axis] - from[axis];
            squares += offset * offset;
            sizes += Math.Abs(offset);
        }

        return Metric switch
        {
            Metric.Squared => squares,
            Metric.Euclidean => Math.Sqrt(squares),
            _ => sizes,
        };
    }
}

using System.Globalization;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

internal readonly record struct WholeMove(int From, int To, long Flow);

/// <summary>An optimal transport in whole numbers. No pair costs less than the sum of its two prices.</summary>
internal sealed record WholePlan(WholeMove[] Moves, long[] SourcePrices, long[] SinkPrices)
{
    private const double LeastErrorBound = 1e-300;

    /// <summary>The answer in the caller's units.</summary>
    public TransportClaim MapBack(MassScaling masses, DistanceScaling costs)
    {
        var plan = Array.ConvertAll(Moves, move => new Shipment(move.From, move.To, masses.AmountOf(move.Flow)));
        var potentials = new double[SourcePrices.Length + SinkPrices.Length];
        double highest = 0;
        for (int point = 0; point < potentials.Length; point++)
        {
            long price = point < SourcePrices.Length ? -SourcePrices[point] : SinkPrices[point - SourcePrices.Length];
            double steps = price / costs.UnitsPerStep;
            potentials[point] = costs.InCallersUnits(steps);
            highest = double.MaxNative(highest, Math.Abs(steps));
        }

        bool arePotentialsExact = highest < DecimalPlaces.TooLong && costs.Places <= DecimalPlaces.Most;
        if (costs.Error == 0 && arePotentialsExact && masses.ExactUnit is { } unit)
        {
            Int128 total = 0;
            foreach (var (from, to, flow) in Moves)
                total += Math.BigMul(flow, (long)costs.Steps(from, to));
            return new TransportClaim(new ExactNumber(total, costs.Places) * unit, 0, plan, potentials);
        }

        DoubleDouble cost = 0;
        foreach (var (from, to, amount) in plan)
            cost += amount * costs.InCallersUnits(costs.Steps(from, to));
        double scale = Math.Max(costs.Range, costs.InCallersUnits(highest));
        double bound = masses.Total * (costs.Error + (scale * ((2 * masses.Error) + costs.RelativeNoise)));
        return new TransportClaim(cost.Value, RoundedUp(Math.Max(bound, LeastErrorBound)), plan, potentials);
    }

    /// <summary>To two digits.</summary>
    private static double RoundedUp(double bound) =>
        double.Parse((1.06 * bound).ToString("E1", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}

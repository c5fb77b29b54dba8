using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>A distribution as a file gave it.</summary>
/// <param name="Masses">The distribution.</param>
/// <param name="Axes">The headings of its coordinates, if it has any.</param>
/// <param name="Weights">What the column of its masses is called, if it has one.</param>
internal sealed record Side(Distribution Masses, string[]? Axes = null, string? Weights = null)
{
    /// <summary>What the file calls each point, if it names them.</summary>
    public string[]? Names { get; init; }

    public bool IsPicture { get; init; }

    public override string ToString()
    {
        string total = FormattableString.Invariant($"total mass {Masses.Total:G15}");
        if (Masses.Shape is { } shape)
            return $"a grid of {string.Join(" × ", shape)} cells, {total}";
        string axes = Axes is { Length: <= 8 } ? $" ({string.Join(", ", Axes.Select(Notation.Printable))})" : "";
        return $"{CellText.Count(Masses.Count, "point")} in {CellText.Count(Masses.Dimensions, "dimension")}{axes}, "
            + (Weights is null ? "each of mass 1" : $"{total} in column {Weights}");
    }
}

/// <summary>A transport that was read from two files, with what the user should be told.</summary>
internal sealed record TransportInput(
    TransportProblem Problem, TransportTerms Terms, string[] Recognised, string[] Warnings)
{
    // Totals that are closer than this share differ only by the rounding of doubles.
    private const double NegligibleImbalance = 1e-12;

    public string[]? FromNames { get; private init; }

    public string[]? ToNames { get; private init; }

    /// <summary>Null unless the points are places on the Earth.</summary>
    public GlobeAxes? Globe { get; private init; }

    /// <exception cref="InputException">A file is not valid, or the two do not make a transport.</exception>
    public static TransportInput Read(InputFile from, InputFile to, TransportTerms terms, char? decimalMark = null)
    {
        var options = new ReadOptions { DecimalMark = decimalMark };
        Reading first = new(from, options), second = new(to, options);
        var source = DistributionReader.Read(first, terms);
        var sink = DistributionReader.Read(second, terms.ForSecondFile());
        List<string> warnings = [.. first.Warnings, .. second.Warnings];
        CheckUseOfOptions(terms, (from, source), (to, sink), warnings);
        if (terms.ToCoordinates is null && Aligned(sink, source.Axes) is { } aligned)
        {
            warnings.Add($"{to}: its columns are in another order than those of {from}, and are matched by heading");
            sink = aligned;
        }

        var problem = new TransportProblem(source.Masses, sink.Masses, terms.Metric, terms.Normalizes, terms.Balance);
        if (problem.Fault(from.Name, to.Name, "--normalize", "--balance max-flow") is { } fault)
        {
            bool mayBeGrids = !terms.IsGrid && source.Masses.Dimensions != sink.Masses.Dimensions;
            throw new InputException(mayBeGrids ? $"{fault}; for matrices of masses, pass --grid" : fault);
        }

        double imbalance = Math.Abs(problem.From.Total - problem.To.Total) / problem.From.Total;
        if (!terms.Normalizes && problem.Limits == Balance.Exact && imbalance > NegligibleImbalance)
        {
            warnings.Add($"{to}: its masses are scaled to the total of {from}, "
                + FormattableString.Invariant($"which they miss by a share of {imbalance:0.0e0}"));
        }

        var globe = terms.Metric == Metric.Haversine
            ? new GlobeAxes(0, 1)
            : GlobeAxes.Of(source.Axes) ?? GlobeAxes.Of(sink.Axes);
        if (globe is not null && terms.Metric != Metric.Haversine)
            warnings.Add("latitude and longitude are taken as a plane; for kilometres, pass --metric haversine");
        return new TransportInput(problem, terms, [$"{from}: {source}", $"{to}: {sink}"], [.. warnings.Distinct()])
        {
            FromNames = source.Names,
            ToNames = sink.Names,
            Globe = globe,
        };
    }

    /// <summary>An option that suits neither file is an error, and one that suits only one is told.</summary>
    private static void CheckUseOfOptions(
        TransportTerms terms, (InputFile File, Side Side) from, (InputFile File, Side Side) to, List<string> warnings)
    {
        void Expect(string what, Func<Side, bool> isThere)
        {
            if (!isThere(from.Side) && !isThere(to.Side))
                throw new InputException($"neither {from.File} nor {to.File} has {what}");
            if (!isThere(from.Side) || !isThere(to.Side))
                warnings.Add($"{(isThere(from.Side) ? to : from).File}: it has no {what[2..]}");
        }

        if (terms is { Weights: { } first, ToWeights: { } second }
            && (from.Side.Weights is null || to.Side.Weights is null))
        {
            var (file, column) = from.Side.Weights is null ? (from.File, first) : (to.File, second);
            throw new InputException($"{file}: it has no column {CellText.Quote(column)} for --weights");
        }

        if (terms.Weights is { } weights)
            Expect($"a column {CellText.Quote(weights)}", side => side.Weights is not null);
        if (terms.Coordinates is not null)
            Expect("a table of points for --coordinates", side => side.Masses.Shape is null);
        if (terms.Inverts)
            Expect("a picture for --invert", side => side.IsPicture);
        if (terms is { Normalizes: true, Balance: not Balance.Exact })
            warnings.Add("--balance changes nothing, since --normalize makes the totals equal");
    }

    /// <summary>Headings as they are compared, so that lat and latitude are one.</summary>
    private static string[] KeysOf(string[] axes)
    {
        string[] keys = Array.ConvertAll(axes, axis => axis.ToUpperInvariant());
        if (GlobeAxes.Of(axes) is var (latitude, longitude))
            (keys[latitude], keys[longitude]) = (nameof(latitude), nameof(longitude));
        return keys;
    }

    /// <summary>A side with its axes put in the given order. Null unless they are the same ones in another.</summary>
    private static Side? Aligned(Side side, string[]? wanted)
    {
        if (side.Axes is not { } axes || wanted is null || wanted.Length != axes.Length)
            return null;
        string[] keys = KeysOf(axes);
        int[] order = Array.ConvertAll(KeysOf(wanted), key => Array.IndexOf(keys, key));
        var inPlace = Enumerable.Range(0, order.Length);
        if (order.SequenceEqual(inPlace) || !order.Order().SequenceEqual(inPlace))
            return null;

        var cloud = side.Masses;
        var coordinates = new double[cloud.Coordinates.Length];
        for (int at = 0; at < coordinates.Length; at++)
            coordinates[at] = cloud.PlaceOf(at / order.Length)[order[at % order.Length]];
        return side with { Masses = new Distribution(coordinates, order.Length, cloud.Masses), Axes = wanted };
    }
}

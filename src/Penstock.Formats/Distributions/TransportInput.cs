using System.Globalization;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>All that makes a transport of two files. An answer records it, so that it can be checked.</summary>
/// <param name="Metric">The distance.</param>
/// <param name="IsGrid">Whether tables and arrays are grids. Pictures always are.</param>
/// <param name="Normalizes">Whether both totals are scaled to 1.</param>
/// <param name="Weights">The column of masses in a cloud: its heading, its letter or its number.</param>
internal sealed record TransportTerms(Metric Metric, bool IsGrid, bool Normalizes, string? Weights)
{
    public static string NameOf(Metric metric) => metric.ToString().ToLowerInvariant();

    /// <summary>The column that a letter, or a number from 1, names.</summary>
    public static int? ColumnNamed(string name, int width)
    {
        int? column = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number - 1
            : CellText.ColumnOf(name);
        return column >= 0 && column < width ? column : null;
    }
}

/// <summary>A distribution as a file gave it.</summary>
/// <param name="Masses">The distribution.</param>
/// <param name="Axes">The headings of its coordinates, if it has any.</param>
/// <param name="Weights">What the column of its masses is called, if it has one.</param>
internal sealed record Side(Distribution Masses, string[]? Axes = null, string? Weights = null)
{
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

    /// <exception cref="InputException">A file is not valid, or the two do not make a transport.</exception>
    public static TransportInput Read(InputFile from, InputFile to, TransportTerms terms, char? decimalMark = null)
    {
        var options = new ReadOptions { DecimalMark = decimalMark };
        Reading first = new(from, options), second = new(to, options);
        Side source = DistributionReader.Read(first, terms), sink = DistributionReader.Read(second, terms);
        List<string> warnings = [.. first.Warnings, .. second.Warnings];
        if (terms.Weights is { } weights && (source.Weights is null || sink.Weights is null))
        {
            if (source.Weights is null && sink.Weights is null)
                throw new InputException($"neither {from} nor {to} has a column {CellText.Quote(weights)}");
            warnings.Add($"{(source.Weights is null ? from : to)}: it has no column {CellText.Quote(weights)}");
        }

        if (Aligned(sink, source.Axes) is { } aligned)
        {
            warnings.Add($"{to}: its columns are in another order than those of {from}, and are matched by heading");
            sink = aligned;
        }

        var problem = new TransportProblem(source.Masses, sink.Masses, terms.Metric, terms.Normalizes);
        if (problem.Fault(from.Name, to.Name, "--normalize") is { } fault)
        {
            bool mayBeGrids = !terms.IsGrid && source.Masses.Dimensions != sink.Masses.Dimensions;
            throw new InputException(mayBeGrids ? $"{fault}; for matrices of masses, pass --grid" : fault);
        }

        double imbalance = Math.Abs(problem.From.Total - problem.To.Total) / problem.From.Total;
        if (!terms.Normalizes && imbalance > NegligibleImbalance)
        {
            warnings.Add($"{to}: its masses are scaled to the total of {from}, "
                + FormattableString.Invariant($"which they miss by a share of {imbalance:0.0e0}"));
        }

        return new TransportInput(problem, terms, [$"{from}: {source}", $"{to}: {sink}"], [.. warnings]);
    }

    /// <summary>A side with its axes put in the given order. Null unless they are the same ones in another.</summary>
    private static Side? Aligned(Side side, string[]? wanted)
    {
        if (side.Axes is not { } axes || wanted is null || wanted.Length != axes.Length)
            return null;
        int[] order = Array.ConvertAll(
            wanted, name => Array.FindIndex(axes, axis => axis.Equals(name, StringComparison.OrdinalIgnoreCase)));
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

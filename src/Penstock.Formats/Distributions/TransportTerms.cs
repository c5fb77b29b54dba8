using System.Globalization;
using Penstock.Formats.Cells;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>All that makes a transport of two files. An answer records it, so that it can be checked.</summary>
/// <param name="Metric">The distance.</param>
/// <param name="IsGrid">Whether tables and arrays are grids. Pictures always are.</param>
/// <param name="Normalizes">Whether both totals are scaled to 1.</param>
/// <param name="Weights">The column of masses in a cloud: its heading, its letter or its number.</param>
internal sealed record TransportTerms(Metric Metric, bool IsGrid, bool Normalizes, string? Weights)
{
    /// <summary>The second file's column of masses, if it has one of its own.</summary>
    public string? ToWeights { get; init; }

    /// <summary>The columns that are coordinates. By default, all that hold nothing else.</summary>
    public string[]? Coordinates { get; init; }

    /// <summary>The second file's coordinates, if it has its own.</summary>
    public string[]? ToCoordinates { get; init; }

    public Balance Balance { get; init; }

    /// <summary>Whether dark pixels are the heavy ones.</summary>
    public bool Inverts { get; init; }

    public static string NameOf(Metric metric) => metric.ToString().ToLowerInvariant();

    /// <summary>The column that a letter, or a number from 1, names.</summary>
    public static int? ColumnNamed(string name, int width)
    {
        int? column = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number - 1
            : CellText.ColumnOf(name);
        return column >= 0 && column < width ? column : null;
    }

    /// <summary>The terms with the second file's columns in place of the first's.</summary>
    public TransportTerms ForSecondFile() => this with
    {
        Weights = ToWeights ?? Weights,
        ToWeights = ToWeights is null ? null : Weights,
        Coordinates = ToCoordinates ?? Coordinates,
    };

    /// <summary>The columns of the <see cref="Coordinates"/>, or null if none were named.</summary>
    /// <exception cref="InputException">One is missing, or is named twice.</exception>
    public int[]? ChosenAxes(string file, Func<string, int?> columnNamed, int? massColumn)
    {
        int[]? axes = Coordinates?.Select(name => columnNamed(name)
            ?? throw new InputException(
                $"{file}: it has no column {CellText.Quote(name)} for --coordinates")).ToArray();
        return axes is not null && (axes.Distinct().Count() < axes.Length || axes.Contains(massColumn ?? -1))
            ? throw new InputException($"{file}: --coordinates and --weights name one of its columns twice")
            : axes;
    }
}

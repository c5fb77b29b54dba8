using Penstock.Formats.Problems;

namespace Penstock.Formats.Distributions;

/// <summary>
/// What the readers of pictures share: the limit on their size, and which of light and dark is heavy.
/// </summary>
internal static class Picture
{
    /// <summary>A pixel with at least this share of the greatest value counts as white.</summary>
    public const double NearlyWhite = 0.9;

    // About what reading and solving two grids take for a cell of one, when nearly all cells are empty.
    private const long BytesPerCell = 160;

    /// <summary>The cells of a picture, or of any other grid.</summary>
    /// <exception cref="InputException">There are none, or too many.</exception>
    public static int CellCount(string name, params long[] shape) =>
        NumberArray.CellCount(name, shape) is var count && count <= SizeLimits.AvailableMemory / BytesPerCell
            ? count
            : throw new InputException($"{name}: {string.Join(" × ", shape)} cells are more than memory can hold");

    /// <summary>A drawing on paper is nearly always meant by its ink.</summary>
    public static void WarnOfWhiteGround(Reading reading, int whitePixels, int pixels)
    {
        if (whitePixels > pixels / 2 && whitePixels < pixels)
            reading.Warn($"{reading.File.Name}: most of it is white, which is heavy; for dark on white, pass --invert");
    }
}

using Penstock.Formats.Problems;

namespace Penstock.Formats.Distributions;

/// <summary>What the readers of pictures share: the limit on their size, and which of light and dark is heavy.</summary>
internal static class Picture
{
    /// <summary>A pixel with at least this share of the greatest value counts as white.</summary>
    public const double NearlyWhite = 0.9;

    // What reading and solving a grid take at the least.
    private const long BytesPerPixel = 160;

    /// <exception cref="InputException">There are none, or too many.</exception>
    public static int PixelCount(string name, long height, long width) =>
        NumberArray.CellCount(name, height, width) is var count && count <= SizeLimits.AvailableMemory / BytesPerPixel
            ? count
            : throw new InputException($"{name}: {height} × {width} cells are more than memory can hold");

    /// <summary>A drawing on paper is nearly always meant by its ink.</summary>
    public static void WarnOfWhiteGround(Reading reading, int whitePixels, int pixels)
    {
        if (whitePixels > pixels / 2 && whitePixels < pixels)
            reading.Warn($"{reading.File.Name}: most of it is white, which is heavy; for dark on white, pass --invert");
    }
}

using Penstock.Formats.Models.Formulas;

namespace Penstock.Formats.Models.Solver;

/// <summary>
/// Describes a cell as Solver's reports do: by the nearest text to its left, and the nearest above it.
/// </summary>
internal sealed class CellLabels
{
    private const int LongestLabel = 40;

    private readonly Dictionary<Sheet, (long[] ByRows, long[] ByColumns)> texts = [];

    /// <summary>A cell that stands alone takes the text above it only if it has none on its left.</summary>
    public string Of(Slot cell, bool isInTable = true)
    {
        var (sheet, (row, column)) = (cell.Sheet!, cell.Address);
        if (!texts.TryGetValue(sheet, out var sorted))
        {
            var places = sheet.Cells.Values.Where(IsLabel).Select(label => label.Address).ToList();
            texts[sheet] = sorted = (
                [.. places.Select(place => Key(place.Row, place.Column)).Order()],
                [.. places.Select(place => Key(place.Column, place.Row)).Order()]);
        }

        // A list of lanes has both ends on the left.
        int left = Before(sorted.ByRows, row, column);
        Slot?[] labels =
        [
            left > 0 ? sheet[row, left - 1] : null,
            left >= 0 ? sheet[row, left] : null,
            (isInTable || left < 0) && Before(sorted.ByColumns, column, row) is >= 0 and int above
                ? sheet[above, column]
                : null,
        ];
        return string.Join(' ', labels.Where(IsLabel).Select(label => Shortened(((Words)label!.Saved!).Text)));
    }

    private static bool IsLabel(Slot? cell) =>
        cell?.Saved is Words words && words.Text is not ['=', ..]
            && words.Text.Take(LongestLabel).Any(char.IsLetterOrDigit);

    private static long Key(int line, int place) => ((long)line << 32) + place;

    /// <summary>The last place before one in a line, or −1.</summary>
    private static int Before(long[] keys, int line, int place)
    {
        int at = Array.BinarySearch(keys, Key(line, place));
        at = (at < 0 ? ~at : at) - 1;
        return at >= 0 && keys[at] >> 32 == line ? (int)keys[at] : -1;
    }

    private static string Shortened(string text) => string.Join(
        ' ',
        string.Concat(text.EnumerateRunes().Take(LongestLabel))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}

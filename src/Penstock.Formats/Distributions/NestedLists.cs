namespace Penstock.Formats.Distributions;

/// <summary>
/// A list of lists, as JSON, Python and NumPy write one. Its brackets mark its rows, wherever its lines may break.
/// </summary>
internal static class NestedLists
{
    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    public static bool IsOne(ReadOnlySpan<byte> text) =>
        text.TrimStart(Blanks) is [(byte)'[' or (byte)'(', .. var rest]
        && rest.TrimStart(Blanks) is [(byte)'[' or (byte)'(', ..];

    /// <summary>The same rows, each on a line of its own, with a space between cells.</summary>
    /// <exception cref="InputException">It holds something other than rows, or is cut short.</exception>
    public static byte[] AsLines(ReadOnlySpan<byte> text, string name)
    {
        List<byte> lines = new(text.Length);
        int depth = 0, rowCount = 0;
        foreach (byte letter in text)
        {
            if (letter is (byte)'[' or (byte)'(')
            {
                if (++depth > 2)
                    throw new InputException($"{name}: its lists are nested more than two deep; save it as .npy");
            }
            else if (letter is (byte)']' or (byte)')' && depth > 0)
            {
                if (depth-- < 2)
                    continue;
                rowCount++;
                if (lines is [] or [.., (byte)'\n'])
                    throw new InputException($"{name}: its row {rowCount} is empty");
                lines.Add((byte)'\n');
            }
            else if (letter == ',' || Blanks.Contains(letter))
            {
                if (depth == 2 && lines is [.., > (byte)' '])
                    lines.Add((byte)' ');
            }
            else if (depth == 2)
            {
                lines.Add(letter == '\'' ? (byte)'"' : letter);
            }
            else
            {
                throw new InputException($"{name}: what follows its row {rowCount} is not a row in brackets");
            }
        }

        return depth == 0 ? [.. lines] : throw new InputException($"{name}: the list is cut short");
    }
}

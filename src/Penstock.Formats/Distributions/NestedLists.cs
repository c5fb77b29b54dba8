namespace Penstock.Formats.Distributions;

/// <summary>
/// A list of lists, as JSON, Python and NumPy write one. Its brackets mark its rows, wherever its lines may break.
/// A flat list has a row for each number.
/// </summary>
internal static class NestedLists
{
    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>The text after any comments at its top.</summary>
    public static ReadOnlySpan<byte> BelowComments(ReadOnlySpan<byte> text)
    {
        while (text.TrimStart(Blanks) is ([(byte)'#', ..] or [(byte)'/', (byte)'/', ..]) and var comment)
            text = comment.IndexOfAny("\r\n"u8) is >= 0 and int end ? comment[end..] : [];
        return text;
    }

    public static bool IsOne(ReadOnlySpan<byte> text) => IsNested(text) || StartsWithRow(text);

    public static bool IsFlat(ReadOnlySpan<byte> text) =>
        StartsWithRow(text) && text.IndexOfAny("])"u8) == text.TrimEnd(Blanks).Length - 1;

    /// <summary>The same rows, each on a line of its own, with a space between cells.</summary>
    /// <exception cref="InputException">It holds something other than rows, or is cut short.</exception>
    public static byte[] AsLines(ReadOnlySpan<byte> text, string name)
    {
        List<byte> lines = new(text.Length);

        // Rows that stand alone, as in JSON Lines, are read as if one list held them.
        int outermost = IsNested(text) ? 0 : 1, depth = outermost, rowCount = 0;
        byte separator = IsFlat(text) ? (byte)'\n' : (byte)' ';
        foreach (byte letter in text)
        {
            if (letter is (byte)'[' or (byte)'(')
            {
                if (++depth > 2)
                    throw new InputException($"{name}: its lists are nested more than two deep; save it as .npy");
            }
            else if (letter is (byte)']' or (byte)')' && depth > outermost)
            {
                if (depth-- < 2)
                    continue;
                rowCount++;
                if (lines is [] || (lines[^1] == '\n' && separator == ' '))
                    throw new InputException($"{name}: its row {rowCount} is empty");
                lines.Add((byte)'\n');
            }
            else if (letter == ',' || Blanks.Contains(letter))
            {
                if (depth == 2 && lines is [.., > (byte)' '])
                    lines.Add(separator);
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

        return depth == outermost ? [.. lines] : throw new InputException($"{name}: the list is cut short");
    }

    private static bool IsNested(ReadOnlySpan<byte> text) =>
        text.TrimStart(Blanks) is [(byte)'[' or (byte)'(', .. var rest]
        && rest.TrimStart(Blanks) is [(byte)'[' or (byte)'(', ..];

    /// <summary>
    /// A table may start with a heading in brackets, or with a negative amount as accountants write it.
    /// </summary>
    private static bool StartsWithRow(ReadOnlySpan<byte> text)
    {
        if (text.TrimStart(Blanks) is not [((byte)'[' or (byte)'(') and var bracket, .. var rest]
            || rest.TrimStart(" \t\r\n\"'"u8) is not [var first, ..] || !"0123456789+-."u8.Contains(first))
        {
            return false;
        }

        return bracket == '[' || (rest.IndexOf((byte)')') is > 0 and var end && rest[..end].IndexOf(", "u8) > 0);
    }
}

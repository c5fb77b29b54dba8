namespace Penstock.Formats.Cells;

/// <summary>
/// Follows the quotes of a CSV text, piece by piece. Only a quote at the start of a cell opens one. Any other, as in
/// 5" pipe, is a letter like the rest, and is hidden from the parser, which would pair it with the next.
/// </summary>
internal sealed class QuoteScan(char separator)
{
    /// <summary>Stands for a hidden quote. Unicode keeps it for such use within a program.</summary>
    public const char Hidden = '\uffff';

    private bool endedAtCellStart = true;
    private bool endedInClosingQuote;

    /// <summary>Whether the text so far ends inside a quoted cell.</summary>
    public bool IsOpen { get; private set; }

    public bool HasHidden { get; private set; }

    public void HideStrays(Span<char> text)
    {
        int closing = endedInClosingQuote ? -1 : int.MinValue;
        for (int at = 0; text[at..].IndexOf('"') is >= 0 and int gap; at++)
        {
            at += gap;
            if (IsOpen)
                (IsOpen, closing) = (false, at);
            else if (closing == at - 1 || EndsAtCellStart(text[..at]))
                IsOpen = true;
            else
                (text[at], HasHidden) = (Hidden, true);
        }

        endedInClosingQuote = closing == text.Length - 1;
        endedAtCellStart = EndsAtCellStart(text);
    }

    private bool EndsAtCellStart(ReadOnlySpan<char> text)
    {
        for (int at = text.Length - 1; at >= 0; at--)
        {
            if (text[at] == separator || text[at] is '\n' or '\r')
                return true;
            if (!char.IsWhiteSpace(text[at]))
                return false;
        }

        return endedAtCellStart;
    }

    /// <summary>A text with its stray quotes hidden. It is read only in blocks.</summary>
    internal sealed class Reader(TextReader text, QuoteScan scan) : TextReader
    {
        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int count = text.Read(buffer);
            scan.HideStrays(buffer[..count]);
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                text.Dispose();
            base.Dispose(disposing);
        }
    }
}

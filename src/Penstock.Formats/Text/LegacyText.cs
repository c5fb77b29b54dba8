using System.Text;

namespace Penstock.Formats.Text;

internal static class LegacyText
{
    /// <summary>
    /// UTF-8, in which any byte that is not valid is read as Windows-1252. Accented letters of that code page almost
    /// never form valid UTF-8, so this reads either kind of file in one pass.
    /// </summary>
    public static Encoding Utf8OrWindows1252 { get; } =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());

    private sealed class Windows1252Fallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters();
    }

    private sealed class Letters : DecoderFallbackBuffer
    {
        // The bytes 0x80 to 0x9f. All the others are the code point of the same number.
        private const string Upper = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

        private byte[] bytes = [];
        private int next;

        public override int Remaining => bytes.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (bytes, next) = ([.. bytesUnknown], 0);
            return true;
        }

        public override char GetNextChar() =>
            Remaining == 0 ? '\0'
                : bytes[next++] is var code && code is >= 0x80 and < 0xa0 ? Upper[code - 0x80]
                : (char)code;

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}

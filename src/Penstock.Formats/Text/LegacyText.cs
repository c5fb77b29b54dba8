using System.Text;

namespace Penstock.Formats.Text;

internal static class LegacyText
{
    /// <summary>
    /// UTF-8, in which any byte that is not valid is read as Windows-1252. Accented letters of that code page almost
    /// never form valid UTF-8, so this reads either kind of file in one pass.
    /// </summary>
    public static Encoding Utf8OrWindows1252 { get; } = Lenient(onFallback: null);

    /// <summary>The same for one file. It may be in some other code page, so the first fallback is warned of.</summary>
    public static Encoding For(string name, Action<string> warn)
    {
        bool hasWarned = false;
        return Lenient(() =>
        {
            if (!hasWarned)
            {
                warn(
                    $"{name}: this is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8");
            }

            hasWarned = true;
        });
    }

    private static Encoding Lenient(Action? onFallback) =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback(onFallback));

    private sealed class Windows1252Fallback(Action? onFallback) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(onFallback);
    }

    private sealed class Letters(Action? onFallback) : DecoderFallbackBuffer
    {
        // The bytes 0x80 to 0x9f. All the others are the code point of the same number.
        private const string Upper = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

        private byte[] bytes = [];
        private int next;

        public override int Remaining => bytes.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            onFallback?.Invoke();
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

using System.Text;
using System.Xml;

namespace Penstock.Formats.Writing;

/// <summary>Text for XML, which forbids most control characters. Workbooks spell those as _x001B_.</summary>
internal static class XmlText
{
    public static bool IsAllowed(string text) => Enumerable.Range(0, text.Length).All(at => IsAllowedAt(text, at));

    /// <summary>
    /// The spelling is itself escaped where the text has it. So is a carriage return, which XML reads as a line feed.
    /// </summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        for (int at = 0; at < text.Length; at++)
        {
            if (StandsAt(text, at) && !StartsSpelling(text, at))
                escaped.Append(text[at]);
            else
                escaped.Append(FormattableString.Invariant($"_x{(int)text[at]:X4}_"));
        }

        return escaped.ToString();
    }

    private static bool StandsAt(string text, int at) => IsAllowedAt(text, at) && text[at] != '\r';

    /// <summary>The last underscore of a spelling may be the first of the next letter's.</summary>
    private static bool StartsSpelling(string text, int at) =>
        text.AsSpan(at) is ['_', 'x', var first, var second, var third, var fourth, var end, ..]
        && Array.TrueForAll([first, second, third, fourth], char.IsAsciiHexDigit)
        && (end == '_' || !StandsAt(text, at + "_x0000".Length));

    private static bool IsAllowedAt(string text, int at) => XmlConvert.IsXmlChar(text[at])
        || char.IsSurrogatePair(text, at)
        || (at > 0 && char.IsSurrogatePair(text, at - 1));
}

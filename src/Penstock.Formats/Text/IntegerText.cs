using System.Numerics;
using Penstock.Model;

namespace Penstock.Formats.Text;

internal enum WholeKind
{
    Whole,
    Fractional,
    TooLong,
    NotANumber,
}

internal static class IntegerText
{
    public static WholeKind Parse(ReadOnlySpan<byte> text, out BigInteger value)
    {
        var kind = ExactNumber.TryParse(text, out var number);
        value = number.Digits;
        return kind == NumberKind.NotANumber ? WholeKind.NotANumber : kind == NumberKind.TooLong ? WholeKind.TooLong : number.Places > 0 ? WholeKind.Fractional : WholeKind.Whole;
    }
}

using System.Globalization;
using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>Numbers for people: in groups of three, to six digits or two places, whichever is more.</summary>
internal static class Readable
{
    private const int LeastDigits = 6;
    private const int LeastPlaces = 2;
    private const int MostPlaces = 12;
    private const int MostLettersInADrawing = 9;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Of(ExactNumber number) =>
        Rounded(number) is { Places: <= MostPlaces } rounded
            ? rounded.ToString($"N{rounded.Places}", Invariant)
            : number.ToDouble().ToString("0.#####e+0", Invariant);

    public static bool IsExact(ExactNumber number) => Rounded(number) == number;

    /// <summary>HTML. A number that was rounded shows all its digits under the pointer.</summary>
    public static string Marked(ExactNumber number) =>
        IsExact(number) ? Of(number) : $"<span title=\"{number}\">{Of(number)}</span>";

    /// <summary>For a drawing, which has little room.</summary>
    public static string Brief(ExactNumber number) => (Of(number), number.ToDouble()) switch
    {
        ({ Length: <= MostLettersInADrawing } text, _) => text,
        (_, var value) when Math.Abs(value) is >= 1e3 and < 1e6 => value.ToString("N0", Invariant),
        (_, var value) when Math.Abs(value) is >= 1e6 and < 1e12 => $"{(value / 1e6).ToString("#,0.#", Invariant)}M",
        (_, var value) => value.ToString("0.##e+0", Invariant),
    };

    private static ExactNumber Rounded(ExactNumber number)
    {
        int wholeDigits = number.Digits.ToString(Invariant).TrimStart('-').Length - number.Places;
        int places = Math.Min(number.Places, Math.Max(LeastPlaces, LeastDigits - wholeDigits));
        return new ExactNumber(number.Nearest(places), places).Trimmed();
    }
}

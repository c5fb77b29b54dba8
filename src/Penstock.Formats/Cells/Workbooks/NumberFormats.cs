using System.Globalization;
using System.Text.RegularExpressions;
using Penstock.Formats.Text;

namespace Penstock.Formats.Cells.Workbooks;

/// <summary>Dates and times are stored as numbers of days. Only a cell's style tells them from amounts.</summary>
internal sealed partial class NumberFormats(bool startsIn1904)
{
    private const double MillisecondsPerDay = 86_400_000;

    // Excel counts a 29 February in 1900, a year that had none.
    private const int FalseLeapDay = 60;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly List<Meaning> styles = [];

    private enum Meaning : byte
    {
        Amount,
        Date,
        Time,
        Duration,
    }

    /// <summary>A date or a time that is stored in ISO 8601 form, spelled like those that are stored as days.</summary>
    public static string SpellIso(string text)
    {
        // Excel prints a time from a double, so that 11:00 may be 10:59:59.9999999999984.
        var split = SplitSecond().Match(text);
        string whole = text.Remove(split.Index, split.Length);
        var rest = TimeSpan.FromMilliseconds(
            split.Success ? Math.Round(1000 * double.Parse(split.Value, Invariant)) : 0);
        if (Elapsed().Match(whole) is { Success: true, Groups: var parts })
        {
            int Part(int group) => parts[group].Success ? int.Parse(parts[group].ValueSpan, Invariant) : 0;
            return (new TimeSpan(Part(1), Part(2), Part(3), Part(4)) + rest).ToString("c", Invariant);
        }

        if (TimeSpan.TryParse(whole.TrimStart('T').TrimEnd('Z'), Invariant, out var time) && time.Days == 0)
            return SpellClock(time + rest);
        return DateTimeOffset.TryParse(whole, Invariant, DateTimeStyles.AssumeUniversal, out var moment)
            && DateTime.MaxValue - moment.DateTime >= rest
            ? Spell(moment.DateTime + rest)
            : text;
    }

    public void Read(XmlCursor xml)
    {
        Dictionary<int, Meaning> custom = [];
        foreach (string list in xml.Children())
        {
            if (list is not ("numFmts" or "cellXfs"))
                continue;
            foreach (string element in xml.Children())
            {
                int id = int.TryParse(xml["numFmtId"], Invariant, out int number) ? number : 0;
                if (element == "numFmt")
                    custom[id] = MeaningOfCode(xml["formatCode"] ?? "");
                else if (element == "xf")
                    styles.Add(custom.TryGetValue(id, out var meaning) ? meaning : MeaningOfBuiltIn(id));
            }
        }
    }

    public bool IsAmount(int style) => (uint)style >= (uint)styles.Count || styles[style] == Meaning.Amount;

    /// <summary>The date or time that a style makes of a number, or null if it stays a number.</summary>
    public string? SpellDays(double days, int style)
    {
        const int MostDays = 2_957_000;
        if (IsAmount(style) || !(Math.Abs(days) < MostDays))
            return null;
        var span = TimeSpan.FromTicks((long)Math.Round(days * MillisecondsPerDay) * TimeSpan.TicksPerMillisecond);
        if (styles[style] == Meaning.Duration)
            return span.ToString("c", Invariant);
        if (days < 0)
            return null;
        if (span.Days == 0 && (styles[style] == Meaning.Time || !startsIn1904))
            return SpellClock(span);
        if (startsIn1904)
            return Spell(new DateTime(1904, 1, 1) + span);
        if (span.Days == FalseLeapDay)
            return $"1900-02-29{Spell(DateTime.MinValue + span)["yyyy-MM-dd".Length..]}";
        return Spell(new DateTime(1899, 12, span.Days < FalseLeapDay ? 31 : 30) + span);
    }

    private static string Spell(DateTime moment) => moment.TimeOfDay == TimeSpan.Zero
        ? moment.ToString("yyyy-MM-dd", Invariant)
        : $"{moment.ToString("yyyy-MM-dd", Invariant)} {SpellClock(moment.TimeOfDay)}";

    private static string SpellClock(TimeSpan time) =>
        time.ToString(time.Milliseconds == 0 ? @"hh\:mm\:ss" : @"hh\:mm\:ss\.fff", Invariant);

    private static Meaning MeaningOfBuiltIn(int id) => id switch
    {
        (>= 18 and <= 21) or 32 or 33 or 45 or 47 => Meaning.Time,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => Meaning.Date,
        46 => Meaning.Duration,
        _ => Meaning.Amount,
    };

    private static Meaning MeaningOfCode(string code)
    {
        string section = Decoration().Replace(code, "").Split(';')[0].ToUpperInvariant();
        if (section.Contains('[', StringComparison.Ordinal))
            return Meaning.Duration;

        // A unit that was left unquoted, as in 0.0 km, does not make a date.
        if (section.AsSpan().ContainsAny("0#?") || section.Contains("GENERAL", StringComparison.Ordinal))
            return Meaning.Amount;
        if (section.AsSpan().ContainsAny('Y', 'D'))
            return Meaning.Date;
        if (section.AsSpan().ContainsAny('H', 'S'))
            return Meaning.Time;
        return section.Contains('M', StringComparison.Ordinal) ? Meaning.Date : Meaning.Amount;
    }

    /// <summary>Quoted and escaped text, padding, every bracket but those of elapsed time, and split seconds.</summary>
    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[(?![hHmMsS]+\])[^\[\]]*\]|(?<=[sS])\.0+
        """)]
    private static partial Regex Decoration();

    [GeneratedRegex(@"(?<=:[0-9]{2}:[0-9]{2})\.[0-9]+|\.[0-9]+(?=S\z)")]
    private static partial Regex SplitSecond();

    [GeneratedRegex(@"\AP(?:([0-9]{1,6})D)?T(?:([0-9]{1,6})H)?(?:([0-9]{1,6})M)?(?:([0-9]{1,6})S)?\z")]
    private static partial Regex Elapsed();
}

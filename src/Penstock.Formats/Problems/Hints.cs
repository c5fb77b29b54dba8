using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>Another way to read the files, to be shown as a command if it works.</summary>
/// <param name="Condition">When the user would want it, as a sentence starts: "For a list".</param>
/// <param name="Ways">Options that may give that reading, the simplest first.</param>
internal sealed record Hint(string Condition, params ReadOptions[] Ways)
{
    /// <summary>Whether a problem is the one that the condition promises.</summary>
    public Func<Problem, bool> Fits { get; init; } = _ => true;

    /// <summary>Whether it is a long shot, so that its failure is no news.</summary>
    public bool IsAside { get; init; }
}

/// <summary>
/// Tries each hint by reading the files again, so that a command is shown only if it reads them. A hint that leads to
/// a further question is shown with each answer to that.
/// </summary>
/// <param name="read">Makes a reading.</param>
internal sealed class Hints(Func<Reading, Problem> read)
{
    /// <summary>What stands between a condition and a command that works.</summary>
    public const string Use = ", use: ";

    private const int MostQuestions = 3;
    private const int MostTrials = 40;
    private const long MostBytesInTrials = 64 << 20;
    private const int BytesPerCell = 8;

    private readonly Dictionary<object, Replay> streams = [];
    private long bytesPerTrial;
    private int trials;

    /// <summary>Opens an input, as often as trials need it.</summary>
    public Stream Open(InputFile file, Reading reading, List<IDisposable> opened)
    {
        var key = file.IsPath ? file.Name : (object)file;
        if (streams.TryGetValue(key, out var known))
            return known.Open(opened);
        var raw = file.Open(opened);
        if (!reading.IsTrial && raw.CanSeek)
            bytesPerTrial += raw.Length;
        return file.IsPath && (raw.CanSeek || reading.IsTrial) ? raw : (streams[key] = new Replay(raw)).Open(opened);
    }

    /// <summary>Counts cells towards the cost of a trial, since a small file may unpack to many.</summary>
    public void Count(long cells, Reading reading) => bytesPerTrial += reading.IsTrial ? 0 : cells * BytesPerCell;

    /// <summary>A line for each hint that works. If none does, the fault that the likeliest one meets.</summary>
    /// <param name="reading">The reading that is in doubt.</param>
    /// <param name="hints">The hints.</param>
    /// <param name="followsUp">Whether a hint may lead to a further question.</param>
    public string Show(Reading reading, IEnumerable<Hint> hints, bool followsUp)
    {
        List<string> lines = [];
        string? nextFault = null;
        foreach (var hint in reading.Depth < MostQuestions ? hints : [])
        {
            var (working, fault) = Follow(reading, hint, followsUp);
            string changes = string.Join(' ', reading.ChangesIn(hint.Ways[0]));
            if (working is null)
                lines.Add($"{hint.Condition}, try {changes}");
            else if (followsUp)
                reading.Offered.AddRange(working);
            lines.AddRange((working ?? []).Select(way => $"{way.Condition}{Use}{reading.Command(way.Options)}"));
            if (fault is not null && !hint.IsAside && followsUp && changes.Length > 0)
                nextFault ??= $"With {changes}, there is another fault: {fault}";
        }

        return lines.Count > 0 ? string.Join('\n', lines) : nextFault ?? "";
    }

    /// <summary>The options that work, or else a fault. Neither, if the input is too large to try it.</summary>
    private (List<(string Condition, ReadOptions Options)>? Working, string? Fault) Follow(
        Reading reading, Hint hint, bool followsUp)
    {
        string? firstFault = null;
        foreach (var way in hint.Ways.Where(CanBeTyped))
        {
            if (++trials > MostTrials || trials * bytesPerTrial > MostBytesInTrials || IsSpent())
                return default;
            var trial = reading.Trial(way, hint.Fits, depth: followsUp ? reading.Depth + 1 : MostQuestions);
            try
            {
                var problem = read(trial);
                if (trial.Suspicion is null && trial.Fits(problem))
                    return ([(hint.Condition, way)], null);
                firstFault ??= trial.Suspicion;
            }
            catch (Exception fault) when (fault is InputException or IOException or OverflowException)
            {
                if (IsSpent())
                    return default;
                var further = trial.Offered.ConvertAll(next => (Both(hint.Condition, next.Condition), next.Options));
                if (further.Count > 0)
                    return (further, null);
                firstFault ??= fault.Message;
            }
        }

        return ([], firstFault);
    }

    /// <summary>A message shows a control character as ?, so a name that has one cannot be in a command.</summary>
    private static bool CanBeTyped(ReadOptions options) => options.AllSheets.Concat(options.AllSources)
        .Concat(options.AllSinks).Concat(options.Columns.Values)
        .Concat([options.Supply?.Name ?? "", options.Demand?.Name ?? ""])
        .All(name => name.All(Notation.IsPrintable));

    private static string Both(string first, string second) => first.StartsWith(second, StringComparison.Ordinal)
        ? first
        : $"{first}, and {char.ToLowerInvariant(second[0])}{second[1..]}";

    private bool IsSpent() => streams.Values.Any(stream => stream.IsSpent);
}

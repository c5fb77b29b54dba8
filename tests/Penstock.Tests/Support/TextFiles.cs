using System.Text.RegularExpressions;

namespace Penstock.Tests.Support;

/// <summary>Solves texts as files. In a command line, a word that names one of the files becomes its path.</summary>
internal static partial class TextFiles
{
    /// <param name="shell">Holds the files.</param>
    /// <param name="text">The main file. A line "== NAME" starts a further one.</param>
    /// <param name="options">The rest of the command line.</param>
    public static Shell.Result Solve(this Shell shell, string text, string options = "")
    {
        string[] parts = FileMark().Split(text);
        for (int at = 1; at < parts.Length; at += 2)
            shell.Write(parts[at], parts[at + 1]);
        var words = Words(options).Select(word => parts.Contains(word) ? shell.PathOf(word) : word);
        return Shell.Run(["solve", shell.Write("main.txt", parts[0]), .. words, "--format", "json"]);
    }

    public static string Objective(this Shell.Result result) =>
        result.ExitCode == 0 ? result.Field("objective") : result.Error + result.Output;

    /// <summary>The results of the commands that a refusal suggests.</summary>
    public static IEnumerable<Shell.Result> Suggested(this Shell.Result refusal) =>
        Suggestion().Matches(refusal.Error)
            .Select(match => Shell.Run([.. Words(match.Groups[1].Value), "--format", "json"]));

    public static IEnumerable<string> Words(string line) =>
        Word().Matches(line).Select(word => Quoting().Replace(word.Value, "$1$2"));

    [GeneratedRegex(@"\n== (\S+)\n")]
    private static partial Regex FileMark();

    [GeneratedRegex(@"('[^']*'|\\'|[^\s'])+")]
    private static partial Regex Word();

    [GeneratedRegex(@"'([^']*)'|\\(')")]
    private static partial Regex Quoting();

    [GeneratedRegex(@": penstock (solve [^\r\n]*)")]
    private static partial Regex Suggestion();
}

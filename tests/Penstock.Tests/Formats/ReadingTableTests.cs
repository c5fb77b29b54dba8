using System.Globalization;

namespace Penstock.Tests.Formats;

/// <summary>
/// Commands on files that were once misread. Each row has the objective, or REFUSED, and what the messages must name.
/// Every answer must pass verify, and every command that a message shows must read its files.
/// </summary>
public sealed class ReadingTableTests
{
    private static readonly string Folder = Path.Join(Repository.Root, "tests", "Penstock.Tests", "Readings");

    public static TheoryData<string, string, string> Rows =>
    [
        .. Repository.Rows(Path.Join(Folder, "expected.tsv"))
            .Select(row => (row[0], row[1], row.ElementAtOrDefault(2) ?? "")),
    ];

    [Theory]
    [MemberData(nameof(Rows))]
    public void GivesTheObjectiveAndNamesTheDoubt(string command, string objective, string mustName)
    {
        string InFolder(string word) => File.Exists(Path.Join(Folder, word)) ? Path.Join(Folder, word) : word;
        string[] words = [.. TextFiles.Words(command).Select(InFolder)];
        var result = Shell.Run([.. words, "--format", "json"]);
        string told = words.Where(File.Exists)
            .Aggregate(result.Error, (text, path) => text.Replace(path, "", StringComparison.Ordinal));
        Assert.Contains(mustName, told, StringComparison.Ordinal);
        Assert.All(result.Suggested(), followed => Assert.True(followed.ExitCode is 0 or 1, followed.Error));
        Assert.True(result.ExitCode == (objective == "REFUSED" ? 2 : 0), result.Error + result.Output);
        if (objective == "REFUSED")
            return;

        double due = double.Parse(objective, CultureInfo.InvariantCulture);
        Assert.Equal(due, result.Json.GetProperty("objective").GetDouble(), 1e-12 * Math.Abs(due));
        Assert.Equal(0, Shell.Pipe(result.Output, ["verify", .. words[1..], "-"]).ExitCode);
    }
}

using System.Text;
using Penstock.Formats.Text;

namespace Penstock.Formats.Graphs;

/// <summary>A file that is within the size limit, with its name and the encoding of its text.</summary>
internal sealed record GraphSource(BoundedInput Input, string Name, Encoding Encoding)
{
    /// <summary>Whether the user said that each edge may be used either way.</summary>
    public bool IsUndirected { get; init; }

    /// <summary>The lines of a text that are neither blank nor comments, trimmed.</summary>
    public static IEnumerable<string> ContentOf(string text, char commentMark)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine()?.Trim() is { } line)
        {
            if (line.Length > 0 && line[0] != commentMark)
                yield return line;
        }
    }

    /// <summary>The lines that are not blank, trimmed.</summary>
    public IEnumerable<(long Number, string Text)> Lines()
    {
        var lines = new LineReader(Input.Open(), Name);
        while (Next(lines) is { } line)
        {
            if (line is not ("" or "\u001a"))
                yield return (lines.LineNumber, line);
        }
    }

    public InputException Error(long line, string cause) => new(Name, line, cause);

    private string? Next(LineReader lines) => lines.TryRead(out var line) ? Encoding.GetString(line).Trim() : null;
}

using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Penstock.Formats.Text;

namespace Penstock.Cli;

/// <summary>
/// Finds a mistyped command or option. The parser would take an unknown option for a file's name, and then complain of
/// some other word, or of nothing.
/// </summary>
internal static partial class Typos
{
    /// <summary>A message that names the word and its nearest match. Null if there is no such word.</summary>
    public static string? Find(string[] words, ParseResult parsed)
    {
        var (root, command) = (parsed.RootCommandResult.Command, parsed.CommandResult.Command);
        if (command == root && words is [var first, ..] && !OptionName().IsMatch(first))
            return OfCommand(first, root);

        // With no command to go by, an option of any command is spelled well.
        Command[] owners = command == root ? [root, .. root.Subcommands] : [root, command];
        Option[] options = [.. owners.SelectMany(owner => owner.Options)];
        string[] names = [.. options.SelectMany(NamesOf)];
        for (int at = 0; at < words.Length && words[at] != "--"; at++)
        {
            string word = words[at], name = OptionName().Match(word).Value;
            if (Array.Find(options, option => NamesOf(option).Contains(name)) is { } known)
            {
                // A value may look like an option, as long as the line makes sense that way.
                if (name == word && known.Arity.MinimumNumberOfValues > 0 && MakesSense(parsed))
                    at++;
            }
            else if (name.Length > 0 && !File.Exists(word) && !IsShortOptionWithValue(name, names))
            {
                return OfOption(name, names, command, root);
            }
        }

        return command == root && words.FirstOrDefault(word => Array.Exists(
            [.. root.Subcommands], other => Spelling.Distance(other.Name, word) is 1 or 2)) is { } misspelled
            ? OfCommand(misspelled, root)
            : null;
    }

    /// <summary>A spare word is taken for one more file to read, so those must exist.</summary>
    private static bool MakesSense(ParseResult parsed) => parsed.Errors.Count == 0
        && parsed.CommandResult.Children.OfType<ArgumentResult>().Skip(1).All(files => files.Tokens
            .SkipLast(files.Argument.Arity.MinimumNumberOfValues)
            .All(file => file.Value == Terminal.StandardStream || File.Exists(file.Value)));

    private static IEnumerable<string> NamesOf(Option option) => option.Aliases.Prepend(option.Name);

    /// <summary>As in -oanswer, but not -oracle, which only lacks a dash.</summary>
    private static bool IsShortOptionWithValue(string name, string[] names) =>
        name.StartsWith("-o", StringComparison.Ordinal) && names.Contains("-o") && !names.Contains($"-{name}");

    private static string OfCommand(string word, Command root) => File.Exists(word)
        ? $"a command must come before the file, as in 'penstock solve {word}'."
        : $"there is no command '{word}'; "
            + $"the nearest is {Nearest(word, root.Subcommands.Select(other => other.Name))}.";

    private static string OfOption(string name, string[] names, Command command, Command root)
    {
        string nearest = Nearest(name, names.Where(other => other.StartsWith("--", StringComparison.Ordinal)));
        return root.Subcommands.FirstOrDefault(other => other.Options.SelectMany(NamesOf).Contains(name)) is { } owner
            ? $"'{name}' is an option of {owner.Name}, but not of {command.Name}."
            : $"there is no option '{name}'; the nearest is {nearest}.";
    }

    /// <summary>A name that the word abbreviates comes first.</summary>
    private static string Nearest(string word, IEnumerable<string> names)
    {
        static string Bare(string name) => name.TrimStart('-', '–', '—');
        return names.OrderBy(name => !Bare(name).StartsWith(Bare(word), StringComparison.OrdinalIgnoreCase))
            .ThenBy(name => Spelling.Distance(Bare(name), Bare(word)))
            .First();
    }

    // Word processors turn two hyphens into a dash. A word with a dot or a slash in it is a file's name.
    [GeneratedRegex(@"^[-–—]+\p{L}[\w-]*(?=$|[=:])")]
    private static partial Regex OptionName();
}

using Penstock.Formats;
using Penstock.Formats.Dimacs;

namespace Penstock.Cli;

/// <summary>All that a command knows of the world outside, apart from files.</summary>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Error, bool ShowsProgress, Interrupts Interrupts)
{
    public const string StandardStream = "-";

    public static string NameOf(string path) => path == StandardStream ? "standard input" : path;

    public int Fail(string message, int exitCode = ExitCode.BadInput)
    {
        Error.WriteLine($"penstock: {message}");
        return exitCode;
    }

    public void Warn(string warning) => Error.WriteLine($"penstock: warning: {warning}");

    public Stream OpenInput(string path)
    {
        if (path == StandardStream)
            return Input;
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder, not a file");

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: there is no such file");
        }
    }

    public Problem ReadProblem(string path)
    {
        using var input = OpenInput(path);
        return DimacsReader.Read(input, NameOf(path), Warn);
    }
}

using Penstock.Formats;

namespace Penstock.Cli;

/// <summary>
/// Where a result goes. A file is written under a temporary name and renamed by <see cref="Commit"/>, so a failure
/// leaves an earlier result whole. It is opened before the work starts, so that a bad path costs no solve.
/// </summary>
internal sealed class Destination : IDisposable
{
    private readonly Terminal terminal;
    private readonly FileStream? file;
    private readonly string? renameTo;

    /// <summary>The path may not be that of any file in <paramref name="protectedPaths"/>.</summary>
    public Destination(string? path, Terminal terminal, IEnumerable<string?>? protectedPaths = null)
    {
        this.terminal = terminal;
        if (path is null or Terminal.StandardStream)
            return;
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException($"'{path}': the output must be a file");

        try
        {
            if (protectedPaths?.Any(other => other is not (null or "" or Terminal.StandardStream) && !IsDevice(other)
                && Resolve(other) == Resolve(path)) == true)
            {
                throw new InputException(
                    $"{path}: this would overwrite another of the command's files; choose a new name");
            }

            file = OpenIfSpecial(path);
            if (file is not null)
                return;

            renameTo = Resolve(path);
            string temporary = Path.Join(Path.GetDirectoryName(renameTo), $".penstock-{Path.GetRandomFileName()}");
            file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
            terminal.Interrupts.UnfinishedFiles.Add(temporary);
        }
        catch (Exception fault) when (fault is DirectoryNotFoundException or FileNotFoundException)
        {
            throw new InputException($"{path}: its folder does not exist");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException($"{path}: there is no permission to write it");
        }
    }

    public Stream Stream => file ?? terminal.Output;

    /// <summary>Whether <see cref="Commit"/> puts a new file in place of whatever has its name.</summary>
    public bool Replaces => renameTo is not null;

    /// <summary>The file that a path ends up at, after any links.</summary>
    private static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    public void Commit()
    {
        Stream.Flush();
        if (file is null || renameTo is null)
            return;

        file.Flush(flushToDisk: true);
        file.Dispose();
        if (!OperatingSystem.IsWindows() && File.Exists(renameTo))
            File.SetUnixFileMode(file.Name, File.GetUnixFileMode(renameTo));
        File.Move(file.Name, renameTo, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            file?.Dispose();
        }
        finally
        {
            if (file is not null && renameTo is not null)
                File.Delete(file.Name);
        }
    }

    /// <summary>Devices and pipes are written in place: a rename would replace them with an ordinary file.</summary>
    private static FileStream? OpenIfSpecial(string path)
    {
        if (!File.Exists(path) || (!IsDevice(path) && !File.Exists(Resolve(path))))
            return null;

        var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!existing.CanSeek || IsDevice(path))
            return existing;
        existing.Dispose();
        return null;
    }

    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/proc/self/fd"
        || Path.GetDirectoryName(Resolve(path)) is "/dev";
}

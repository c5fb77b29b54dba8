using System.Runtime.Versioning;
using Penstock.Certificates;
using Penstock.Cli.Streams;
using Penstock.Formats;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>All that a command knows of the world outside, apart from files.</summary>
internal sealed record Terminal(
    Stream Input, Stream Output, TextWriter Error, bool ShowsProgress, Interrupts Interrupts)
{
    public const string StandardStream = "-";
    public const int OutputDescriptor = 1;

    private const int InputDescriptor = 0;
    private const int ErrorDescriptor = 2;

    /// <summary>Standard error as it was given, for the one line that moves the cursor.</summary>
    public TextWriter? Progress { get; } = ShowsProgress ? Error : null;

    /// <summary>Whether the reader of standard output has gone, so that there is no use in going on.</summary>
    public bool IsOutputAbandoned => !OperatingSystem.IsWindows() && Output is Descriptor { IsAbandoned: true };

    /// <summary>The standard streams of this process.</summary>
    public static Terminal OfProcess(Interrupts interrupts)
    {
        bool showsProgress = !Console.IsErrorRedirected;
        if (OperatingSystem.IsWindows())
        {
            var output = Console.OpenStandardOutput();
            return new Terminal(
                Console.OpenStandardInput(),
                Console.IsOutputRedirected ? output : new Screen(output),
                Console.Error,
                showsProgress,
                interrupts);
        }

        return new Terminal(
            Descriptor.IsInherited(InputDescriptor) ? Console.OpenStandardInput() : Stream.Null,
            OpenDescriptor(OutputDescriptor, "standard output"),
            new StreamWriter(new Descriptor(ErrorDescriptor, "standard error")) { AutoFlush = true },
            showsProgress,
            interrupts);
    }

    [UnsupportedOSPlatform("windows")]
    public static Stream OpenDescriptor(int number, string name) =>
        Descriptor.IsTerminal(number) ? new Screen(new Descriptor(number, name)) : new Descriptor(number, name);

    public static string NameOf(string path) => path == StandardStream ? "standard input" : path;

    public static void RefuseSharedInput(params string?[] paths)
    {
        if (paths.Count(path => path == StandardStream) > 1)
            throw new InputException("only one of the inputs can come from standard input");
    }

    public int Fail(string message, int exitCode = ExitCode.BadInput)
    {
        Error.WriteLine($"penstock: {message}");
        return exitCode;
    }

    public void Warn(string warning) => Error.WriteLine($"penstock: warning: {warning}");

    public Stream OpenInput(string path) => path == StandardStream ? Input : InputFile.OpenPath(path);

    /// <summary>Checks an answer before it is shown. True, with a message, if it fails.</summary>
    public bool Distrusts(Problem problem, FlowAnswer answer)
    {
        if (answer is Stopped || Claims.Fault(problem, answer) is not { } reason)
            return false;
        Fail($"a bug in Penstock gave an answer that fails its check: {reason}");
        return true;
    }
}

using System.CommandLine;
using System.CommandLine.Help;
using Penstock.Cli.Streams;
using Penstock.Cli.Watching;
using Penstock.Formats;

namespace Penstock.Cli;

internal static class Program
{
    private const int HelpWidth = 80;

    /// <summary>Runs one command line. Every fault of the user's ends here, as a message and exit code 2.</summary>
    internal static int Run(string[] args, Terminal terminal)
    {
        using var messages = new MessageWriter(terminal.Error, args);
        terminal = terminal with { Error = messages };
        var root = new Command("penstock", "Exact min-cost flow and max flow, with a proof for every answer.")
        {
            Help(terminal),
            new VersionOption(),
            new SolveCommand(terminal),
            new TransportCommand(terminal),
            new VerifyCommand(terminal),
            new WatchCommand(terminal),
            new CycleCommand(terminal),
            new GenerateCommand(terminal),
            new ConvertCommand(terminal),
        };

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        string? typo = parsed.Action is HelpAction ? null : Typos.Find(args, parsed);
        if (typo is not null || parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Command == root ? "" : $" {parsed.CommandResult.Command.Name}";
            return terminal.Fail($"{typo ?? parsed.Errors[0].Message} See 'penstock{command} --help'.");
        }

        try
        {
            using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = help,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
        }
        catch (Exception fault)
            when (fault is InputException or IOException or UnauthorizedAccessException or OverflowException)
        {
            return terminal.Fail(fault.Message);
        }
        catch (OutOfMemoryException)
        {
            return terminal.Fail("there is not enough memory for this network");
        }
    }

    /// <summary>Left to ask a terminal for its width, the help would send it escape sequences.</summary>
    private static HelpOption Help(Terminal terminal) =>
        new() { Action = new HelpAction { MaxWidth = terminal.Output is Screen ? HelpWidth : int.MaxValue } };

    internal static int Main(string[] args)
    {
        HugePages.Request();
        using var console = new Utf8Console();

        // Never disposed: a signal that is still on its way when the command ends must find its handler.
        return Run(args, Terminal.OfProcess(Interrupts.FromSignals()));
    }
}

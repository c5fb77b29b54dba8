using System.CommandLine;
using Penstock.Cli.Watching;
using Penstock.Formats;

namespace Penstock.Cli;

internal static class Program
{
    /// <summary>Runs one command line. Every fault of the user's ends here, as a message and exit code 2.</summary>
    internal static int Run(string[] args, Terminal terminal)
    {
        var root = new Command("penstock", "Exact min-cost flow and max flow, with a proof for every answer.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            new SolveCommand(terminal),
            new VerifyCommand(terminal),
            new WatchCommand(terminal),
            new CycleCommand(terminal),
            new GenerateCommand(terminal),
            new ConvertCommand(terminal),
        };

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            return terminal.Fail($"{parsed.Errors[0].Message} See 'penstock --help'.");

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

    private static int Main(string[] args)
    {
        HugePages.Request();
        using var interrupts = Interrupts.FromSignals();
        using var input = Console.OpenStandardInput();
        using var output = Console.OpenStandardOutput();
        return Run(args, new Terminal(input, output, Console.Error, !Console.IsErrorRedirected, interrupts));
    }
}

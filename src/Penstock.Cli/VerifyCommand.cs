using System.CommandLine;
using System.Numerics;
using System.Text;
using Penstock.Formats;
using Penstock.Formats.Json;

namespace Penstock.Cli;

internal sealed class VerifyCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> file = CommonOptions.NetworkFile();
    private readonly Argument<string> answer = new("ANSWER") { Description = "A JSON answer. - is standard input." };

    private readonly Option<BigInteger?> threshold =
        CommonOptions.Threshold("Check a within or above answer against F, whatever threshold it states.");

    public VerifyCommand(Terminal terminal)
        : base("verify", "Check that an answer's certificate proves its claim.")
    {
        this.terminal = terminal;
        Add(file);
        Add(answer);
        Add(threshold);
        SetAction(Run);
    }

    private int Run(ParseResult given)
    {
        string networkPath = given.GetRequiredValue(file), answerPath = given.GetRequiredValue(answer);
        if (networkPath == Terminal.StandardStream && answerPath == Terminal.StandardStream)
            throw new InputException("the network and the answer cannot both come from standard input");

        using var saved = terminal.OpenInput(answerPath);
        var problem = terminal.ReadProblem(networkPath);
        var verdict = SavedAnswer.Verify(problem, saved, Terminal.NameOf(answerPath), given.GetValue(threshold));
        terminal.Output.Write(Encoding.UTF8.GetBytes($"{verdict}\n"));
        return verdict.IsAccepted ? ExitCode.Yes : ExitCode.ProvenNo;
    }
}

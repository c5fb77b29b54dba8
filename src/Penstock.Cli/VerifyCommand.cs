using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Penstock.Certificates;
using Penstock.Formats;
using Penstock.Formats.Answers;
using Penstock.Formats.Distributions;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Cli;

internal sealed class VerifyCommand : Command
{
    private readonly Terminal terminal;
    private readonly NetworkOptions network = new();
    private readonly TransportOptions transport;
    private readonly Argument<string[]> rest = new("ANSWER")
    {
        Description = "A JSON answer. - is standard input. For a transport, give its two files and then its answer.",
        Arity = new ArgumentArity(1, 2),
    };

    private readonly Option<Balance> balance =
        CommonOptions.Balance("Check under this balance, whatever the answer states.");

    private readonly Option<ExactNumber?> threshold =
        CommonOptions.Threshold("Check a within or above answer against F, whatever threshold it states.");

    public VerifyCommand(Terminal terminal)
        : base("verify", "Check that an answer's certificate proves its claim.")
    {
        this.terminal = terminal;
        transport = new TransportOptions(balance);
        network.AddTo(this);
        Add(rest);
        Add(threshold);
        Add(balance);
        Array.ForEach(transport.All, Add);
        SetAction(Run);
    }

    private int Run(ParseResult given)
    {
        string[] paths = given.GetRequiredValue(rest);
        bool isTransport = paths.Length == 2;
        var options = given.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit);
        foreach (var option in options.Select(result => result.Option).Where(option => option.Name != "--decimal"))
        {
            if (option == balance || transport.All.Contains(option) == isTransport)
                continue;
            throw new InputException(isTransport
                ? $"{option.Name} does not apply to a transport, which is what three files mean"
                : $"{option.Name} applies to a transport, which is checked with 'verify A B ANSWER'");
        }

        var (verdict, terms) = isTransport ? VerifyTransport(given, paths[0], paths[1]) : VerifyFlow(given, paths[0]);
        terminal.Output.Write(Encoding.UTF8.GetBytes($"{verdict}{terms}\n"));
        return verdict.IsAccepted ? ExitCode.Yes : ExitCode.ProvenNo;
    }

    private (Verdict Verdict, string Terms) VerifyTransport(ParseResult given, string to, string answerPath)
    {
        string from = network.Paths(given).First(), name = Terminal.NameOf(answerPath);
        Terminal.RefuseSharedInput(from, to, answerPath);
        using var file = terminal.OpenInput(answerPath);
        var saved = SavedTransport.Read(file, name);
        var terms = transport.Terms(given, saved.Terms(name));
        var verdict = saved.Verify(TransportOptions.Read(from, to, terms, given, terminal).Problem);
        string totals = terms.Normalizes ? " Both totals are scaled to 1."
            : terms.Balance == Balance.Exact ? ""
            : $" The balance is {Vocabulary.NameOf(terms.Balance)}.";
        return (verdict, $" The metric is {TransportTerms.NameOf(terms.Metric)}.{totals}");
    }

    private (Verdict Verdict, string Terms) VerifyFlow(ParseResult given, string answerPath)
    {
        Terminal.RefuseSharedInput([.. network.Paths(given), answerPath]);
        using var saved = terminal.OpenInput(answerPath);
        var (problem, _) = network.Read(given, terminal, isBalanceKnown: false);
        var verdict = SavedAnswer.Verify(
            problem, saved, Terminal.NameOf(answerPath), given.GetValue(threshold),
            given.GetResult(balance) is null ? null : given.GetValue(balance),
            given.GetResult("--tolerance") is null ? null : problem.Scaled.Tolerance);
        foreach (string note in problem.Notes)
            terminal.Warn($"{network.Name(given)}: {note}");

        string mode = problem.Network.Balance == Balance.Exact
            ? ""
            : $" The balance is {Vocabulary.NameOf(problem.Network.Balance)}.";
        string tolerance = problem.Scaled.Tolerance > 0 && problem.IdleTolerance is null
            ? $" The tolerance is {problem.Scaled.Tolerance}."
            : "";
        return (verdict, $"{mode}{tolerance}");
    }
}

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
    private readonly CurveOptions curves = new();
    private readonly TransportOptions transport;
    private readonly NetworkOptions network = new(
        "FILE",
        ("ANSWER", "The last file is a JSON answer. - is standard input. For a transport, give its two files first."));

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
        Add(threshold);
        Add(balance);
        Add(curves.Whole);
        Add(curves.Gap);
        Array.ForEach(transport.All, Add);
        SetAction(Run);
    }

    private int Run(ParseResult given)
    {
        string[] files = network.Files(given);
        string name = Terminal.NameOf(network.Last(given));
        Terminal.RefuseSharedInput([.. network.Paths(given), network.Last(given)]);
        using var answer = terminal.OpenInput(network.Last(given));

        // Two files are the sides of a transport or the stages of a network, and only the answer shows which.
        using var copy = new MemoryStream();
        if (files.Length == 2)
            answer.CopyTo(copy);
        Stream Saved() => files.Length == 2 ? new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length) : answer;
        var plan = files.Length == 2 ? SavedTransport.Read(Saved(), name) : null;
        var options = given.CommandResult.Children.OfType<OptionResult>()
            .Where(result => !result.Implicit && result.Option != balance && result.Option.Name != "--decimal")
            .Select(result => result.Option)
            .ToList();
        bool isTransport = plan is { Plan: not null } or { Metric: not null } or { Status: null }
            || (plan is not null && options.Exists(transport.All.Contains));
        if (options.Find(option => transport.All.Contains(option) != isTransport) is { } option)
        {
            throw new InputException(isTransport
                ? $"{option.Name} does not apply to a transport, which is what this answer is for"
                : $"{option.Name} applies to a transport, which is checked with 'verify A B ANSWER'");
        }

        var (verdict, terms) = isTransport ? VerifyTransport(given, plan!, name) : VerifyFlow(given, Saved(), name);
        terminal.Output.Write(Encoding.UTF8.GetBytes($"{verdict}{terms}\n"));
        return verdict.IsAccepted ? ExitCode.Yes : ExitCode.ProvenNo;
    }

    private (Verdict Verdict, string Terms) VerifyTransport(ParseResult given, SavedTransport saved, string name)
    {
        string from = network.Files(given)[0], to = network.Files(given)[1];
        var terms = transport.Terms(given, saved.Terms(name));
        var verdict = saved.Verify(TransportOptions.Read(from, to, terms, given, terminal).Problem);
        string totals = terms.Normalizes ? " Both totals are scaled to 1."
            : terms.Balance == Balance.Exact ? ""
            : $" The balance is {Vocabulary.NameOf(terms.Balance)}.";
        return (verdict, $" The metric is {TransportTerms.NameOf(terms.Metric)}.{totals}");
    }

    private (Verdict Verdict, string Terms) VerifyFlow(ParseResult given, Stream saved, string name)
    {
        var (problem, _) = network.Read(given, terminal, isBalanceKnown: false);
        var verdict = SavedAnswer.Verify(
            problem, saved, name, given.GetValue(threshold),
            given.GetResult(balance) is null ? null : given.GetValue(balance),
            given.GetResult("--tolerance") is null ? null : problem.Scaled.Tolerance,
            given.GetValue(curves.Gap), given.GetValue(curves.Whole));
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

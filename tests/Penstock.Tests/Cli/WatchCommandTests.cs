using System.IO.Pipes;
using Penstock.Cli;

namespace Penstock.Tests.Cli;

public sealed class WatchCommandTests
{
    private static readonly string Example = Repository.Example("deliveries.min");

    [Fact]
    public void TheInteriorPointMethodFollowsInsertions()
    {
        const string Changes = "a 1 6 0 5 20\nc a comment\n\na 2 7 0 10 1; a 7 4 0 10 1\n";
        var result = Shell.Pipe(Changes, "watch", Example, "--threshold", "450", "--engine", "ipm", "--certificates");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(
            ["0 above", "1 above", "2 within"],
            result.JsonLines.Select(line => $"{line.GetProperty("step")} {line.GetProperty("status")}"));
        Assert.Equal(12, result.JsonLines[2].GetProperty("flows").GetArrayLength());
    }

    [Fact]
    public void EveryKindOfChangeIsAnsweredAndABadLineChangesNothing()
    {
        const string Changes = "x 1 0 30 3\nd 2; d 99\nd 2\nn 1 41\nn 7 -1\na 1 7 0 inf 0.5\nq\na 7 7 0 inf -1\nd 11\n";
        var result = Shell.Pipe(Changes, "watch", Example);

        Assert.Equal(
            [
                "optimal 460", "optimal 490", "error", "optimal 505", "infeasible", "infeasible", "optimal 505.5",
                "error", "unbounded", "optimal 505.5",
            ],
            result.JsonLines.Select(line =>
                $"{line.GetProperty("status")} {(line.TryGetProperty("objective", out var cost) ? cost : "")}".Trim()));
        Assert.Equal(Enumerable.Range(0, 10), result.JsonLines.Select(line => line.GetProperty("step").GetInt32()));
        Assert.Equal(
            "standard input: line 2: there is no arc 99", result.JsonLines[2].GetProperty("error").GetString());
        Assert.Equal(2, result.ExitCode);
    }

    [Fact]
    public void NamedNodesAndAThresholdWorkWithCertificates()
    {
        const string Changes =
            "a Liverpool \"New; depot\" 0 inf 0.1; x 99 0 1 1\na Liverpool Hull 0 inf 0.125; a Hull York 0 10 0.1\n";
        var result = Shell.Pipe(
            Changes, "watch", Repository.Example("routes.csv"), "--nodes", Repository.Example("places.csv"),
            "--threshold", "450", "--certificates");
        Assert.Equal(
            ["above", "error", "within"], result.JsonLines.Select(line => line.GetProperty("status").GetString()));
        Assert.Equal(444.5, result.JsonLines[2].GetProperty("cost").GetDouble());
    }

    [Fact]
    public void ARemovedNodeTakesItsArcsAndItsNumberWithIt()
    {
        const string Changes = "a 1 7 0 5 1; a 7 4 0 5 1\nr 7\nx 10 0 1 1\nn 7 0\nr 9\n";
        var result = Shell.Pipe(Changes, "watch", Example, "--certificates");

        Assert.True(result.JsonLines[1].GetProperty("objective").GetInt32() < 460);
        Assert.Equal(460, result.JsonLines[2].GetProperty("objective").GetInt32());
        Assert.Equal(
            ["line 3: there is no arc 10", "line 4: there is no node 7", "line 5: there is no node 9"],
            result.JsonLines.Skip(3)
                .Select(line => line.GetProperty("error").GetString()?["standard input: ".Length..]));
    }

    [Theory]
    [InlineData("shortage", "0 1.5 infeasible 2.25 2.5")]
    [InlineData("max-flow", "0 1.5 1.5 2.25 2.5")]
    public void TasksComeAndGoByNameOnMachinesWithSpareSlots(string balance, string costs)
    {
        using var shell = new Shell();
        string arcs = shell.Write("arcs.csv", "from,to,cost\nfast,slots,0\n");
        string nodes = shell.Write("nodes.csv", "node,supply\nslots,-1\nfast,0\n");
        const string Changes = """
            n backup 1; a backup fast 0 1 1.5
            n render 1; a render fast 0 1 2.25
            r backup
            r render; n backup 1; a backup fast 0 1 2.5
            """;
        var result = Shell.Pipe(Changes, "watch", arcs, "--nodes", nodes, "--balance", balance, "--certificates");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(
            costs.Split(' '),
            result.JsonLines.Select(line =>
                (line.TryGetProperty("objective", out var cost) ? cost : line.GetProperty("status")).ToString()));
    }

    [Fact]
    public void TheInteriorPointMethodTakesDecimalsButNoBalanceMode()
    {
        string[] command = ["watch", Example, "--threshold", "459.9", "--engine", "ipm"];
        var result = Shell.Pipe("a 1 4 0 0.5 0.25\n", command);
        Assert.Equal(["above", "within"], result.JsonLines.Select(line => line.GetProperty("status").GetString()));
        Shell.Pipe("", [.. command, "--balance", "surplus"]).AssertRefused("needs supplies that must be met exactly");
    }

    [Theory]
    [InlineData("c 1 7")]
    [InlineData("C 1 -7.5 # cheaper")]
    [InlineData("c1 7")]
    [InlineData("c Liverpool \"Manchester depot\" 7")]
    [InlineData("cost 1 7; d 2")]
    [InlineData("d 2; c 1 7")]
    [InlineData("capacity 1 inf")]
    [InlineData("change cost 1 7")]
    [InlineData("close Liverpool")]
    [InlineData("commit")]
    public void AGuessAtAChangeIsRefusedAndNotTakenForAComment(string guess)
    {
        var result = WatchRoutes($"{guess}\n");
        Assert.Equal(["optimal", "error"], result.JsonLines.Select(line => line.GetProperty("status").GetString()));
        result.AssertRefused("'x ARC LOWER CAPACITY COST'");
    }

    [Theory]
    [InlineData("c")]
    [InlineData("c 1")]
    [InlineData("c step 2")]
    [InlineData("c 1 is the depot; d 2")]
    [InlineData("c arcs 3 4")]
    [InlineData("c Liverpool Leeds")]
    [InlineData("c the \"old road 1 7")]
    [InlineData("c-------")]
    [InlineData("cccc")]
    [InlineData("comment")]
    [InlineData("changes for day 2")]
    [InlineData("# 1 7")]
    [InlineData("")]
    public void ACommentGetsAReplyOnlyOnRequest(string comment)
    {
        var quiet = WatchRoutes($"{comment}\nd 1; {comment}\n");
        Assert.Equal((2, 0), (quiet.JsonLines.Length, quiet.ExitCode));
        Assert.Equal(
            ["optimal", comment.StartsWith('c') ? "error" : "optimal"],
            WatchRoutes($"{comment}\n", "--every-line").JsonLines.Select(line => $"{line.GetProperty("status")}"));
    }

    [Fact]
    public void TheChangedFlowsAddUpToEachOptimum()
    {
        const string Changes = "x 1 0 10.5 9\nn Leeds -1\nn Liverpool 0; n Leeds 0\na Liverpool Hull 0 5 -9\n"
            + "a Hull Liverpool 0 inf 1\n";
        var lines = WatchRoutes(Changes + Changes, "--changed-flows", "--certificates", "--balance", "max-flow");
        var flows = new decimal[14];
        foreach (var line in lines.JsonLines)
        {
            foreach (var change in line.GetProperty("changedFlows").EnumerateArray())
            {
                int arc = change.GetProperty("arc").GetInt32() - 1;
                Assert.NotEqual(flows[arc], change.GetProperty("flow").GetDecimal());
                flows[arc] = change.GetProperty("flow").GetDecimal();
            }

            decimal[] all = [.. line.GetProperty("flows").EnumerateArray().Select(flow => flow.GetDecimal())];
            Assert.Equal(all, flows[..all.Length]);
        }

        Assert.Contains(
            """{"arc":12,"from":"Hull","to":"Liverpool","flow":5}""", lines.Output, StringComparison.Ordinal);
        Shell.Pipe("", "watch", Example, "--changed-flows", "--engine", "ipm").AssertRefused("keeps no optimum");
    }

    [Fact]
    public void DigitsThatDoNotFitAreRoundedWithABound()
    {
        var lines = Shell.Pipe("a 1 4 0 1 1e-30\nd 10\n", "watch", Example).JsonLines;
        Assert.Equal([false, true, false], lines.Select(line => line.TryGetProperty("errorBound", out _)));
        Assert.InRange(lines[1].GetProperty("errorBound").GetDouble(), 1e-30, 1e-20);
        Assert.Equal(460, lines[2].GetProperty("objective").GetInt32());
    }

    [Fact]
    public async Task EachLineIsAnsweredBeforeTheNextIsSent()
    {
        using var changes = new AnonymousPipeServerStream(PipeDirection.Out);
        using var answers = new AnonymousPipeServerStream(PipeDirection.In);
        using var input = new AnonymousPipeClientStream(PipeDirection.In, changes.ClientSafePipeHandle);
        using var output = new AnonymousPipeClientStream(PipeDirection.Out, answers.ClientSafePipeHandle);
        using var interrupts = new Interrupts();
        using var reader = new StreamReader(answers);
        var terminal = new Terminal(input, output, TextWriter.Null, ShowsProgress: false, interrupts);
        var run = Task.Run(() => Program.Run(["watch", Example], terminal), Solving.Token);

        Assert.Contains("\"objective\":460", await reader.ReadLineAsync(Solving.Token), StringComparison.Ordinal);
        changes.Write("x 1 0 30 3\n"u8);
        Assert.Contains("\"objective\":490", await reader.ReadLineAsync(Solving.Token), StringComparison.Ordinal);
        changes.SafePipeHandle.Close();
        Assert.Equal(0, await run);
    }

    [Theory]
    [InlineData("d 1")]
    [InlineData("x 1 0 5 5")]
    [InlineData("a 1 2 0 1 1; n 1 3")]
    public void TheInteriorPointMethodRefusesOtherChanges(string change) =>
        Shell.Pipe(change, "watch", Example, "--threshold", "450", "--engine", "ipm")
            .AssertRefused("standard input: line 1: the ipm engine can only insert arcs");

    private static Shell.Result WatchRoutes(string changes, params string[] options) => Shell.Pipe(
        changes, ["watch", Repository.Example("routes.csv"), "--nodes", Repository.Example("places.csv"), .. options]);
}

using System.Numerics;
using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Pipeline;
using Penstock.Reductions;

namespace Penstock.Tests.Support;

internal static class Solving
{
    private static readonly Dictionary<string, SolveOptions> ByName = new()
    {
        ["auto"] = new(),
        ["simplex"] = new() { Engine = Engine.Simplex },
        ["cost scaling"] = new() { Engine = Engine.CostScaling },
        ["primal-dual"] = new() { Engine = Engine.PrimalDual },
        ["repair"] = new() { Engine = Engine.Repair },
        ["ipm tree"] = new() { Engine = Engine.InteriorPoint, Oracle = CycleOracle.Tree },
        ["ipm hierarchy"] = new() { Engine = Engine.InteriorPoint, Oracle = CycleOracle.Hierarchy },
    };

    /// <summary>Every way to solve a min-cost flow problem.</summary>
    public static IEnumerable<string> Names => ByName.Keys;

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static SolveOptions Options(string name) => ByName[name];

    public static SolveMonitor Monitor(SolveOptions? options = null, CancellationToken? cancellation = null) =>
        SolvePath.Start(OptionRules.MinCost, options, cancellation ?? Token);

    public static bool IsInteriorPoint(string name) => ByName[name].Engine == Engine.InteriorPoint;

    /// <summary>Solves, and fails unless the checker accepts the answer.</summary>
    public static FlowAnswer Certified(FlowNetwork network, SolveOptions? options = null, string context = "") =>
        Accepted(network, MinCostFlow.Solve(network, options, Token), context);

    /// <summary>Runs one engine, and fails unless the checker accepts. Null for unbalanced supplies.</summary>
    public static FlowAnswer? ByEngine(
        FlowNetwork network, Func<NormalForm, SolveMonitor, Outcome?> engine, string context = "")
    {
        var problem = new NormalForm(network);
        if (problem.Imbalance != 0)
            return null;
        var outcome = engine(problem, Monitor());
        Assert.NotNull(outcome);
        return Accepted(network, AnswerMapping.ToAnswer(problem, outcome, threshold: null), context);
    }

    public static FlowAnswer Accepted(FlowNetwork network, FlowAnswer answer, string context = "")
    {
        var verdict = Checker.Check(network, answer);
        Assert.True(verdict.IsAccepted, $"{context}: {Vocabulary.StatusOf(answer)}: {verdict}");
        return answer;
    }

    public static (string Status, BigInteger? Cost) Claim(FlowAnswer answer) =>
        (Vocabulary.StatusOf(answer), Vocabulary.ObjectiveOf(answer));
}

using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;
using Penstock.Ranging;

namespace Penstock.Formats.Answers;

/// <summary>
/// Writes an answer as one line of JSON: the claim, then the statistics, and last the long arrays of its proof.
/// </summary>
internal static class JsonAnswerWriter
{
    public static void Write(
        Stream output, Problem problem, FlowAnswer answer, TimeSpan readTime, bool withPaths = false) =>
        JsonLine.Write(output, problem.Notation, json =>
        {
            WriteClaim(json, problem, answer);
            WriteStatistics(json, answer.Statistics, readTime);
            if (problem.IsAssignment && answer is FeasibleFlow matching)
                WritePairs(json, problem, matching);
            if (problem.Model is { } model)
                ModelAnswer.Write(json, problem, model, answer);
            WriteCertificate(json, problem, answer);
            if (problem.HasCurves && answer is FeasibleFlow)
                json.NumbersOrNulls("marginalCosts", CurveRows.MarginalCosts(problem, answer));
            if (withPaths && answer is FeasibleFlow flow)
                WritePaths(json, problem, flow);
            if (Leftovers.Of(problem, answer) is { } left)
            {
                WriteAmounts(json, problem, "unmet", left.Unmet);
                WriteAmounts(json, problem, "spare", left.Spare);
            }

            if (problem.Sensitivity is { } found)
                json.Object("sensitivity", () => WriteSensitivity(json, problem.Network, found));
        }, problem.Threads);

    public static void WriteClaim(JsonLine json, Problem problem, FlowAnswer answer)
    {
        json.Text("status", Vocabulary.StatusOf(answer));
        json.Text("engine", Vocabulary.NameOf(answer.Statistics.Engine));
        json.Number("objective", problem.Objective(Vocabulary.ObjectiveOf(answer)));
        json.Number(
            "threshold",
            problem.Objective((answer as WithinThreshold)?.Threshold ?? (answer as AboveThreshold)?.Threshold));
        json.Number("cost", problem.Objective((answer as WithinThreshold)?.Cost));
        if (answer is Stopped stopped)
        {
            json.Text("reason", Vocabulary.NameOf(stopped.Reason));
            json.Number("lowerBound", problem.Objective(stopped.LowerBound));
            json.Number("upperBound", problem.Objective(stopped.UpperBound));
        }

        var network = problem.Network;
        if (network.Maximizes && !problem.IsPlainMaxFlow)
            json.Text("sense", AnswerDocument.Maximize);
        if (network.Balance != Balance.Exact || problem.IsBalanceChosen)
            json.Text("balance", Vocabulary.NameOf(network.Balance));
        if (problem.Scaled.Tolerance > 0 && problem.IdleTolerance is null)
            json.Number("tolerance", problem.Scaled.Tolerance);
        if (problem.IsWhole)
            json.Flag("whole");
        bool hasGap = problem.HasCurves && answer is OptimalFlow;
        json.Number("gap", hasGap ? problem.Gap : null);
        json.Number("errorBound", problem.Notation.ErrorBound ?? (hasGap ? 0 : null));
        string[] notes = [.. problem.ReadingNotes.Union(problem.Notes)];
        if (notes.Length > 0)
            json.Texts("notes", notes);
    }

    public static void WriteStatistics(JsonLine json, SolveStatistics statistics, TimeSpan readTime) =>
        json.Object("stats", () =>
        {
            json.Seconds("readSeconds", readTime);
            json.Seconds("solveSeconds", statistics.Elapsed);
            if (statistics.Engine != Engine.InteriorPoint)
            {
                json.Number("pivots", statistics.Pivots);
                json.Number("phases", statistics.Phases);
                return;
            }

            json.Number("cycleSteps", statistics.CycleSteps);
            json.Number("edgeUpdates", statistics.EdgeUpdates);
            json.Number("rebuilds", statistics.Rebuilds);
            json.Real("finalGap", statistics.FinalGap);
            json.Number("passes", statistics.Passes);
            json.Number("edgesSearched", statistics.EdgesSearched);
            json.Number("localSteps", statistics.LocalSteps);
            if (!statistics.UsesHierarchy)
                return;

            json.Levels(statistics.Levels);
            json.Object("stepsBySource", () =>
            {
                foreach (var source in Enum.GetValues<CycleSource>())
                    json.Number(source.ToString().ToLowerInvariant(), statistics.StepsFrom(source));
            });
            json.Numbers("stepsByLevel", statistics.StepsByLevel.Select(steps => (Int128)steps));
            json.Number("updatesInPlace", statistics.UpdatesInPlace);
            json.Number("updatesWithoutRebuild", statistics.UpdatesWithoutRebuild);
            json.Objects("levelUses", statistics.LevelUses, level =>
            {
                json.Number("builds", level.Builds);
                json.Real("meanEdgesBuilt", Math.Round(level.MeanEdgesBuilt, 1));
                json.Real("meanEdges", Math.Round(level.MeanEdges, 1));
                json.Number("mostEdges", level.MostEdges);
                json.Number("buildsWithSeveralForests", level.BuildsWithSeveralForests);
                json.Number("repairs", level.Repairs);
            });
            json.Number("linkCutSteps", statistics.LinkCutSteps);
        });

    public static void WriteCertificate(JsonLine json, Problem problem, FlowAnswer answer)
    {
        var notation = problem.Notation;
        if (answer is FeasibleFlow feasible)
            json.Numbers("flows", feasible.Flows, notation.AmountPlaces);
        if (((answer as OptimalFlow)?.Potentials ?? (answer as AboveThreshold)?.Potentials) is { } potentials)
        {
            json.Numbers("potentials", potentials, notation.CostPlaces);
            if (notation.Names is not null)
                json.Nodes("nodes", Enumerable.Range(0, potentials.Count));
        }

        if (answer.Throughput is { } throughput)
        {
            json.Number("sent", notation.Amount(throughput.Amount));
            if (problem.Terminals is null)
                json.Number("price", notation.Cost(throughput.Price));
            WriteCut(json, problem.Network, throughput.Cut);
            if (answer is AboveThreshold)
                json.Numbers("feasibleFlows", throughput.Witness, notation.AmountPlaces);
        }

        switch (answer)
        {
            case { ValueAndCut: var (_, cut) }:
                WriteCut(json, problem.Network, cut);
                break;
            case Infeasible { Imbalance.IsZero: false } unbalanced:
                json.Number("imbalance", notation.Amount(unbalanced.Imbalance));
                break;
            case Infeasible blocked:
                json.Number("shortfall", notation.Amount(blocked.Shortfall));
                WriteCut(json, problem.Network, blocked.Cut);
                break;
            case Unbounded { FeasibleFlows: { } flows } endless:
                json.Arcs("cycle", endless.Cycle);
                json.Numbers("feasibleFlows", flows, notation.AmountPlaces);
                break;
            case UnlimitedPath open:
                json.Arcs("path", open.Path);
                if (open.FeasibleFlows is { } feasibleFlows)
                    json.Numbers("feasibleFlows", feasibleFlows, notation.AmountPlaces);
                break;
        }
    }

    private static void WriteCut(JsonLine json, FlowNetwork network, IReadOnlyList<int> cut)
    {
        json.Nodes("cut", cut);
        if (network.HasNodeLimits)
            json.Nodes("fullNodes", new CutBoundary(network, cut).FullNodes);
    }

    private static void WritePairs(JsonLine json, Problem problem, FeasibleFlow matching) =>
        json.Objects("pairs", problem.PairsOf(matching), pair =>
        {
            json.Node("from", pair.From);
            json.Node("to", pair.To);
            json.Number("cost", pair.Cost);
        });

    private static void WriteAmounts(
        JsonLine json, Problem problem, string name, IEnumerable<(int Node, Int128 Amount)> amounts)
    {
        if (!amounts.Any())
            return;
        json.Objects(name, amounts, left =>
        {
            json.Node("node", left.Node);
            json.Number("amount", problem.Notation.Amount(left.Amount));
        });
    }

    private static void WriteSensitivity(JsonLine json, FlowNetwork network, Sensitivity found)
    {
        var nodes = Enumerable.Range(0, network.NodeCount).Select(found.OfNode);
        var arcs = Enumerable.Range(0, network.ArcCount).Select(found.OfArc);
        json.NumbersOrNulls("shadowPrices", nodes.Select(node => node.ShadowPrice));
        json.NumbersOrNulls("capacityShadowPrices", arcs.Select(arc => (ExactNumber?)arc.CapacityShadowPrice));
        if (network.HasNodeLimits)
            json.NumbersOrNulls("nodeCapacityShadowPrices", nodes.Select(node => node.CapacityShadowPrice));
        json.Rows("costRanges", arcs.Select(arc => (ExactNumber?[])[arc.LowestCost, arc.HighestCost]));
        if (found.IsExact)
            return;
        json.Arcs("inexactArcs", Enumerable.Range(0, network.ArcCount).Where(arc => !found.OfArc(arc).IsExact));
        json.Nodes("inexactNodes", Enumerable.Range(0, network.NodeCount).Where(node => !found.OfNode(node).IsExact));
    }

    private static void WritePaths(JsonLine json, Problem problem, FeasibleFlow flow) =>
        json.Objects("paths", FlowPaths.Split(problem.Network, flow), path =>
        {
            json.Text("kind", path.IsCycle ? "cycle" : "route");
            json.Number("amount", problem.Notation.Amount(path.Amount));
            json.Number("unitCost", problem.UnitCost(path, flow));
            json.Nodes("nodes", path.Nodes);
            json.Arcs("arcs", path.Arcs);
        });
}

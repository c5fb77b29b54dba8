using Penstock.Formats.Dimacs;
using Penstock.Formats.Models.Networks;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Formats;

/// <summary>What each format has no place for. A file that is written must read back as the same problem.</summary>
internal static class FormatLimits
{
    private const string UseAGraphFormat = "use .json or .graphml";

    /// <summary>The kind of DIMACS problem to write where none is asked for.</summary>
    public static ArcShape BestShape(Problem problem) => problem.Terminals is not null ? ArcShape.MaxFlow
        : problem.IsAssignment && IsDimacsAssignment(problem) ? ArcShape.Assignment
        : ArcShape.MinCost;

    /// <summary>Why a format would change the problem, with the remedy. The shape counts only for DIMACS.</summary>
    public static string? Fault(Problem problem, NetworkFormat format, ArcShape shape) => format switch
    {
        NetworkFormat.Dimacs => DimacsFault(problem, shape),
        NetworkFormat.Lp or NetworkFormat.Mps when problem.HasCurves =>
            $"a linear program has no place for costs with curves or steps; {UseAGraphFormat}",
        NetworkFormat.Lp or NetworkFormat.Mps => LinearForm.Fault(problem),
        not NetworkFormat.Dot when CurveRows.ArcWithFunction(problem) is { } curved =>
            $"arc {curved + 1} has a function for its cost, which no file can hold; give it a power or steps",
        not NetworkFormat.Dot when EdgeAtMinusOne(problem) is { } arc =>
            $"arc {arc + 1} is two-way and costs -1, which a file uses for a closed direction; "
            + "give each direction as an arc of its own",
        NetworkFormat.Xlsx
            when Math.Max(problem.Network.NodeCount, problem.Network.ArcCount) >= WorkbookWriter.MostRows =>
            $"a sheet holds only {WorkbookWriter.MostRows} rows; use .csv",
        NetworkFormat.Csv or NetworkFormat.Xlsx => TableFault(problem),
        NetworkFormat.Json when problem is { Terminals: not null, HasCosts: true, HasCurves: false }
            && !problem.Network.Costs.ContainsAnyExcept(0) =>
            "in JSON, a source and a sink with arcs that all cost 0 mean plain max flow; use .graphml",
        _ => null,
    };

    private static string? TableFault(Problem problem) => problem.Terminals is not null
        ? $"a table has no place for a source and a sink; {Remedy(problem)}"
        : problem.Network.Maximizes ? $"a table cannot say that its costs are profits; {UseAGraphFormat}"
        : BalanceFault(problem);

    private static string? DimacsFault(Problem problem, ArcShape shape) => shape switch
    {
        _ when problem.Network.Feature is { } feature => $"DIMACS has no place for {feature}; {UseAGraphFormat}",
        _ when problem is { Terminals: not null, HasCosts: true } =>
            $"DIMACS has no place for costs beside a source and a sink; {UseAGraphFormat}",
        ArcShape.MaxFlow when problem.Terminals is not null && problem.Network.Lowers.ContainsAnyExcept(0) =>
            $"DIMACS max flow has no place for lower bounds; {UseAGraphFormat}",
        ArcShape.MaxFlow when problem.Terminals is null =>
            $"a .max file holds max flow, and this problem has no source and sink; {Remedy(problem)}",
        ArcShape.MinCost when problem.Terminals is not null =>
            $"a .min file has no place for a source and a sink; {Remedy(problem)}",
        ArcShape.MinCost => BalanceFault(problem),
        ArcShape.Assignment when !IsDimacsAssignment(problem) =>
            $"an .asn file holds an assignment in which each node on the first side gets a partner; {Remedy(problem)}",
        _ => null,
    };

    /// <summary>A format with no balance mode is read as exact.</summary>
    private static string? BalanceFault(Problem problem) =>
        problem.Network.Balance == Balance.Exact || (problem.IsAssignment && TotalSupply(problem.Network) == 0)
            ? null
            : $"this format has no place for the balance '{Vocabulary.NameOf(problem.Network.Balance)}'; "
                + UseAGraphFormat;

    private static string Remedy(Problem problem) =>
        DimacsFault(problem, problem.Terminals is null ? ArcShape.MinCost : ArcShape.MaxFlow) is not null
            ? UseAGraphFormat
            : $"use {(problem.Terminals is null ? ".min" : ".max")}, .json or .graphml";

    /// <summary>
    /// Whether <c>p asn</c> says the same: nodes that each send one unit, along plain arcs, to nodes that may take one.
    /// </summary>
    private static bool IsDimacsAssignment(Problem problem)
    {
        var network = problem.Network;
        var one = (Int128)ExactNumber.PowerOfTen(problem.Notation.AmountPlaces);
        bool shipsEverySupply = network.Balance == Balance.Shortage
            || (network.Balance != Balance.MaxFlow && TotalSupply(network) == 0);
        return problem.Terminals is null
            && shipsEverySupply
            && Enumerable.Range(0, network.NodeCount).All(node => Int128.Abs(network.ExactSupply(node)) == one)
            && Enumerable.Range(0, network.ArcCount).All(arc =>
                network.Supply(network.Tail(arc)) > 0 && network.Supply(network.Head(arc)) < 0
                && network.ExactLower(arc) == 0 && (network.ExactCapacity(arc) ?? one) >= one);
    }

    private static int? EdgeAtMinusOne(Problem problem)
    {
        var network = problem.Network;
        bool IsMinusOne(Int128 cost) => problem.Notation.Cost(cost) == -1;
        if (!network.HasWaysBack || network.Maximizes || problem.IsPlainMaxFlow)
            return null;
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            if (network.CostOf(arc) is { Back: { } back } cost
                && (IsMinusOne(back.OwnCost) || IsMinusOne(cost.Forward.OwnCost)))
            {
                return arc;
            }
        }

        return null;
    }

    private static Int128 TotalSupply(FlowNetwork network) =>
        Enumerable.Range(0, network.NodeCount).Aggregate(Int128.Zero, (sum, node) => sum + network.ExactSupply(node));
}

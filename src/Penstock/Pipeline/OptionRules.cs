using Penstock.Model;

namespace Penstock.Pipeline;

/// <summary>
/// Which options suit a kind of problem. The time limit, the progress report and the threads suit every kind. Each
/// "No" is the reason to refuse an option, and is null if the option is allowed.
/// </summary>
/// <param name="Subject">The problem, as it starts a sentence.</param>
/// <param name="AutoEngine">The engine that is reported for <see cref="Engine.Auto"/> until another takes over.</param>
/// <param name="Engines">Those that may be asked for, beside <see cref="Engine.Auto"/>.</param>
internal sealed record OptionRules(string Subject, Engine AutoEngine, Engine[] Engines)
{
    private const string OnlyMinCost = "A threshold or a warm start applies only to min-cost flow.";
    private const string OnlyIntegers = "A threshold or a warm start applies only to a network of integers.";
    private const string OnlyLinear = "A threshold or a warm start applies only to linear costs.";
    private const string OnlyOneSolve = "Whole applies only to a single solve of a network.";

    private static readonly Engine[] ForMinCost =
        [Engine.Simplex, Engine.CostScaling, Engine.PrimalDual, Engine.InteriorPoint, Engine.Repair];

    private static readonly Engine[] ForMaxFlow = [Engine.Ibfs, Engine.Pseudoflow, Engine.PushRelabel];

    public static OptionRules MinCost { get; } = new("Min-cost flow", Engine.Simplex, ForMinCost)
    {
        NoThreshold = null,
        NoStart = null,
        NoWhole = null,
        NoCutOnly = "CutOnly applies only between a source and a sink.",
        NoSourceSide = "SourceSide applies only between a source and a sink.",
    };

    public static OptionRules Decimals { get; } = MinCost with { NoThreshold = OnlyIntegers, NoStart = OnlyIntegers };

    public static OptionRules Live { get; } = MinCost with { NoWhole = OnlyOneSolve };

    public static OptionRules LiveDecimals { get; } = Decimals with { NoWhole = OnlyOneSolve };

    public static OptionRules Assignment { get; } = MinCost with { Subject = "Assignment", NoThreshold = OnlyMinCost };

    public static OptionRules MaxFlow { get; } =
        new("Max flow", Engine.Simplex, [.. ForMaxFlow, .. ForMinCost]) { NoWhole = null };

    public static OptionRules GraphCut { get; } = new("A graph cut", Engine.Ibfs, ForMaxFlow);

    /// <summary>For the solvers that read a caller's matrix in place.</summary>
    public static OptionRules Matrix { get; } =
        new("A matrix", Engine.Matrix, []) { NoCutOnly = MinCost.NoCutOnly, NoSourceSide = MinCost.NoSourceSide };

    public static OptionRules Transport { get; } = new("A transport", Engine.Simplex, [Engine.Simplex]);

    public static OptionRules Incremental { get; } =
        new("An incremental threshold", Engine.InteriorPoint, [Engine.InteriorPoint])
        {
            NoThreshold = null,
            NoStart = "The interior point method takes no warm start.",
        };

    public string? NoThreshold { get; init; } = OnlyMinCost;

    public string? NoStart { get; init; } = OnlyMinCost;

    public string? NoWhole { get; init; } = OnlyOneSolve;

    public string? NoCutOnly { get; init; }

    public string? NoSourceSide { get; init; }

    private static OptionRules BoundedMaxFlow { get; } =
        MaxFlow with { Subject = "Max flow with lower bounds", Engines = ForMinCost };

    private static OptionRules CheapestMaxFlow { get; } = MinCost with
    {
        Subject = "Max flow with costs",
        NoCutOnly = "CutOnly applies only to max flow without costs.",
        NoSourceSide = null,
    };

    public static OptionRules For(Question question) => question.HasCurves ? ForCurves(question)
        : question.Terminals is null ? MinCost
        : question.HasCosts ? CheapestMaxFlow
        : question.SuitsMaxFlowEngines ? MaxFlow
        : BoundedMaxFlow;

    /// <summary>For a network that is not scaled yet, and so may not show its lower bounds.</summary>
    public static OptionRules ForDecimals(Question question, bool hasLowers) =>
        question.HasCurves ? ForCurves(question)
        : question.Terminals is null ? Decimals
        : question.HasCosts ? CheapestMaxFlow with { NoThreshold = OnlyIntegers, NoStart = OnlyIntegers }
        : hasLowers ? BoundedMaxFlow
        : MaxFlow;

    /// <exception cref="ArgumentException">An option does not suit the problem.</exception>
    public void Check(SolveOptions options)
    {
        if (options.Engine is < Engine.Auto or > Engine.Newton
            || options.Oracle is < CycleOracle.Auto or > CycleOracle.Dynamic)
        {
            throw new ArgumentOutOfRangeException(nameof(options), "There is no such engine or oracle.");
        }

        if ((EngineFault(options.Engine) ?? Fault(options)) is { } fault)
            throw new ArgumentException(fault, nameof(options));
    }

    private static OptionRules ForCurves(Question question) =>
        (question.Terminals is null ? MinCost : CheapestMaxFlow) with
        {
            Subject = "A network with curves or steps",
            Engines = [.. ForMinCost.Where(engine => engine != Engine.Repair)],
            NoThreshold = OnlyLinear,
            NoStart = OnlyLinear,
        };

    private string? EngineFault(Engine engine)
    {
        if (engine == Engine.Auto || Array.IndexOf(Engines, engine) >= 0)
            return null;
        string choices = string.Join(" or ", Engines.Prepend(Engine.Auto));
        return engine is Engine.SeriesParallel or Engine.Matrix or Engine.Newton
            ? $"Engine.{engine} runs by itself where it can, and cannot be chosen."
            : $"{Subject} cannot be solved by Engine.{engine}. Use {choices}.";
    }

    private string? Fault(SolveOptions options) => options switch
    {
        { Threshold: not null } when NoThreshold is not null => NoThreshold,
        { Start: not null } when NoStart is not null => NoStart,
        { Start: not null, Engine: not (Engine.Auto or Engine.Repair) } =>
            "Only the automatic engine takes a warm start.",
        { Whole: true } when NoWhole is not null => NoWhole,
        { Whole: true } and not { Threshold: null, Start: null } => "Whole goes with no threshold or warm start.",
        { CutOnly: true } when NoCutOnly is not null => NoCutOnly,
        { SourceSide: not SourceSide.Largest } => NoSourceSide,
        _ => null,
    };
}

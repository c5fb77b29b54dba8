using System.Numerics;
using Penstock.Model;

namespace Penstock.Paper.MinRatio;

/// <summary>Starts cycle solvers of the kind that the options ask for, at the settings that suit that kind.</summary>
internal sealed class CycleSolvers(SolveOptions options)
{
    /// <summary>The paper's q at the start. Where a step is expensive, only very good cycles are worth one.</summary>
    public double FirstQuality => options.Oracle == CycleOracle.Dynamic ? 0.15 : 0.02;

    /// <summary>
    /// How far edges may drift, relative to the quality. A step through link-cut trees has no line search, and must be
    /// sure of its direction.
    /// </summary>
    public double AccuracyPerQuality => options.Oracle switch
    {
        CycleOracle.Tree => 2.5,
        CycleOracle.Dynamic => 2,
        _ => 5,
    };

    public ICycleSolver<T> Start<T>(SolverStart<T> start)
        where T : struct, IBinaryInteger<T> => options.Oracle switch
        {
            CycleOracle.Tree => new TreeOracle<T>(start),
            CycleOracle.Dynamic => new DynamicSolver<T>(start, options.Hierarchy),
            _ => new HierarchySolver<T>(start, options.Hierarchy),
        };
}

using System.Numerics;
using Penstock.Model;

namespace Penstock.MinRatio;

/// <summary>Starts cycle solvers of the kind that the options ask for.</summary>
internal sealed class CycleSolvers(SolveOptions options)
{
    public ICycleSolver<T> Start<T>(SolverStart<T> start)
        where T : struct, IBinaryInteger<T> => options is null ? null! : new TreeOracle<T>(start);
}

// Solves L·p = d for a graph whose weights keep changing.
//
// Conjugate gradients on the diagonal come first, since they need no set-up. When they take too many steps, the nodes
// are ordered for elimination. If the exact factor is within a constant times the graph's size, it is used alone.
// Otherwise a sampled factor preconditions the gradients. So memory is linear on every graph.

using System.Numerics;

namespace Penstock.Classical.Curves.Laplacians;

internal sealed class LaplacianSolver
{
    // For each node and edge. At this many multiplications, the exact factor takes as long as sampling and its steps.
    private const double MostExactWork = 800;
    private const double MostExactEntries = 24;

    // A small factor is quick, however dense it is.
    private const double AlwaysExactWork = 1e6;

    // Elimination costs more steps' worth, the more edges a node has.
    private const double DiagonalStepsPerDensity = 5;
    private const int MostDiagonalSteps = 60;

    // The diagonal's estimate of the error's energy is too low by up to its condition number.
    private const double DiagonalCaution = 10;

    private const int MostSampledSteps = 200;

    private readonly Action heartbeat;
    private readonly EdgeLists given;
    private readonly double[] residual;
    private readonly double[] direction;
    private readonly double[] scratch;
    private readonly double[] solution;
    private readonly double[] givenWeights;
    private readonly double[] orderedWeights;
    private readonly int mostDiagonalSteps;
    private EdgeLists graph;
    private IFactor factor;
    private int[]? placeOf;
    private bool isUpdated;

    public LaplacianSolver(int nodeCount, ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, Action heartbeat)
    {
        this.heartbeat = heartbeat;
        graph = given = new EdgeLists(nodeCount, tails, heads);
        factor = new DiagonalFactor(graph);
        givenWeights = new double[tails.Length + 1];
        mostDiagonalSteps =
            (int)Math.Min(MostDiagonalSteps, DiagonalStepsPerDensity * (double)graph.EdgeCount / (nodeCount + 1));
        orderedWeights = new double[graph.EdgeCount];
        (residual, direction) = (new double[nodeCount], new double[nodeCount]);
        (scratch, solution) = (new double[nodeCount], new double[nodeCount]);
        if (Math.Pow(nodeCount, 3) / 6 <= AlwaysExactWork)
            StartEliminating();
    }

    /// <summary>The edge of each of the pairs that were given.</summary>
    public int[] EdgeOf => given.EdgeOf;

    /// <summary>Zeros, to which the caller adds each pair's weight at its edge.</summary>
    public double[] NewWeights()
    {
        Array.Clear(givenWeights);
        isUpdated = false;
        return givenWeights;
    }

    /// <summary>
    /// Leaves the diagonal for good. It can overlook a group of nodes that is weakly tied to the rest.
    /// </summary>
    public void StartEliminating()
    {
        if (placeOf is not null)
            return;
        double size = given.NodeCount + (double)given.EdgeCount, mostWork = AlwaysExactWork + (MostExactWork * size);
        placeOf = MinimumDegree.Places(given, mostWork, heartbeat);
        graph = given.Renumbered(placeOf);
        factor = ExactFactor.Within(graph, mostWork, AlwaysExactWork + (MostExactEntries * size), heartbeat)
            ?? (IFactor)new SampledFactor(graph, heartbeat);
        isUpdated = false;
    }

    /// <summary>Improves the potentials until the energy of their error is about the tolerance.</summary>
    public void Solve(double[] demands, double[] potentials, double tolerance)
    {
        if (placeOf is null)
        {
            Update(givenWeights);
            demands.CopyTo(residual, 0);
            if (TryDescend(givenWeights, potentials, tolerance / DiagonalCaution, mostDiagonalSteps))
                return;
            StartEliminating();
        }

        for (int edge = 0; !isUpdated && edge < orderedWeights.Length; edge++)
            orderedWeights[graph.EdgeOf[edge]] = givenWeights[edge];
        Update(orderedWeights);
        for (int node = 0; node < demands.Length; node++)
            (residual[placeOf![node]], solution[placeOf[node]]) = (demands[node], potentials[node]);
        if (factor is ExactFactor)
            factor.Solve(residual);
        else
            TryDescend(orderedWeights, solution, tolerance, MostSampledSteps);
        var found = factor is ExactFactor ? residual : solution;
        for (int node = 0; node < demands.Length; node++)
            potentials[node] = found[placeOf![node]];
    }

    private static double Dot(double[] left, double[] right)
    {
        var sums = Vector<double>.Zero;
        int i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
            sums += new Vector<double>(left, i) * new Vector<double>(right, i);
        double sum = Vector.Sum(sums);
        for (; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>result = start + scale × step.</summary>
    private static void Advance(double[] result, double[] start, double scale, double[] step)
    {
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(start, i) + (scale * new Vector<double>(step, i))).CopyTo(result, i);
        for (; i < result.Length; i++)
            result[i] = start[i] + (scale * step[i]);
    }

    private void Update(double[] weights)
    {
        if (!isUpdated)
            factor.Update(weights);
        isUpdated = true;
    }

    /// <summary>Conjugate gradients, on the demands in the residual.</summary>
    private bool TryDescend(double[] weights, double[] potentials, double tolerance, int mostSteps)
    {
        if (potentials.AsSpan().ContainsAnyExcept(0))
        {
            Multiply(weights, potentials, scratch);
            Advance(residual, residual, -1, scratch);
        }

        Array.Clear(direction);
        double before = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            heartbeat();
            residual.CopyTo(scratch, 0);
            factor.Solve(scratch);
            double energy = Dot(residual, scratch);
            if (energy <= tolerance || step == mostSteps)
                return energy <= tolerance;

            Advance(direction, scratch, energy / before, direction);
            double length = energy / Multiply(weights, direction, scratch);
            if (!double.IsFinite(length))
                return false;
            Advance(potentials, potentials, length, direction);
            Advance(residual, residual, -length, scratch);
            before = energy;
        }
    }

    /// <summary>
    /// Each node's outflow under some potentials. Returns their energy, as a sum with no negative term.
    /// </summary>
    private unsafe double Multiply(double[] weights, double[] potentials, double[] outflows)
    {
        Array.Clear(outflows);
        double energy = 0;
        fixed (double* weight = weights, potential = potentials, outflow = outflows)
        fixed (int* first = graph.First, others = graph.Others)
        {
            for (nint node = 0, edge = 0; node < potentials.Length; node++)
            {
                double own = potential[node], total = 0;
                for (nint end = first[node + 1]; edge < end; edge++)
                {
                    double drop = own - potential[others[edge]], flow = weight[edge] * drop;
                    total += flow;
                    energy += flow * drop;
                    outflow[others[edge]] -= flow;
                }

                outflow[node] += total;
            }
        }

        return energy;
    }
}

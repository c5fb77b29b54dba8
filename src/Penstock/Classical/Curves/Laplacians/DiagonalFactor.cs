namespace Penstock.Classical.Curves.Laplacians;

/// <summary>Each node by itself. It costs nothing, and suits a graph whose nodes are all well connected.</summary>
internal sealed class DiagonalFactor(EdgeLists graph) : IFactor
{
    private readonly double[] inverses = new double[graph.NodeCount];

    public void Update(double[] weights)
    {
        Array.Clear(inverses);
        var (first, others) = (graph.First, graph.Others);
        for (int node = 0; node < inverses.Length; node++)
        {
            double total = inverses[node];
            for (int edge = first[node]; edge < first[node + 1]; edge++)
            {
                total += weights[edge];
                inverses[others[edge]] += weights[edge];
            }

            inverses[node] = total > 0 ? 1 / total : 0;
        }
    }

    public void Solve(double[] values)
    {
        for (int node = 0; node < inverses.Length; node++)
            values[node] *= inverses[node];
    }
}

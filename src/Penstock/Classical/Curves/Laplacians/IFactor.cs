namespace Penstock.Classical.Curves.Laplacians;

/// <summary>An inverse of a weighted Laplacian, exact or not. The graph stays, and the weights change.</summary>
internal interface IFactor
{
    /// <summary>Takes a weight for each edge.</summary>
    void Update(double[] weights);

    /// <summary>Turns the nodes' demands into potentials, in place.</summary>
    void Solve(double[] values);
}

using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// What an answer to a transport on a given matrix says. It lacks nothing but the masses and the costs.
/// </summary>
internal sealed record MatrixTransportClaim(AnswerStatus Status, Balance Balance, int RowCount, int ColumnCount)
{
    public StopReason? StopReason { get; init; }

    public double Cost { get; init; }

    public double ErrorBound { get; init; }

    /// <summary>By rows, and within a row by columns.</summary>
    public Shipment[] Plan { get; init; } = [];

    /// <summary>
    /// For the rows and then the columns. Where doubles are too short for the proof, more such layers follow, and a
    /// node's potential is the exact sum of its entries.
    /// </summary>
    public double[] Potentials { get; init; } = [];

    public int[] CompetingRows { get; init; } = [];

    public int[] CompetingColumns { get; init; } = [];
}

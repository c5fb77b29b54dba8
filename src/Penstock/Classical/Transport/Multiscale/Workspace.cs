using Penstock.Classical.Transport.Simplex;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// The memory that the levels of a solve use in turn, sized for the finest. A small solve would otherwise spend much of
/// its time on faulting in new pages.
/// </summary>
internal sealed class Workspace(PointSet sources, PointSet sinks)
{
    private const int UsualPairsPerPoint = 3;

    public PairList<long> Pairs { get; } = new(UsualPairsPerPoint * (sources.Count + sinks.Count));

    public DistanceTransform.Room Cells { get; } =
        new(Math.Max(sources.Lattice?.CellCount ?? 0, sinks.Lattice?.CellCount ?? 0));
}

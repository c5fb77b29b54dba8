using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>
/// Where the points of a transport fall in a square panel, with one scale for both sides. Grids stand as their
/// matrices do. Clouds have y upwards. Past two dimensions, the two widest axes are shown.
/// </summary>
internal sealed class TransportView
{
    public const double Side = 360;

    private const double CloudMargin = 12;

    private readonly Axis across;
    private readonly Axis? down;
    private readonly bool isUpwards;

    public TransportView(TransportProblem problem)
    {
        bool hasGrid = problem.From.Shape is not null || problem.To.Shape is not null;
        Axis[] axes = [.. Enumerable.Range(0, problem.From.Dimensions)
            .Select(axis => Axis.Of(problem, axis))
            .OrderByDescending(axis => axis.Width)
            .Take(2)
            .Where((axis, rank) => rank == 0 || axis.Width > 0)
            .OrderBy(axis => hasGrid ? -axis.Index : axis.Index)];
        across = axes[0];
        down = axes.Length > 1 ? axes[1] : null;
        isUpwards = !hasGrid;

        double widest = axes.Max(axis => axis.Width);
        Scale = hasGrid ? Side / (widest + 1) : (Side - (2 * CloudMargin)) / (widest > 1e-300 ? widest : 1);
        Remark = problem.From.Dimensions > 2 && down is not null
            ? $"Of {problem.From.Dimensions} axes, axis {across.Index + 1} runs across, "
                + $"and axis {down.Index + 1} {(isUpwards ? "up" : "down")}."
            : "";
    }

    /// <summary>The length in the panel of a distance of 1.</summary>
    public double Scale { get; }

    /// <summary>Whether all points lie on one line, which then runs across the middle.</summary>
    public bool IsLine => down is null;

    public string Remark { get; }

    public (double X, double Y) PlaceOf(Distribution side, int point)
    {
        double Offset(Axis axis) => Scale * (side.PlaceOf(point)[axis.Index] - axis.Low - (axis.Width / 2));
        double drop = down is null ? 0 : Offset(down);
        return ((Side / 2) + Offset(across), (Side / 2) + (isUpwards ? -drop : drop));
    }

    private sealed record Axis(int Index, double Low, double Width)
    {
        public static Axis Of(TransportProblem problem, int index)
        {
            var places = new[] { problem.From, problem.To }.SelectMany(
                side => Enumerable.Range(0, side.Count).Select(point => side.PlaceOf(point)[index]));
            double low = places.Min();
            return new Axis(index, low, places.Max() - low);
        }
    }
}

using Penstock.Formats.Distributions;
using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>
/// Where the points of a transport fall in a square panel, with one scale for both sides. Grids stand as their
/// matrices do. Clouds have y upwards, and places on the Earth make a map with north up. Past two dimensions, the two
/// widest axes are shown.
/// </summary>
internal sealed class TransportView
{
    public const double Side = 360;

    private const double CloudMargin = 12;

    // Near a pole, a degree of longitude is still drawn this long beside one of latitude.
    private const double LeastStretch = 0.1;

    private readonly Axis across;
    private readonly Axis? down;
    private readonly bool isUpwards;

    public TransportView(TransportProblem problem, GlobeAxes? globe)
    {
        bool hasGrid = problem.From.Shape is not null || problem.To.Shape is not null;
        Axis[] axes = globe is not null ? MapAxes(problem, globe) : [.. Enumerable.Range(0, problem.From.Dimensions)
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
        Remark = globe is not null ? "Placed by longitude and latitude, with north up."
            : problem.From.Dimensions > 2 && down is not null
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
        double Offset(Axis axis) => Scale * (axis.PlaceOf(side, point) - axis.Low - (axis.Width / 2));
        double drop = down is null ? 0 : Offset(down);
        return ((Side / 2) + Offset(across), (Side / 2) + (isUpwards ? -drop : drop));
    }

    /// <summary>The map is cut at the date line, unless it is narrower when cut at Greenwich.</summary>
    private static Axis[] MapAxes(TransportProblem problem, GlobeAxes globe)
    {
        var north = Axis.Of(problem, globe.Latitude);
        double stretch = Math.Max(LeastStretch, double.CosPi((north.Low + (north.Width / 2)) / 180));
        Axis Round(double middle) =>
            Axis.Of(problem, globe.Longitude, longitude => stretch * Math.IEEERemainder(longitude - middle, 360));
        Axis atlantic = Round(0), pacific = Round(180);
        return [pacific.Width < 0.9 * atlantic.Width ? pacific : atlantic, north];
    }

    private sealed record Axis(int Index, Func<double, double> Projection, double Low, double Width)
    {
        public static Axis Of(TransportProblem problem, int index, Func<double, double>? projection = null)
        {
            var axis = new Axis(index, projection ?? (place => place), 0, 0);
            var places = new[] { problem.From, problem.To }.SelectMany(
                side => Enumerable.Range(0, side.Count).Select(point => axis.PlaceOf(side, point)));
            double low = places.Min();
            return axis with { Low = low, Width = places.Max() - low };
        }

        public double PlaceOf(Distribution side, int point) => Projection(side.PlaceOf(point)[Index]);
    }
}

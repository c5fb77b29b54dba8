namespace Penstock.Classical.Turns;

/// <summary>Counts an engine's work in a unit that all engines share. It never reads the clock.</summary>
internal sealed class WorkMeter(int nodes, int arcs)
{
    // A turn is about as long as a few passes over the network.
    private readonly double turnLength = 20_000 + (8.0 * ((double)arcs + nodes));
    private double turnEnd;

    public double Total { get; private set; }

    public bool IsTurnOver => Total >= turnEnd;

    /// <summary>A node costs an engine about as much as a dozen arcs.</summary>
    public static double SizeOf(int nodes, int arcs) => (12.0 * nodes) + arcs;

    public void StartTurn() => turnEnd = Total + turnLength;

    public void Count(double step, long times) => Total += step * times;
}

/// <summary>
/// The work of each kind of step, fitted to the engines' times on fifty networks. One unit is one or two nanoseconds.
/// </summary>
internal static class Step
{
    public const double Admitted = 25;
    public const double Warmed = 50;
    public const double Listed = 2;
    public const double Priced = 1;
    public const double Pivot = 35;
    public const double CycleStep = 3;
    public const double Shifted = 0.16;
    public const double Jump = 3;
    public const double Renumbered = 11;
    public const double DynamicPivot = 1200;
    public const double TourPriced = 3;

    public const double Built = 22;
    public const double Swept = 4;
    public const double Scanned = 2.5;
    public const double Found = 30;
    public const double Lane = 0.6;
    public const double Visit = 15;
    public const double Push = 35;
    public const double Settled = 50;
    public const double Drawn = 1;
}

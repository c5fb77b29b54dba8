using System.Globalization;

namespace Penstock.Benchmarks;

/// <summary>The time of one assignment, and its optimum.</summary>
internal sealed record Timing(double Seconds, double Optimum)
{
    public override string ToString() =>
        Seconds < 1e-5 ? $"{Seconds * 1000:0.0000}" : Figures.Milliseconds(Seconds);
}

/// <summary>SciPy and lap, each run in a process of its own.</summary>
internal static class AssignmentPeers
{
    public static string[] Command => [Workbench.Python, Path.Join(AppContext.BaseDirectory, "assignment_peers.py")];

    /// <summary>Null if the process ran past the cap.</summary>
    /// <exception cref="InvalidOperationException">The peer is missing, or its optimum is not ours.</exception>
    public static Timing? Time(Timing ours, double cap, params string[] arguments)
    {
        var (exitCode, output) = Workbench.Execute(["timeout", $"{cap:0.00}", .. Command, .. arguments], mayFail: true);
        if (exitCode == 124)
            return null;
        if (exitCode != 0)
            throw new InvalidOperationException("This suite needs SciPy and lap. Set PENSTOCK_PYTHON to their Python.");

        double[] figures = [.. output.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        RequireSame(ours.Optimum, figures[1]);
        return new Timing(figures[0], figures[1]);
    }

    public static void RequireSame(double ours, double theirs)
    {
        if (!(Math.Abs(ours - theirs) <= 1e-11 * Math.Abs(theirs)))
            throw new InvalidOperationException($"The optima differ: {ours}, and the peer's {theirs}.");
    }
}

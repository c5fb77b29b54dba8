using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// Scratch structures that the stages of one hierarchy share, its count of work, and its way to hear of a stop.
/// </summary>
internal sealed class Scratch(Action? heartbeat = null)
{
    private const int VisitsPerBeat = 4096;

    private long nextBeat;

    public LowStretchTree Trees { get; } = new(heartbeat);

    public NearestSearch Nearest { get; } = new();

    public MagnitudeOrder ByLength { get; } = new();

    /// <summary>The edges whose spanner cycles a batch of changes has touched.</summary>
    public ChangeSet Affected { get; } = new();

    /// <summary>Those whose paths it may have broken.</summary>
    public ChangeSet Suspects { get; } = new();

    /// <summary>
    /// Vertices, edges and steps of paths visited so far, by every stage. It does not depend on a clock.
    /// </summary>
    public long Work { get; private set; }

    /// <summary>Counts visits, and now and then listens for a stop.</summary>
    public void Tick(long visits = 1)
    {
        Work += visits;
        if (Work < nextBeat)
            return;
        nextBeat = Work + VisitsPerBeat;
        heartbeat?.Invoke();
    }
}

using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Penstock.Cli;

/// <summary>
/// What Ctrl+C does. During a solve it asks the engine to stop, so that the bounds reached are reported. At any other
/// time, or a second time, it removes the unfinished output files and exits.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private readonly List<PosixSignalRegistration> registrations = [];
    private volatile bool isSolving;

    /// <summary>Temporary files. Those that were renamed or removed stay listed, which does no harm.</summary>
    public ConcurrentBag<string> UnfinishedFiles { get; } = [];

    public static Interrupts FromSignals()
    {
        var interrupts = new Interrupts();
        foreach (var signal in (PosixSignal[])[PosixSignal.SIGINT, PosixSignal.SIGTERM])
            interrupts.registrations.Add(PosixSignalRegistration.Create(signal, interrupts.OnSignal));
        return interrupts;
    }

    public T WhileSolving<T>(Func<CancellationToken, T> solve)
    {
        isSolving = true;
        try
        {
            return solve(cancellation.Token);
        }
        finally
        {
            isSolving = false;
        }
    }

    public void Cancel() => cancellation.Cancel();

    public void Dispose()
    {
        registrations.ForEach(registration => registration.Dispose());
        cancellation.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        if (isSolving && !cancellation.IsCancellationRequested)
        {
            Cancel();
            return;
        }

        foreach (string path in UnfinishedFiles)
            File.Delete(path);
        Environment.Exit(ExitCode.Stopped);
    }
}

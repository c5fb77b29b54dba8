using System.Diagnostics.CodeAnalysis;
using Penstock.Model;

namespace Penstock.Native.Interop;

/// <summary>Passes progress to the caller's function, and cancels the solve if that says so.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A source with no timer and no wait handle holds nothing.")]
internal sealed unsafe class Watcher : IProgress<SolveProgress>
{
    private CancellationTokenSource stop = new();
    private ProgressHook hook;

    public CancellationToken Token => stop.Token;

    /// <summary>Reports go to this function, or to nobody, until the next call.</summary>
    public Watcher Watch(ProgressHook* given)
    {
        hook = given is null ? default : *given;
        if (stop.IsCancellationRequested)
            stop = new();
        return this;
    }

    public void Report(SolveProgress value)
    {
        if (hook.Report is not null
            && hook.Report(hook.Context, value.Elapsed.TotalSeconds, value.Steps, value.Gap ?? double.NaN) != 0)
        {
            stop.Cancel();
        }
    }
}

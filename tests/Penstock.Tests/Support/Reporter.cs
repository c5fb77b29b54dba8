namespace Penstock.Tests.Support;

/// <summary>Runs the caller's code on the solving thread, in the middle of a solve.</summary>
internal sealed class Reporter(Action? onReport) : IProgress<SolveProgress>
{
    public Action? OnReport { get; set; } = onReport;

    public void Report(SolveProgress value) => OnReport?.Invoke();
}

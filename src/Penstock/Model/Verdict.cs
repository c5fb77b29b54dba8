namespace Penstock.Certificates;

/// <summary>Whether a certificate proves its claim.</summary>
public sealed class Verdict
{
    private Verdict(bool isAccepted, string reason) => (IsAccepted, Reason) = (isAccepted, reason);

    /// <summary>True if the claim is proven.</summary>
    public bool IsAccepted { get; }

    /// <summary>
    /// What was proven, or the first fault found. Nodes and arcs count from 0, as in your code, unless the network was
    /// read from a file. Then they have the file's names, or count from 1.
    /// </summary>
    public string Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{(IsAccepted ? "Accepted" : "Rejected")}: {Reason}.";

    internal static Verdict Accept(string reason) => new(true, reason);

    internal static Verdict Reject(string reason) => new(false, reason);
}

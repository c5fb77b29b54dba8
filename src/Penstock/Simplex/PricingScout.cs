using System.Numerics;

namespace Penstock.Simplex;

/// <summary>
/// A second thread that prices arcs while the first one pivots, and keeps the best of its latest blocks on a board. It
/// reads without locks, so what it posts may be stale or wrong. That is harmless: every index that it can see is in
/// range, and the first thread prices each tip again before using it.
/// </summary>
internal sealed class PricingScout<TCost> : IDisposable
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private const int TipCount = 12;
    private const int TipsPerBlock = 3;

    // The tips lie well inside the array, so that nothing else shares their cache lines.
    private const int Margin = 32;

    private readonly int[] board = new int[Margin + TipCount + Margin];
    private readonly Thread thread;
    private volatile PricedArcs<TCost>? arcs;

    public PricingScout(PricedArcs<TCost> first)
    {
        arcs = first;
        thread = new Thread(Scan) { IsBackground = true, Name = "Penstock pricing" };
        thread.Start();
    }

    /// <summary>Positions in the arc table.</summary>
    public ReadOnlySpan<int> Tips => board.AsSpan(Margin, TipCount);

    /// <summary>Moves on to a table that has grown.</summary>
    public void Follow(PricedArcs<TCost> grown) => arcs = grown;

    public void Dispose()
    {
        arcs = null;
        thread.Join();
    }

    private void Scan()
    {
        for (int from = 0, tip = 0; arcs is { } table;)
        {
            int length = Math.Min(
                ((table.BlockLength / TipsPerBlock) & -PricingKernel.Lanes) + PricingKernel.Lanes, table.Count - from);
            if (table.FindMostNegative(from, length, out _) is >= 0 and int position)
                (board[Margin + tip], tip) = (position, (tip + 1) % TipCount);
            from = from + length == table.Count ? 0 : from + length;
        }
    }
}

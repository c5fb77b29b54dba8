namespace Penstock.Collections;

/// <summary>128-bit integers that may be stored in fewer bits, and can then be read many at a time.</summary>
internal interface INarrowList : IReadOnlyList<Int128>
{
    /// <summary>A good number of values to read at once: they stay in the nearest cache.</summary>
    const int RunLength = 1024;

    /// <summary>Whether all are stored in at most 64 bits.</summary>
    bool IsNarrow { get; }

    /// <summary>A narrow list's values from an index on, as many as fit the room, which may go unused.</summary>
    ReadOnlySpan<long> Run(int start, Span<long> room);
}

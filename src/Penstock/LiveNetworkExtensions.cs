using Penstock.Model;

namespace Penstock;

/// <summary>
/// Lets C# 12, which has no <c>params</c> spans, write <c>live.Apply(a, b)</c>. As overloads, these would make calls
/// such as <c>live.Apply(new())</c> ambiguous.
/// </summary>
public static class LiveNetworkExtensions
{
    /// <inheritdoc cref="LiveNetwork.Apply(ReadOnlySpan{Change})"/>
    public static LiveStatus Apply(this LiveNetwork live, params Change[] changes) => live.Apply(changes.AsSpan());

    /// <inheritdoc cref="LiveDecimalNetwork.Apply(ReadOnlySpan{Change})"/>
    public static LiveStatus Apply(this LiveDecimalNetwork live, params Change[] changes) =>
        live.Apply(changes.AsSpan());
}

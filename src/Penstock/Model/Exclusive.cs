using System.Diagnostics.CodeAnalysis;

namespace Penstock.Model;

/// <summary>
/// Finds out when an object that holds state is used by two threads at once, or from its own progress report. It is a
/// field of that object, which must not be read-only, and a method starts with
/// <c>using var use = exclusive.Enter();</c>
/// </summary>
internal struct Exclusive
{
    private int isInUse;

    /// <exception cref="InvalidOperationException">Another call is under way.</exception>
    [UnscopedRef]
    public Use Enter() => Interlocked.Exchange(ref isInUse, 1) == 0 ? new Use(ref isInUse) : throw InUse();

    private static InvalidOperationException InUse() => new(
        "This object is in use by another thread, or by the solve that is reporting its progress. "
        + "Give each thread an object of its own, or hold a lock.");

    public readonly ref struct Use
    {
        private readonly ref int isInUse;

        public Use(ref int isInUse) => this.isInUse = ref isInUse;

        public void Dispose() => Volatile.Write(ref isInUse, 0);
    }
}

using System.Runtime.CompilerServices;

namespace Penstock.Model;

/// <summary>
/// A network of integers, with what they stand for: their units, the names of the nodes, and what was done to make the
/// supplies balance. Engines and reductions see only the network.
/// </summary>
internal sealed class ScaledNetwork(FlowNetwork network, Notation notation)
{
    // A caller who is handed a bare network may bring it back to any entry point, and expects its names and units.
    private static readonly ConditionalWeakTable<FlowNetwork, ScaledNetwork> Lent = [];

    public FlowNetwork Network => network;

    public Notation Notation { get; set; } = notation;

    /// <summary>The share of their total by which the supplies of a connected part may miss balance.</summary>
    public ExactNumber Tolerance { get; set; }

    /// <summary>For each supply that looks rounded, the most by which it can be off.</summary>
    public IReadOnlyList<(int Node, ExactNumber Amount)> RoundingErrors { get; set; } = [];

    /// <summary>If 128 bits could not hold all the digits: the numbers as they were given, and the note.</summary>
    public (IReadOnlyList<(Quantity, int, ExactNumber)> TrueValues, string Note)? Rounding { get; set; }

    /// <summary>The mend that the supplies and the notation include now.</summary>
    public SupplyMend? AppliedMend { get; private set; }

    private SupplyMend? Mend { get; set; }

    /// <summary>For a network that a caller passes.</summary>
    public static ScaledNetwork Of(FlowNetwork network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return Lent.TryGetValue(network, out var lent) ? lent.Settle() : new(network, Notation.ForCallers);
    }

    public ScaledNetwork Copy() => new(network.Copy(), Notation)
    {
        Tolerance = Tolerance,
        RoundingErrors = RoundingErrors,
        Mend = Mend,
        AppliedMend = AppliedMend,
    };

    /// <summary>Hands the network to a caller.</summary>
    public FlowNetwork Lend()
    {
        Lent.AddOrUpdate(network, this);
        return network;
    }

    public void ChangeBalance(Balance balance)
    {
        network.Balance = balance;
        Settle();
    }

    /// <summary>Takes back any earlier mend, and applies this one if the balance calls for it.</summary>
    public void ReplaceMend(SupplyMend? mend)
    {
        Mend = mend;
        Settle();
    }

    /// <summary>Applies the mend or takes it back, if the network's balance has changed.</summary>
    public ScaledNetwork Settle()
    {
        lock (this)
        {
            var wanted = network.Balance == Balance.Exact || network.Balance == Mend?.AlsoUnder ? Mend : null;
            if (ReferenceEquals(wanted, AppliedMend))
                return this;
            Include(AppliedMend, sign: -1);
            Include(wanted, sign: 1);
            AppliedMend = wanted;
            return this;
        }
    }

    private void Include(SupplyMend? mend, int sign)
    {
        if (mend is null)
            return;

        foreach (var (node, change) in mend.Changes)
        {
            var scaled = (Int128)change.Floor(Notation.AmountPlaces);
            network.SetExactSupply(node, network.ExactSupply(node) + (sign * scaled));
        }

        var bound = (Notation.ErrorBound ?? 0) + (mend.ErrorBound * sign);
        Notation = Notation with
        {
            ErrorBound = bound == 0 ? null : bound,
            Notes = sign > 0 ? [mend.Note, .. Notation.Notes] : [.. Notation.Notes.Where(note => note != mend.Note)],
        };
    }
}

/// <summary>The small changes that make supplies balance.</summary>
/// <param name="Changes">What is added to some supplies, in the user's units.</param>
/// <param name="ErrorBound">The most by which that can move the optimum.</param>
/// <param name="Note">What was done, for the user to know.</param>
internal sealed record SupplyMend(
    IReadOnlyList<(int Node, ExactNumber Change)> Changes, ExactNumber ErrorBound, string Note)
{
    /// <summary>A balance beside the exact one that rounding alone would leave with no flow.</summary>
    public Balance? AlsoUnder { get; init; }
}

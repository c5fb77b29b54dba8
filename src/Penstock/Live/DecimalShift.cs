using Penstock.Model;

namespace Penstock.Live;

/// <summary>Takes integers to more decimal places or, if the count is negative, cuts places off.</summary>
internal readonly struct DecimalShift
{
    private readonly bool isCoarser;
    private readonly Int128 factor;
    private readonly Int128 mostThatFits;

    public DecimalShift(int places)
    {
        isCoarser = places < 0;
        factor = Int128.CreateSaturating(ExactNumber.PowerOfTen(Math.Abs(places)));
        mostThatFits = Int128.MaxValue / factor;
    }

    /// <summary>It saturates, which only a stale flow or potential can need.</summary>
    public Int128 Apply(Int128 value) => isCoarser ? value / factor
        : Int128.Abs(value) <= mostThatFits ? value * factor
        : Int128.Sign(value) * Int128.MaxValue;

    public bool LosesDigitsOf(Int128 value) => isCoarser && value % factor != 0;
}

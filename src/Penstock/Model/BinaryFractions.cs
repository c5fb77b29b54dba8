using System.Numerics;

namespace Penstock.Model;

/// <summary>Doubles at their exact values, and not as the short decimals that print them.</summary>
internal static class BinaryFractions
{
    private const int FractionBits = 52;
    private const int LeastExponent = -1074;

    /// <summary>A finite double is the odd number times 2 to the exponent. For 0 the number is 0.</summary>
    public static (long Odd, int Exponent) Split(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(Math.Abs(value)), biased = bits >> FractionBits;
        long whole = biased == 0 ? bits : (bits & ((1L << FractionBits) - 1)) | (1L << FractionBits);
        int zeros = BitOperations.TrailingZeroCount(whole);
        return (value < 0 ? -(whole >> zeros) : whole >> zeros, LeastExponent + (int)Math.Max(biased - 1, 0) + zeros);
    }

    public static ExactNumber Exact(double value)
    {
        var (odd, exponent) = Split(value);
        return Exact(odd, exponent);
    }

    /// <summary>A whole number times 2 to an exponent.</summary>
    public static ExactNumber Exact(BigInteger whole, int exponent)
    {
        if (whole.IsZero || exponent >= 0)
            return new ExactNumber(whole << Math.Max(exponent, 0), places: 0);
        int zeros = Math.Min((int)BigInteger.TrailingZeroCount(whole), -exponent), places = -exponent - zeros;
        return new ExactNumber((whole >> zeros) * BigInteger.Pow(5, places), places);
    }

    /// <summary>A double that is no less than a number, and near it. It is the number itself if that is one.</summary>
    public static double Above(ExactNumber number, out bool isExact)
    {
        // The quotient gets at least as many bits as a double holds, and then loses the surplus.
        var divisor = ExactNumber.PowerOfTen(number.Places);
        int shift = (int)Math.Max(0, FractionBits + 3 + divisor.GetBitLength() - number.Digits.GetBitLength());
        var (quotient, remainder) = BigInteger.DivRem(number.Digits << shift, divisor);
        quotient += remainder.Sign > 0 ? 1 : 0;
        int surplus = (int)Math.Max(BigInteger.Abs(quotient).GetBitLength() - FractionBits - 1, shift + LeastExponent);
        surplus = Math.Max(surplus, 0);
        var kept = -(-quotient >> surplus);
        double above = Math.ScaleB((double)kept, surplus - shift);
        isExact = remainder.IsZero && kept << surplus == quotient && double.IsFinite(above);
        return Math.Max(above, double.MinValue);
    }
}

using System.Numerics;

namespace Penstock.Collections;

/// <summary>A sum of products that is exact at any size, and allocates only past 126 bits.</summary>
internal struct ExactSum
{
    private Int128 recent;
    private BigInteger spilled;

    public readonly BigInteger Value => spilled + recent;

    public void AddProduct(Int128 left, Int128 right)
    {
        if (left != (long)left || right != (long)right)
        {
            spilled += (BigInteger)left * right;
            return;
        }

        // Invariant: -2^126 <= recent < 2^126. A product is at most 2^126 in size, so this cannot wrap.
        recent += Math.BigMul((long)left, (long)right);
        if ((long)(recent >> 126) is not (0 or -1))
        {
            spilled += recent;
            recent = 0;
        }
    }
}

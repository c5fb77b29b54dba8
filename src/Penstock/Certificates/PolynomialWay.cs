using System.Numerics;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// What <see cref="SmoothWay"/> works out, for whole flows and a whole power. Here nothing is rounded.
/// </summary>
/// <param name="Coefficient">Positive, in the units of the reduced cost.</param>
/// <param name="Power">At least 2.</param>
/// <param name="Way">The bounds.</param>
/// <param name="Flow">What it carries.</param>
internal readonly record struct PolynomialWay(BigInteger Coefficient, int Power, Way Way, Int128 Flow)
{
    public BigInteger ValueAt(BigInteger flow) => Coefficient * BigInteger.Pow(BigInteger.Abs(flow), Power);

    /// <summary>h(x) less the least h of any whole flow within the bounds.</summary>
    public BigInteger Gap(BigInteger reduced) =>
        Drop(reduced, 1, (BigInteger?)Way.Capacity - Flow) + Drop(reduced, -1, (BigInteger)Flow - Way.Lower);

    private BigInteger Drop(BigInteger reduced, int direction, BigInteger? room)
    {
        if (!Falls(reduced, direction, room, 0))
            return 0;
        BigInteger near = 0, far = 1;
        while (Falls(reduced, direction, room, far))
            (near, far) = (far, 2 * far);
        while (far - near > 1)
        {
            var middle = (near + far) / 2;
            (near, far) = Falls(reduced, direction, room, middle) ? (middle, far) : (near, middle);
        }

        return ValueAt(Flow) - ValueAt(Flow + (direction * far)) - (direction * far * reduced);
    }

    /// <summary>Whether there is room for one more unit at a distance from the flow, and h falls with it.</summary>
    private bool Falls(BigInteger reduced, int direction, BigInteger? room, BigInteger distance)
    {
        var flow = Flow + (direction * distance);
        return !(distance >= room) && ValueAt(flow + direction) + (direction * reduced) < ValueAt(flow);
    }
}

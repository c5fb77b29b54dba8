using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>Costs that were rounded for speed, and whose other digits are still at hand.</summary>
internal interface IRoundedCosts
{
    /// <summary>Whether the rounding may have moved an objective by more than a billionth of it.</summary>
    bool AreTooCoarseFor(ExactNumber objective);

    /// <summary>A copy of their network, with as many digits as 128 bits hold.</summary>
    ScaledNetwork WithAllDigits(ScaledNetwork rounded);
}

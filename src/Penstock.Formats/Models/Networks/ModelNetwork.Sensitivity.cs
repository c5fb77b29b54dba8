using Penstock.Formats.Models.Linear;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Ranging;

namespace Penstock.Formats.Models.Networks;

// Shadow prices and cost ranges, in the model's own units.
internal sealed partial class ModelNetwork
{
    /// <summary>A few seconds: two searches of the whole network for each vertex that has rows below it.</summary>
    private const long MostArcsSearched = 100_000_000;

    public string? SensitivityFault =>
        variableOfBackArc.Count > 0
            ? $"{Mention(variableOfBackArc.Values.First())} is unlimited both ways; give it a bound"
        : presolve.Definitions is [var defined, ..] ? $"{Mention(defined.Variable)} only stands for a sum of others"
        : presolve.HasDroppedRedundant ? "it is a network only once fixed variables and idle constraints are left out"
        : (long)shape.Above.Distinct().Count() * Network.ArcCount > MostArcsSearched
            ? "too many of its limits are nested"
        : null;

    /// <summary>
    /// Raising a row's limits by its divisor moves a unit of supply down its edge. The cheapest way to take that unit
    /// back up is the price.
    /// </summary>
    public ModelSensitivity Restate(Sensitivity found)
    {
        var prices = new ExactNumber?[presolve.Rows.Length];
        int[] rows = [.. Enumerable.Range(0, prices.Length).Where(row => !presolve.Rows[row].IsFree)];
        var groups = rows.GroupBy(row => (Above: nodeOfVertex[shape.Above[row]], Rises: shape.Divisors[row] > 0));
        foreach (var siblings in groups)
        {
            var paths = siblings.Key.Above < 0
                ? null
                : found.PricesOfPaths(siblings.Key.Above, isTarget: siblings.Key.Rises);
            foreach (int row in siblings)
            {
                if (paths?[nodeOfVertex[row + 1]] is { } price)
                    prices[row] = Quotient(price, Math.Abs(shape.Divisors[row]));
            }
        }

        (ExactNumber?, ExactNumber?, bool) RangeOf(int variable)
        {
            var (arc, isReversed) = (found.OfArc(variable), reversed.Contains(variable));
            var scale = (isReversed ? -shape.Scales[variable] : shape.Scales[variable]).Exact();
            var (lowest, highest) = isReversed ? (arc.HighestCost, arc.LowestCost) : (arc.LowestCost, arc.HighestCost);
            return (lowest * scale, highest * scale, arc.IsExact);
        }

        return new ModelSensitivity([.. rows.Select(row => (model.RowNames[row], prices[row]))], RangeOf);
    }
}

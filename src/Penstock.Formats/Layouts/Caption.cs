using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>A word beside a matrix that marks a line as amounts or totals, and not as one more row or column.</summary>
/// <param name="Side">Supply or Demand, or null for a total or a result.</param>
/// <param name="Rank">How surely it marks the problem's amounts. 0 if it marks a result of an answer.</param>
internal readonly record struct Caption(ColumnRole? Side, int Rank)
{
    public const int TotalRank = 1;
    public const int LooseRank = 2;

    public bool IsCapacity { get; private init; }

    /// <summary>Null for an ordinary label.</summary>
    public static Caption? Of(string text, Reading reading)
    {
        foreach (var side in Synonyms.Sides)
        {
            string? wanted = reading.Options.Columns.GetValueOrDefault(side);
            if (Reading.NoColumn.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                return null;
            if (text.Length > 0 && text.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                return new Caption(side, LooseRank + (int)Fit.Own);
        }

        if (text is [] or [.., >= '0' and <= '9'])
            return null;
        var heading = new Heading(text.TrimStart('#', '%', '/').Trim());
        bool isInitials = heading.Key.Length <= 2 && (heading.Key == "b" || text.Any(char.IsUpper));
        bool namesBothSides = heading.Words.Contains("supply") && heading.Words.Contains("demand");
        if (heading.IsNumbered || isInitials || namesBothSides)
            return null;
        foreach (var side in Synonyms.Sides)
        {
            var fit = heading.FitFor(side);
            if (fit != Fit.None && heading.Key != "balance")
                return new Caption(side, LooseRank + (int)fit - (int)Fit.Loose);
        }

        bool isOutcome = heading.Has(Synonyms.Outcomes);
        bool isTotal = heading.Has(Synonyms.Totals);
        bool isTotalDemand = isTotal && heading.Has(["demand", "demands", "requirement", "requirements"]);
        bool isTotalSupply = isTotal && heading.Has(["supply", "available", "production"]);
        bool isCapacity = heading.Has(["capacity", "capacities"]) || heading.Names(ColumnRole.NodeCapacity);
        if (!isOutcome && isTotalDemand)
            return new Caption(ColumnRole.Demand, LooseRank);
        if (!isOutcome && (isCapacity || isTotalSupply))
            return new Caption(ColumnRole.Supply, LooseRank) { IsCapacity = isCapacity };
        if (isTotal || heading.Key is "amount" or "quantity")
            return new Caption(null, isOutcome ? 0 : TotalRank);
        return isOutcome && !heading.Names(ColumnRole.Cost) ? new Caption(null, 0) : null;
    }

    /// <summary>Whether a text is a comparison, as spreadsheets put between a sum and its limit.</summary>
    public static bool IsComparison(string text) => text.Length is 1 or 2 && text.All("<>=≤≥".Contains);
}

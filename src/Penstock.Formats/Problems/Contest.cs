using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>What speaks for a reading, from the least to the most.</summary>
internal enum Grounds
{
    /// <summary>Only that it cannot be ruled out.</summary>
    Possible,

    /// <summary>The cells have its shape.</summary>
    Shape,

    /// <summary>Totals agree, as they may by chance.</summary>
    Sums,

    /// <summary>The rows and columns have labels that say so.</summary>
    Labels,

    /// <summary>A title or a caption says so, or two signs agree.</summary>
    Marks,
}

/// <summary>A reading that a recogniser offers.</summary>
/// <param name="Value">What it found.</param>
/// <param name="Evidence">What speaks for it.</param>
/// <param name="Hint">How the user asks for it.</param>
internal sealed record Offer<T>(T Value, Grounds Evidence, Hint Hint);

/// <summary>The one place where readings are compared.</summary>
internal static class Contest
{
    /// <summary>The reading with the best evidence.</summary>
    /// <param name="reading">Takes the warning.</param>
    /// <param name="offers">At least one reading.</param>
    /// <param name="question">What is in doubt.</param>
    /// <param name="areRivals">
    /// Whether they read the same cells. Each loser that reads the file is then shown in a warning. Cells that are
    /// merely not used get a warning elsewhere.
    /// </param>
    /// <param name="ofAll">A hint that takes all the readings together.</param>
    /// <exception cref="InputException">Several have the best evidence. It has a command for each.</exception>
    public static T Decide<T>(
        this Reading reading, IEnumerable<Offer<T>> offers, string question, bool areRivals, Hint? ofAll = null)
    {
        Offer<T>[] ranked = [.. offers.OrderByDescending(offer => offer.Evidence)];
        Hint[] best = [.. ranked.Where(offer => offer.Evidence == ranked[0].Evidence).Select(offer => offer.Hint)];
        if (best.Length > 1)
            throw reading.Refusal(question, ofAll is null ? best : [ofAll, .. best]);

        foreach (var loser in ranked.Skip(1).Where(_ => areRivals))
        {
            reading.Rivals.Add(loser.Hint with { IsAside = true });
            if (reading.Aside(loser.Hint) is { Length: > 0 } command)
                reading.Warn($"{question}{command}");
        }

        return ranked[0].Value;
    }

    /// <summary>Of several sheets or ranges that each hold a network, the one with the best evidence.</summary>
    /// <exception cref="InputException">Several have the best. They may be the stages of one network.</exception>
    public static T Choose<T>(
        this Reading reading, List<(T Value, Grounds Evidence, string Sheet)> places, string question)
    {
        Hint Alone(string sheet) => new($"For '{Notation.Printable(sheet)}' alone", reading.WithSheets(sheet));
        var best = places.Max(place => place.Evidence);
        return reading.Decide(
            places.Select(place => new Offer<T>(place.Value, place.Evidence, Alone(place.Sheet))),
            $"{question}. Name what to read with --sheet",
            areRivals: false,
            reading.AsStages(places.Where(place => place.Evidence == best).Select(place => place.Sheet)));
    }
}

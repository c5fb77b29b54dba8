using Penstock.Formats.Roles;

namespace Penstock.Formats.Distributions;

/// <summary>Which coordinates are the latitude and the longitude.</summary>
internal sealed record GlobeAxes(int Latitude, int Longitude)
{
    private static readonly string[] Latitudes = ["lat", "latitude"];
    private static readonly string[] Longitudes = ["lon", "lng", "long", "longitude"];

    /// <summary>Null unless the headings name just one of each.</summary>
    public static GlobeAxes? Of(string[]? headings)
    {
        int[] Named(string[] words) =>
            [.. Enumerable.Range(0, headings?.Length ?? 0).Where(axis => new Heading(headings![axis]).Has(words))];
        return Named(Latitudes) is [var latitude] && Named(Longitudes) is [var longitude] && latitude != longitude
            ? new GlobeAxes(latitude, longitude)
            : null;
    }
}

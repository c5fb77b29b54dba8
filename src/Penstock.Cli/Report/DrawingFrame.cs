using Penstock.Formats.Writing;

namespace Penstock.Cli.Report;

/// <summary>What stands around both kinds of drawing: a filter and zoom buttons above, and the legend below.</summary>
internal static class DrawingFrame
{
    private static readonly (string Mark, string Meaning)[] ArcMarks =
    [
        ("flowing", "flow, by width and number"), ("saturated", "full arc"), (AnswerFacts.Cut, "crosses the cut"),
        (AnswerFacts.Unlimited, "has no limit"), ("idle", "other arc"), (Captions.Arrowless, "no arrow: two-way"),
        (Captions.Limited, "≤ gives its capacity"),
    ];

    private static readonly (string Mark, string Meaning)[] NodeMarks =
    [
        ("supply", "supply or source"), ("demand", "demand or sink"), (Captions.Passing, "passes flow on"),
        ("saturated", "full node"), ("unmet", "demand unmet"), (AnswerFacts.Cut, "in the cut"),
        (Captions.Unplaced, "no position in the file"),
    ];

    public static void WriteStart(TextWriter page, string remark) => page.WriteLine($"""
        <section id="drawing"><h2>Network</h2>
        <p>{remark}</p>
        <p class="tools"><input type="search" placeholder="Filter arcs" aria-label="Filter: Network"> <output></output>
        <span><button data-zoom="1.6" aria-label="Zoom in">+</button><button data-zoom="0.625"
        aria-label="Zoom out">−</button><button data-zoom="0">Fit</button></span></p>
        """);

    /// <summary>The legend has a key for each class that an arc or a node has.</summary>
    public static void WriteEnd(TextWriter page, IEnumerable<string> arcClasses, IEnumerable<string> nodeClasses)
    {
        static string Keys(string shape, (string Mark, string Meaning)[] marks, IEnumerable<string> classes)
        {
            var used = classes.SelectMany(names => names.Split(' ')).ToHashSet();
            return string.Join(' ', marks.Where(key => used.Contains(key.Mark))
                .Select(key => $"<span class=\"{shape} {key.Mark}\">{key.Meaning}</span>"));
        }

        page.WriteLine(
            $"</svg></div>\n<p class=\"legend\">{Keys("dot", NodeMarks, nodeClasses)} "
            + $"{Keys("line", ArcMarks, arcClasses)}</p></section>");
    }
}

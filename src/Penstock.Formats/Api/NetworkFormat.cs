namespace Penstock.Formats;

/// <summary>A format in which a <see cref="NetworkFile"/> can be saved.</summary>
public enum NetworkFormat
{
    /// <summary>DIMACS, as <c>p min</c>, <c>p max</c> or <c>p asn</c>, whichever the problem is.</summary>
    Dimacs,

    /// <summary>Two CSV tables, one of arcs and one of nodes.</summary>
    Csv,

    /// <summary>An Excel workbook, with a sheet of arcs and a sheet of nodes.</summary>
    Xlsx,

    /// <summary>A JSON object with a list of nodes and a list of arcs.</summary>
    Json,

    /// <summary>GraphML, as NetworkX and other graph tools read it.</summary>
    GraphML,

    /// <summary>A drawing for Graphviz. Penstock cannot read it back.</summary>
    Dot,

    /// <summary>A linear program in CPLEX's LP format, for other solvers.</summary>
    Lp,

    /// <summary>A linear program in free MPS, for other solvers.</summary>
    Mps,
}

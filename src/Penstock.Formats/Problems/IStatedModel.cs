using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>The linear model that a network was found in, for answering in its names.</summary>
internal interface IStatedModel
{
    int VariableCount { get; }

    /// <summary>Whether the variables are cells, which the text beside them describes.</summary>
    bool HasLabels { get; }

    /// <summary>For a model in a workbook: writes a copy of that, with these values in the variable cells.</summary>
    Action<Stream, ExactNumber[]>? FillWorkbook { get; }

    /// <summary>Its workbook read as a table, if it can be. A saved answer may be for that.</summary>
    (Problem Problem, bool HasSameOptimum)? AsTable { get; }

    string NameOf(int variable);

    string? LabelOf(int variable);

    ExactNumber CostOf(int variable);

    /// <summary>The value of each variable, for the flows on all arcs.</summary>
    ExactNumber[] ValuesOf(IReadOnlyList<Int128> flows, Notation notation);

    /// <summary>An answer in a sentence. Null where the usual words will do.</summary>
    string? Explain(Problem problem, FlowAnswer answer);
}

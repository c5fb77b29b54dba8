using Penstock.Model;
using Penstock.Ranging;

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

    /// <summary>Why it has no shadow prices and cost ranges. Null if it has.</summary>
    string? SensitivityFault { get; }

    string NameOf(int variable);

    string? LabelOf(int variable);

    ExactNumber CostOf(int variable);

    /// <summary>The value of each variable, for the flows on all arcs.</summary>
    ExactNumber[] ValuesOf(IReadOnlyList<Int128> flows, Notation notation);

    /// <summary>An answer in a sentence. Null where the usual words will do.</summary>
    string? Explain(Problem problem, FlowAnswer answer);

    ModelSensitivity Restate(Sensitivity found);
}

/// <summary>A model's sensitivity, in its own units.</summary>
/// <param name="Prices">Null where a constraint's right side cannot rise.</param>
/// <param name="RangeOf">The costs of a variable for which the answer stays best. Null is no limit.</param>
internal sealed record ModelSensitivity(
    IReadOnlyList<(string Constraint, ExactNumber? Price)> Prices,
    Func<int, (ExactNumber? Lowest, ExactNumber? Highest, bool IsExact)> RangeOf);

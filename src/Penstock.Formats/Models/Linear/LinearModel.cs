using System.Runtime.InteropServices;

namespace Penstock.Formats.Models.Linear;

/// <summary>
/// A linear program as its file states it, whatever the format: the least or greatest Σ cost·x + constant, with each
/// variable and each row's sum in an interval.
/// </summary>
/// <remarks>Numbers are decimals, so that what a person typed is held exactly and 0.1 + 0.2 − 0.3 cancels.</remarks>
internal sealed class LinearModel
{
    public NameTable VariableNames { get; } = new();

    public NameTable RowNames { get; } = new();

    public List<Variable> Variables { get; } = [];

    public List<Interval> Rows { get; } = [];

    /// <summary>In any order. Those at the same place add up.</summary>
    public List<Term> Terms { get; } = [];

    public string ObjectiveName { get; set; } = "";

    public bool Maximizes { get; set; }

    public decimal Constant { get; set; }

    /// <summary>What a person calls a variable, where its name is only an address.</summary>
    public Func<int, string>? LabelOf { get; set; }

    /// <summary>
    /// With room for what a file of some length is likely to hold. Pages that are never written take no memory, while
    /// lists that double touch twice what they keep.
    /// </summary>
    public static LinearModel ForFile(long bytes)
    {
        const int BytesOfATerm = 16, BytesOfAVariable = 32, MostBytesPlannedFor = 128 << 20;
        var model = new LinearModel();
        model.Terms.Capacity = (int)Math.Min(bytes, MostBytesPlannedFor) / BytesOfATerm;
        model.Variables.Capacity = (int)Math.Min(bytes, MostBytesPlannedFor) / BytesOfAVariable;
        return model;
    }

    /// <summary>The variable of a name. A new one is at least 0, and costs nothing.</summary>
    public int VariableNamed(ReadOnlySpan<byte> name)
    {
        int variable = VariableNames.Add(name);
        if (variable == Variables.Count)
            Variables.Add(new Variable { Upper = Interval.Infinity });
        return variable;
    }

    public int AddVariable(string name, Interval bounds, decimal cost = 0)
    {
        Variables.Add(new Variable { Cost = cost, Bounds = bounds });
        return VariableNames.AddUnique(name);
    }

    public int AddRow(string name, Interval bounds)
    {
        Rows.Add(bounds);
        return RowNames.AddUnique(name);
    }

    public ref Variable VariableAt(int index) =>
        ref CollectionsMarshal.AsSpan(Variables)[index];
}

internal struct Variable
{
    public decimal Cost;
    public decimal Lower;
    public decimal Upper;
    public bool IsInteger;

    public Interval Bounds
    {
        readonly get => new(Lower, Upper);
        set => (Lower, Upper) = value;
    }
}

internal readonly record struct Term(int Row, int Variable, decimal Coefficient);

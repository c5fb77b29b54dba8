using System.Runtime.InteropServices;
using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Networks;

/// <summary>A model without the rows that would hide its network, and with the same solutions.</summary>
internal sealed class Presolve
{
    private readonly LinearModel model;
    private Variable[]? changed;

    public Presolve(LinearModel model)
    {
        this.model = model;
        Constant = model.Constant;
        Rows = [.. model.Rows];
        Matrix = SparseMatrix.Of(model);
        FoldSingletons();
        DropFreeRows();
    }

    public SparseMatrix Matrix { get; private set; }

    /// <summary>A row that was dropped is free, and has no entries.</summary>
    public Interval[] Rows { get; }

    public ReadOnlySpan<Variable> Variables => changed ?? CollectionsMarshal.AsSpan(model.Variables);

    public decimal Constant { get; private set; }

    /// <summary>Whether every number is still the model's own.</summary>
    public bool IsVerbatim => changed is null;

    public bool HasDroppedRedundant { get; private set; }

    /// <summary>The variables that were solved for: each is a constant plus a sum of others.</summary>
    public List<(int Variable, decimal Constant, List<(int Variable, decimal Factor)> Terms)> Definitions { get; } = [];

    /// <summary>
    /// Takes out fixed variables, rows that the bounds imply, and rows that only define a variable, as "cost = Σ c·x"
    /// does. A model that is a network without this keeps all its rows as nodes.
    /// </summary>
    public void DropRedundant()
    {
        HasDroppedRedundant = true;
        var variables = changed ??= [.. model.Variables];
        FoldSingletons();
        DropFreeRows();
        var byRows = Matrix.ByRows();
        for (int row = 0; row < Rows.Length; row++)
        {
            foreach (var (column, entry) in byRows[row])
            {
                if (variables[column].Bounds.IsPoint)
                    Rows[row] = Rows[row].Plus(-Matrix.Values[entry] * variables[column].Lower);
            }
        }

        Matrix = Matrix.Where((_, column) => !variables[column].Bounds.IsPoint);
        FoldSingletons();
        byRows = Matrix.ByRows();
        for (int row = 0; row < Rows.Length; row++)
        {
            if (IsImplied(byRows[row], Rows[row], except: -1) || TryDefine(byRows[row], Rows[row]))
                Rows[row] = Interval.Free;
        }

        DropFreeRows();
    }

    /// <summary>
    /// A row of one variable is a bound, unless the variable needs it as one of its two ends. At first, one that asks
    /// for an exact amount stays too, since it is a node with one arc.
    /// </summary>
    private void FoldSingletons()
    {
        int[] sizes = Matrix.FirstLongColumn() < 0 ? [] : Matrix.RowSizes();
        for (int column = 0; sizes.Length > 0 && column < Matrix.ColumnCount; column++)
        {
            var rows = Matrix.RowsOf(column);
            for (int at = rows.Length - 1, left = rows.Length; at >= 0 && left > 2; at--)
            {
                if (sizes[rows[at]] > 1 || (!HasDroppedRedundant && Rows[rows[at]] is { IsPoint: true, Lower: not 0 }))
                    continue;
                ref var variable = ref (changed ??= [.. model.Variables])[column];
                var bounds = Rows[rows[at]].Over(Matrix.Values[Matrix.StartOf(column) + at]);
                (variable.Bounds, Rows[rows[at]]) = (variable.Bounds.Within(bounds), Interval.Free);
                left--;
            }
        }
    }

    private void DropFreeRows()
    {
        bool[] isFree = Array.ConvertAll(Rows, row => row.IsFree);
        int[] sizes = isFree.Contains(true) ? Matrix.RowSizes() : [];
        if (sizes.Where((size, row) => size > 0 && isFree[row]).Any())
            Matrix = Matrix.Where((row, _) => !isFree[row]);
    }

    private bool IsImplied(ReadOnlySpan<(int Column, int Entry)> row, Interval bounds, int except)
    {
        var reach = Interval.Exactly(0);
        foreach (var (column, entry) in row)
            reach = column == except ? reach : reach.Plus(Variables[column].Bounds.Times(Matrix.Values[entry]));
        return reach.Lower >= bounds.Lower && reach.Upper <= bounds.Upper;
    }

    /// <summary>Solves an equation for a variable that is in no other row, and whose bounds it cannot break.</summary>
    private bool TryDefine(ReadOnlySpan<(int Column, int Entry)> row, Interval bounds)
    {
        var variables = changed!;
        (int Column, int Entry) lone = (-1, -1);
        foreach (var (column, entry) in bounds.IsPoint ? row : [])
        {
            bool isBetter = lone.Column < 0 || variables[column].Bounds.IsFree
                || (variables[column].Cost != 0 && !variables[lone.Column].Bounds.IsFree);
            if (Matrix.RowsOf(column).Length == 1 && !variables[column].IsInteger && isBetter)
                lone = (column, entry);
        }

        if (lone.Column < 0)
            return false;
        var (defined, own) = (variables[lone.Column], Matrix.Values[lone.Entry]);
        if (!IsImplied(row, defined.Bounds.Times(-own).Plus(bounds.Lower), except: lone.Column))
            return false;

        List<(int, decimal)> terms = [];
        foreach (var (column, entry) in row)
        {
            if (column == lone.Column)
                continue;
            terms.Add((column, -Matrix.Values[entry] / own));
            variables[column].Cost -= defined.Cost * Matrix.Values[entry] / own;
        }

        Constant += defined.Cost * bounds.Lower / own;
        variables[lone.Column] = default;
        Definitions.Add((lone.Column, bounds.Lower / own, terms));
        return true;
    }
}

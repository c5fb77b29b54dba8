using System.Text;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Text;

namespace Penstock.Formats.Models.Files;

/// <summary>Reads CPLEX's LP format, as HiGHS, Gurobi, GLPK, PuLP and Pyomo write it.</summary>
internal sealed class LpReader(LineReader lines, LinearModel model)
{
    private const int Objective = -1;

    private readonly LpTokens tokens = new(lines);

    public List<string> Warnings { get; } = [];

    /// <summary>Whether a word asks to maximize. Null if it is no sense of an objective.</summary>
    public static bool? IsMaximize(string word) => word.ToUpperInvariant() switch
    {
        "MAX" or "MAXIMIZE" or "MAXIMISE" or "MAXIMUM" => true,
        "MIN" or "MINIMIZE" or "MINIMISE" or "MINIMUM" => false,
        _ => null,
    };

    /// <exception cref="InputException">The file is not sound, or states more than a linear program.</exception>
    public LinearModel Read()
    {
        ReadObjective();
        while (tokens.Kind is not (LpToken.End or LpToken.EndOfFile))
        {
            var section = tokens.Kind;
            for (tokens.Next(); !tokens.EndsSection;)
                ReadStatement(section);
        }

        if (tokens.Kind == LpToken.EndOfFile)
            Warnings.Add("the file has no 'End', so it may be cut short");
        else if (ReadsOnAfterEnd())
            throw tokens.Error("there is more after 'End'");
        return model;
    }

    private static Interval Limit(LpToken relation, decimal side, bool isOnLeft) =>
        relation == LpToken.Equal ? Interval.Exactly(side)
        : relation == LpToken.AtLeast == isOnLeft ? Interval.AtMost(side)
        : Interval.AtLeast(side);

    private bool ReadsOnAfterEnd()
    {
        tokens.Next();
        return tokens.Kind != LpToken.EndOfFile;
    }

    private void ReadObjective()
    {
        tokens.Next();
        model.Maximizes = IsMaximize(Encoding.UTF8.GetString(tokens.Text))
            ?? throw tokens.Expected("'Minimize' or 'Maximize'");
        tokens.Next();
        model.ObjectiveName = ReadLabel() ?? "";
        model.Constant = Finite(ReadSum(Objective)) + Finite(tokens.CommentedConstant);
        if (!tokens.EndsSection)
            throw tokens.Expected("a sign or 'Subject To'");
    }

    private void ReadStatement(LpToken section)
    {
        if (section == LpToken.Constraints)
        {
            ReadConstraint();
        }
        else if (section == LpToken.Bounds)
        {
            ReadBound();
        }
        else if (section == LpToken.Nonlinear)
        {
            throw tokens.Error("semi-continuous variables, special ordered sets and general constraints make this "
                + "more than a linear program, and so no network");
        }
        else
        {
            ref var variable = ref model.VariableAt(ReadVariable());
            variable.IsInteger = true;
            if (section == LpToken.Binaries)
                variable.Bounds = variable.Bounds.Within(new Interval(0, 1));
        }
    }

    private string? ReadLabel()
    {
        if (tokens.Kind != LpToken.Label)
            return null;
        string label = LegacyText.Utf8OrWindows1252.GetString(tokens.Text);
        tokens.Next();
        return label;
    }

    /// <summary>Reads "sum ≥ 1", "1 ≤ sum" or "1 ≤ sum ≤ 2".</summary>
    private void ReadConstraint()
    {
        int row = model.AddRow(ReadLabel() ?? $"R{model.Rows.Count + 1}", Interval.Free), before = model.Terms.Count;
        bool isEmpty = tokens.IsRelation;
        decimal constant = ReadSum(row);
        var relation = ReadRelation();
        Interval bounds;
        if (!isEmpty && model.Terms.Count == before)
        {
            bounds = Limit(relation, constant, isOnLeft: true);
            constant = ReadSum(row);
            if (tokens.IsRelation)
                bounds = bounds.Within(Limit(ReadRelation(), ReadNumber(), isOnLeft: false));
        }
        else
        {
            bounds = Limit(relation, ReadNumber(), isOnLeft: false);
        }

        if (!tokens.StartsLine && tokens.Kind is not (LpToken.Label or LpToken.EndOfFile))
            throw tokens.Expected("the end of the constraint, whose right side is one number,");
        model.Rows[row] = bounds.Plus(-Finite(constant));
    }

    /// <summary>Adds the terms to a row or to the objective, and gives the sum of the bare numbers.</summary>
    private decimal ReadSum(int row)
    {
        decimal constant = 0;
        for (bool isFirst = true; tokens.IsSign || (isFirst && tokens.Kind is LpToken.Name or LpToken.Number);)
        {
            decimal factor = ReadSign();
            bool hasNumber = tokens.Kind == LpToken.Number;
            if (hasNumber)
            {
                factor = factor < 0 ? -tokens.Value : tokens.Value;
                tokens.Next();
            }

            if (hasNumber && tokens.Kind != LpToken.Name)
                constant = isFirst ? factor : Finite(constant) + Finite(factor);
            else if (row == Objective)
                model.VariableAt(ReadVariable()).Cost += Finite(factor);
            else
                model.Terms.Add(new Term(row, ReadVariable(), Finite(factor)));
            isFirst = false;
        }

        return constant;
    }

    /// <summary>Reads "x free", "x ≤ 2", "1 ≤ x" or "1 ≤ x ≤ 2".</summary>
    private void ReadBound()
    {
        (decimal Side, LpToken Relation)? left = tokens.Kind == LpToken.Name ? null : (ReadNumber(), ReadRelation());
        ref var variable = ref model.VariableAt(ReadVariable());
        static void Set(ref Variable variable, LpToken relation, decimal side, bool isOnLeft)
        {
            if (relation == LpToken.Equal || relation == LpToken.AtLeast == isOnLeft)
                variable.Upper = side;
            if (relation == LpToken.Equal || relation == LpToken.AtMost == isOnLeft)
                variable.Lower = side;
        }

        if (left is var (side, relation))
            Set(ref variable, relation, side, isOnLeft: true);
        if (left is null && tokens.Kind == LpToken.Name && Ascii.EqualsIgnoreCase(tokens.Text, "free"u8))
        {
            variable.Bounds = Interval.Free;
            tokens.Next();
        }
        else if (left is null || tokens.IsRelation)
        {
            Set(ref variable, ReadRelation(), ReadNumber(), isOnLeft: false);
        }
    }

    private int ReadVariable()
    {
        int variable = tokens.Kind == LpToken.Name
            ? model.VariableNamed(tokens.Text)
            : throw tokens.Expected("a variable");
        tokens.Next();
        return variable;
    }

    private LpToken ReadRelation()
    {
        var relation = tokens.IsRelation ? tokens.Kind : throw tokens.Expected("a sign, <=, >= or =");
        tokens.Next();
        return relation;
    }

    private int ReadSign()
    {
        int sign = 1;
        for (; tokens.IsSign; tokens.Next())
            sign = tokens.Kind == LpToken.Minus ? -sign : sign;
        return sign;
    }

    private decimal ReadNumber()
    {
        int sign = ReadSign();
        decimal size = tokens.Kind == LpToken.Number ? tokens.Value : throw tokens.Expected("a number");
        tokens.Next();
        return sign < 0 ? -size : size;
    }

    private decimal Finite(decimal value) => !value.IsInfinite()
        ? value
        : throw tokens.Error("a number is too large: only a bound may be infinite");
}

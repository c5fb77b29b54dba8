using System.Numerics;
using System.Runtime.Intrinsics;
using System.Text;
using Penstock.Formats.Cells;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Text;

namespace Penstock.Formats.Models.Files;

/// <summary>Reads MPS, with its fields either between blanks or, where names hold blanks, in fixed columns.</summary>
internal sealed class MpsReader(LineReader lines, LinearModel model, bool isFixed)
{
    private const int MostFields = 6;

    private static readonly (int Start, int End)[] FixedColumns =
        [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

    private readonly (int Start, int Length)[] fields = new (int, int)[MostFields + 1];
    private readonly List<(char Kind, decimal Side, decimal? Range)> rows = [];
    private readonly List<int> lastVariableOfRow = [];
    private readonly Dictionary<Section, byte[]> sets = [];
    private readonly HashSet<string> warnings = [];
    private bool[] isBounded = [], hasLower = [];
    private Section section;
    private int fieldCount, objective = -1, variable = -1;
    private bool isAmongIntegers, isSenseAComment;

    private enum Section
    {
        Name,
        ObjSense,
        ObjName,
        Rows,
        Columns,
        Rhs,
        Ranges,
        Bounds,
        EnData,
    }

    public IEnumerable<string> Warnings => warnings;

    /// <exception cref="InputException">The file is not sound, or states more than a linear program.</exception>
    public LinearModel Read()
    {
        while (section != Section.EnData)
        {
            if (!lines.TryRead(out var line))
                throw lines.Error("the file ends before ENDATA, so it may be cut short");
            if (line is [(byte)'*', ..])
            {
                // PuLP states the sense only here.
                isSenseAComment |= line.StartsWith("*SENSE:Maximize"u8);
                continue;
            }

            bool hasColumns = isFixed && line is [(byte)' ', ..] && section >= Section.Rows;
            fieldCount = hasColumns ? SplitAtColumns(line) : SplitAtBlanks(line);
            if (fieldCount > 0 && (line[0] <= ' ' || !TryReadHeading(line)))
                ReadData(line);
        }

        Finish();
        return model;
    }

    private static string Quote(ReadOnlySpan<byte> text) => CellText.Quote(Encoding.UTF8.GetString(text));

    private ReadOnlySpan<byte> Field(ReadOnlySpan<byte> line, int index) =>
        line.Slice(fields[index].Start, fields[index].Length);

    private string Word(ReadOnlySpan<byte> line, int index) =>
        Encoding.UTF8.GetString(Field(line, index)).ToUpperInvariant();

    private int SplitAtColumns(ReadOnlySpan<byte> line)
    {
        int count = 0;
        foreach (var (start, end) in FixedColumns)
        {
            var field = line[Math.Min(start, line.Length)..Math.Min(end, line.Length)].TrimEnd((byte)' ');
            int length = field.TrimStart((byte)' ').Length;
            if (line.Length > end && line[end] != ' ')
                throw lines.Error("a field runs past its columns");
            if (length > 0)
                fields[count++] = (start + field.Length - length, length);
        }

        return count;
    }

    /// <summary>
    /// Sixteen bytes at a time, it finds each place where blanks give way to letters, or letters to blanks.
    /// </summary>
    private int SplitAtBlanks(ReadOnlySpan<byte> line)
    {
        int count = 0, start = -1, width = Vector128<byte>.Count;
        for (int block = 0; block <= line.Length; block += width)
        {
            uint letters = 0;
            int from = Math.Min(block, line.Length - width);
            if (from >= 0)
            {
                letters = Vector128.GreaterThan(Vector128.Create(line[from..]), Vector128.Create((byte)' '))
                    .ExtractMostSignificantBits() >> (block - from);
            }

            for (int at = 0; from < 0 && at < line.Length; at++)
                letters |= line[at] > ' ' ? 1u << at : 0;
            uint edges = (ushort)(letters ^ ((letters << 1) | (start < 0 ? 0u : 1)));
            for (; edges != 0; edges &= edges - 1)
            {
                int at = block + BitOperations.TrailingZeroCount(edges);
                if (start >= 0 && (count > MostFields || (at == start + 1 && line[start] == '$')))
                    return count;
                if (start >= 0)
                    fields[count++] = (start, at - start);
                start = start < 0 ? at : -1;
            }
        }

        return count;
    }

    /// <summary>Free MPS need not indent its data, so a line may start with a name such as RHS.</summary>
    private bool TryReadHeading(ReadOnlySpan<byte> line)
    {
        if (section >= Section.Rows && fieldCount > 2)
            return false;
        string word = Word(line, 0);
        if (word is "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" or "CSECTION" or "SOS" or "SETS" or "INDICATORS")
            throw lines.Error($"the section {word} makes this more than a linear program, and so no network");
        if (!word.All(char.IsAsciiLetter) || !Enum.TryParse(word, ignoreCase: true, out Section next))
            return false;
        if (next is Section.Rows or Section.Columns && section > next)
            throw lines.Error($"{word} must come before {section.ToString().ToUpperInvariant()}");
        if (next is Section.Rhs or Section.Ranges or Section.Bounds && fieldCount > 1 && section == next)
            return false;
        section = next;
        if (section is Section.ObjSense or Section.ObjName && fieldCount > 1)
            ReadData(line);
        return true;
    }

    private void ReadData(ReadOnlySpan<byte> line)
    {
        switch (section)
        {
            case Section.Columns:
                ReadColumn(line);
                break;
            case Section.Bounds:
                ReadBound(line);
                break;
            case Section.Rhs or Section.Ranges:
                ReadSides(line);
                break;
            case Section.Rows:
                ReadRow(line);
                break;
            case Section.ObjName:
                model.ObjectiveName = Encoding.UTF8.GetString(Field(line, fieldCount - 1));
                break;
            case Section.ObjSense when Word(line, fieldCount - 1) is ['M', 'A', 'X', ..] or ['M', 'I', 'N', ..]:
                (model.Maximizes, isSenseAComment) = (Word(line, fieldCount - 1)[1] == 'A', false);
                break;
            default:
                throw lines.Error($"{Quote(line.Trim((byte)' '))} is neither a section of MPS nor data in one");
        }
    }

    private void ReadRow(ReadOnlySpan<byte> line)
    {
        if (fieldCount != 2 || Word(line, 0) is not [('N' or 'L' or 'G' or 'E') and var kind])
            throw lines.Error("a row needs N, L, G or E, and then its name");
        int row = model.RowNames.Add(Field(line, 1));
        if (row < rows.Count)
            throw lines.Error($"there is already a row {Quote(Field(line, 1))}");
        rows.Add((kind, 0, null));
        lastVariableOfRow.Add(-1);
        if (kind == 'N' && objective < 0 && (model.ObjectiveName is "" || model.ObjectiveName == model.RowNames[row]))
            (objective, model.ObjectiveName) = (row, model.RowNames[row]);
        else if (kind == 'N')
            warnings.Add("only one row of type N is the objective; the others limit nothing");
    }

    private void ReadColumn(ReadOnlySpan<byte> line)
    {
        if (fieldCount == 3 && Field(line, 1).SequenceEqual("'MARKER'"u8))
        {
            isAmongIntegers = Word(line, 2) is "'INTORG'" or "'INTEND'"
                ? Word(line, 2) == "'INTORG'"
                : throw lines.Error($"the marker {Quote(Field(line, 2))} makes this more than a linear program");
            return;
        }

        if (fieldCount is not (3 or 5))
            throw lines.Error("a column needs its name, and then one or two pairs of a row and a number");
        if (variable < 0 || !model.VariableNames.BytesOf(variable).SequenceEqual(Field(line, 0)))
            variable = model.VariableNamed(Field(line, 0));
        ref var stated = ref model.VariableAt(variable);
        stated.IsInteger |= isAmongIntegers;
        for (int at = 1; at < fieldCount; at += 2)
        {
            int row = RowNamed(Field(line, at));
            decimal value = Number(Field(line, at + 1), mayBeInfinite: false);
            if (lastVariableOfRow[row] == variable)
                throw lines.Error($"{Quote(Field(line, 0))} already has a number in the row {Quote(Field(line, at))}");
            lastVariableOfRow[row] = variable;
            if (row == objective)
                stated.Cost = stated.Cost.IsSpelledAs(0) ? value : stated.Cost + value;
            else
                model.Terms.Add(new Term(row, variable, value));
        }
    }

    private void ReadSides(ReadOnlySpan<byte> line)
    {
        if (fieldCount is < 2 or > 5)
            throw lines.Error("this needs one or two pairs of a row and a number, perhaps after the name of their set");
        if (fieldCount % 2 == 1 && !IsFirstSet(Field(line, 0)))
            return;
        for (int at = fieldCount % 2; at < fieldCount; at += 2)
        {
            int row = RowNamed(Field(line, at));
            decimal value = Number(Field(line, at + 1), mayBeInfinite: row != objective);
            rows[row] = section == Section.Rhs ? rows[row] with { Side = value } : rows[row] with { Range = value };
        }
    }

    private void ReadBound(ReadOnlySpan<byte> line)
    {
        if (isBounded.Length < model.Variables.Count)
            (isBounded, hasLower) = (new bool[model.Variables.Count], new bool[model.Variables.Count]);
        var kind = Field(line, 0) is [var first, var second] ? ((char)(first & ~' '), (char)(second & ~' ')) : default;
        if (kind is ('S', 'C' or 'I'))
            throw lines.Error("a semi-continuous variable makes this more than a linear program, and so no network");
        bool needsNumber = kind is ('U', 'P' or 'I') or ('L', 'O' or 'I') or ('F', 'X');
        if (!(needsNumber || kind is ('F', 'R') or ('M', 'I') or ('P', 'L') or ('B', 'V')) || fieldCount is < 2 or > 4
            || (needsNumber && fieldCount == 2))
        {
            throw lines.Error("a bound needs UP, LO, FX, FR, MI, PL, BV, LI or UI, its set, its column and any number");
        }

        bool hasSet = fieldCount == 4
            || (fieldCount == 3 && !needsNumber && model.VariableNames.Find(Field(line, 2)) >= 0);
        if (hasSet && !IsFirstSet(Field(line, 1)))
            return;
        variable = BoundedVariable(Field(line, hasSet ? 2 : 1));
        decimal value = needsNumber ? Number(Field(line, fieldCount - 1), mayBeInfinite: true) : 0;
        ref var stated = ref model.VariableAt(variable);
        if (kind is ('U', _) && decimal.IsNegative(value) && !hasLower[variable])
        {
            stated.Lower = -Interval.Infinity;
            warnings.Add("a column with a negative upper bound and no lower one is taken to be unlimited below; "
                + "solvers differ on this, so state it with LO or MI");
        }

        stated.Bounds = kind switch
        {
            ('U', _) => new Interval(stated.Lower, value),
            ('L', _) => new Interval(value, stated.Upper),
            ('F', 'X') => Interval.Exactly(value),
            ('F', _) => Interval.Free,
            ('M', _) => Interval.AtMost(stated.Upper),
            ('P', _) => Interval.AtLeast(stated.Lower),
            _ => new Interval(0, 1),
        };
        stated.IsInteger |= kind is ('B', _) or ('U' or 'L', 'I');
        isBounded[variable] = true;
        hasLower[variable] |= kind is not ('U' or 'P', _);
    }

    /// <summary>Bounds mostly come in the order of the columns, which saves looking them up.</summary>
    private int BoundedVariable(ReadOnlySpan<byte> name)
    {
        var names = model.VariableNames;
        return variable + 1 < names.Count && names.BytesOf(variable + 1).SequenceEqual(name) ? variable + 1
            : names.Find(name) is >= 0 and int found ? found
            : throw lines.Error($"there is no column {Quote(name)}");
    }

    private bool IsFirstSet(ReadOnlySpan<byte> name)
    {
        if (!sets.TryGetValue(section, out byte[]? first))
            sets[section] = first = name.ToArray();
        if (name.SequenceEqual(first))
            return true;
        warnings.Add($"{section.ToString().ToUpperInvariant()} has several sets, and only {Quote(first)} is used");
        return false;
    }

    private int RowNamed(ReadOnlySpan<byte> name) =>
        model.RowNames.Find(name) is >= 0 and int row ? row : throw lines.Error($"there is no row {Quote(name)}");

    private decimal Number(ReadOnlySpan<byte> text, bool mayBeInfinite) =>
        !Decimals.TryParse(text, out decimal value) ? throw lines.Error($"{Quote(text)} is not a number")
        : mayBeInfinite || !value.IsInfinite() ? value
        : throw lines.Error($"{Quote(text)} is too large: only a bound may be infinite");

    private void Finish()
    {
        if (objective < 0 && model.ObjectiveName is not "")
            throw lines.Error($"the objective {CellText.Quote(model.ObjectiveName)} is no row of type N");
        model.Constant = objective < 0 ? 0 : -rows[objective].Side;
        if (isSenseAComment)
        {
            model.Maximizes = true;
            warnings.Add("the objective is maximized, as PuLP's comment *SENSE says; other solvers ignore that line");
        }

        foreach (var (kind, side, range) in rows)
        {
            decimal size = Math.Abs(range ?? (kind == 'E' ? 0 : Interval.Infinity));
            bool isEndless = size == Interval.Infinity || Math.Abs(side) == Interval.Infinity;
            model.Rows.Add(kind == 'N' ? Interval.Free
                : kind == 'L' || (kind == 'E' && range < 0) ? new(isEndless ? -Interval.Infinity : side - size, side)
                : new(side, isEndless ? Interval.Infinity : side + size));
        }

        for (int column = 0; column < model.Variables.Count; column++)
        {
            if (!model.VariableAt(column).IsInteger || (column < isBounded.Length && isBounded[column]))
                continue;
            model.VariableAt(column).Upper = 1;
            warnings.Add("an integer column with no bounds is taken to be 0 or 1; "
                + "solvers differ on this, so state it with BV or PL");
        }
    }
}

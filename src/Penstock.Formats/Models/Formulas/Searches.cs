using System.IO.Enumeration;

namespace Penstock.Formats.Models.Formulas;

/// <summary>The functions that pick cells by a constant: SUMIF, SUMIFS, and exact look-ups.</summary>
internal static class Searches
{
    private static readonly string[] Relations = ["<=", ">=", "<>", "<", ">", "="];

    /// <summary>Null for any other function.</summary>
    public static Value? Apply(string name, Value[] arguments, Arithmetic math) => (name, arguments) switch
    {
        ("SUMIF", [var range, var test]) => SumWhere(range, [range], [test], math),
        ("SUMIF", [var range, var test, var added]) => SumWhere(added, [range], [test], math),
        ("SUMIFS", [var added, _, _, ..]) when arguments.Length % 2 == 1 => SumWhere(
            added,
            [.. arguments.Where((_, at) => at % 2 == 1)],
            [.. arguments.Skip(1).Where((_, at) => at % 2 == 1)],
            math),
        ("INDEX", [var range, var place]) => Block.Of(range).Height == 1
            ? Pick(Block.Of(range), Amount.One, place, math)
            : Pick(Block.Of(range), place, Amount.Zero, math),
        ("INDEX", [var range, var row, var column]) => Pick(Block.Of(range), row, column, math),
        ("MATCH", [var key, var range, var mode]) when IsExact(mode) => Find(key, Block.Of(range), stride: 1, math),
        ("VLOOKUP", [var key, Block table, var column, var mode]) when IsExact(mode) =>
            Pick(table, Find(key, table, table.Width, math), column, math),
        ("HLOOKUP", [var key, Block table, var row, var mode]) when IsExact(mode) =>
            Find(key, table, stride: 1, math) is var column && column is Amount { Constant: var at } && at > table.Width
                ? Fault.NotFound
                : Pick(table, row, column, math),
        ("XLOOKUP", [var key, Block keys, Block found]) => keys.Height == 1
            ? Pick(found, Amount.Zero, Find(key, keys, stride: 1, math), math)
            : Pick(found, Find(key, keys, stride: 1, math), Amount.Zero, math),
        _ => null,
    };

    private static bool IsExact(Value mode) => Arithmetic.AsAmount(mode) is Amount { Part: null, Constant: 0 };

    private static bool HasWildcards(Value key) => key is Words words && words.Text.AsSpan().ContainsAny("*?~");

    /// <summary>The place of a key among every so many cells, counted from 1.</summary>
    private static Value Find(Value key, Block range, int stride, Arithmetic math)
    {
        if (Arithmetic.NotConstant("a look-up", key) is { } fault)
            return fault;
        if (key is Block || HasWildcards(key))
            return Fault.Unknown("a look-up of several things at once");
        foreach (int place in range.Places[Block.KeyOf(key)])
        {
            math.Spend(1);
            if (place % stride == 0)
                return new Amount((place / stride) + 1);
        }

        return Fault.NotFound;
    }

    /// <summary>Row 0 is all rows, and column 0 all columns.</summary>
    private static Value Pick(Block range, Value rowNumber, Value columnNumber, Arithmetic math)
    {
        if (rowNumber is Block || columnNumber is Block)
            return Fault.Unknown("a look-up of several things at once");
        (rowNumber, columnNumber) = (Arithmetic.AsAmount(rowNumber), Arithmetic.AsAmount(columnNumber));
        if (Arithmetic.NotConstant("a look-up", rowNumber, columnNumber) is { } fault)
            return fault;
        int row = (int)((Amount)rowNumber).Constant, column = (int)((Amount)columnNumber).Constant;
        return (uint)row > range.Height || (uint)column > range.Width
            ? Fault.Error("#REF!")
            : Functions.Filled(row == 0 ? range.Height : 1, column == 0 ? range.Width : 1, math, (down, right) =>
                range.At(Math.Max(0, row - 1) + down, Math.Max(0, column - 1) + right));
    }

    private static Value SumWhere(Value added, Value[] ranges, Value[] tests, Arithmetic math)
    {
        var (values, tested) = (Block.Of(added), Array.ConvertAll(ranges, Block.Of));
        if (Array.Find([added, .. ranges], range => range is Fault) is { } broken)
            return broken;
        if (!Array.TrueForAll(tested, values.HasShapeOf))
            return Fault.Unknown("SUMIF on ranges of different sizes");
        foreach (var range in tested.Where(range => range.Places.Contains("?")))
            return Arithmetic.NotConstant("the test of SUMIF", range.Cells[range.Places["?"].First()])!;

        return math.Map(tests, current =>
        {
            if (Arithmetic.NotConstant("the test of SUMIF", current) is { } fault)
                return fault;

            // The places of the rarest key are the only ones worth trying.
            var criteria = Array.ConvertAll(current, Criterion);
            var places = criteria.Zip(tested, (criterion, range) => criterion is ("=", var key) && !HasWildcards(key)
                    ? PlacesOf(key, range)
                    : (Places: Enumerable.Range(0, range.Cells.Length), Count: range.Cells.Length))
                .MinBy(found => found.Count);
            math.Spend((long)places.Count * criteria.Length);
            bool MeetsAll(int place) => Enumerable.Range(0, criteria.Length)
                .All(at => Meets(tested[at].Cells[place], criteria[at].Relation, criteria[at].Key, math));
            return math.Sum(places.Places.Where(MeetsAll).Select(place => values.Cells[place]));
        });
    }

    /// <summary>A number also finds the text that spells it.</summary>
    private static (IEnumerable<int> Places, int Count) PlacesOf(Value key, Block range)
    {
        string text = Block.KeyOf(key);
        var same = range.Places[text];
        var spelled = key is Amount ? range.Spelled[text] : key is Words { Text: "" } ? range.Places[""] : [];
        return (same.Concat(spelled), same.Count() + spelled.Count());
    }

    /// <summary>Splits a test such as "&gt;=5". An empty cell asks for 0.</summary>
    private static (string Relation, Value Key) Criterion(Value test)
    {
        if (test is not Words { Text: var text })
            return ("=", test == Value.Blank ? Amount.Zero : test);
        string? relation = Array.Find(Relations, sign => text.StartsWith(sign, StringComparison.Ordinal));
        var key = new Words(text[(relation?.Length ?? 0)..]);
        return (relation ?? "=", key.Number is { } number ? new Amount(number) : key);
    }

    private static bool Meets(Value cell, string relation, Value key, Arithmetic math)
    {
        if (relation is not ("=" or "<>"))
            return cell.GetType() == key.GetType() && Arithmetic.Holds(relation, Arithmetic.Order(cell, key));
        bool isEqual = (cell, key) switch
        {
            (Words words, Amount number) => relation == "=" && words.Number == number.Constant,
            (Words words, Words pattern) when HasWildcards(key) => Fits(words.Text, pattern.Text, math),
            (_, Words { Text: "" }) when cell == Value.Blank => true,
            _ => cell.GetType() == key.GetType() && Arithmetic.Order(cell, key) == 0,
        };
        return isEqual == (relation == "=");
    }

    private static bool Fits(string text, string pattern, Arithmetic math)
    {
        math.Spend((long)text.Length * pattern.Length / 8);
        return FileSystemName.MatchesSimpleExpression(
            pattern.Replace(@"\", @"\\", StringComparison.Ordinal).Replace('~', '\\'), text);
    }
}

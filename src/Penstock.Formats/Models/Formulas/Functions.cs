using Penstock.Formats.Cells;

namespace Penstock.Formats.Models.Formulas;

/// <summary>
/// The functions that linear models are made of, and the usual ones for their constants. Any other is good only where
/// Excel has saved its value.
/// </summary>
internal static class Functions
{
    public static Value Apply(string name, Value[] arguments, Arithmetic math)
    {
        try
        {
            return Evaluate(name, arguments, math) ?? Searches.Apply(name, arguments, math)
                ?? Unknown(name, arguments);
        }
        catch (OverflowException)
        {
            return Fault.Unknown("a number beyond 1e28");
        }
    }

    private static Value? Evaluate(string name, Value[] arguments, Arithmetic math) => (name, arguments) switch
    {
        ("+" or "-" or "*" or "/" or "&" or "=" or "<>" or "<" or "<=" or ">" or ">=", _) =>
            math.Map(arguments, pair => math.Operate(name, pair[0], pair[1])),
        ("SUM", _) => math.Sum(CellsOf(arguments)),
        ("SUBTOTAL", [Amount { Part: null, Constant: 9 or 109 }, .. var rest]) => math.Sum(CellsOf(rest)),
        ("AVERAGE", _) => math.Operate(
            "/", math.Sum(CellsOf(arguments)), new Amount(CellsOf(arguments).Count(cell => cell is Amount))),
        ("PRODUCT", _) => Numbers(arguments, math).DefaultIfEmpty(Amount.Zero).Aggregate(math.Multiply),
        ("SUMPRODUCT", [_, ..]) => SumProduct(Array.ConvertAll(arguments, Block.Of), math),
        ("MMULT", [var left, var right]) => MatrixProduct(Block.Of(left), Block.Of(right), math),
        ("TRANSPOSE", [var only]) => Transposed(Block.Of(only), math),
        ("IF", { Length: 2 or 3 }) => math.Map(arguments, Choose),
        ("IFERROR", [_, _]) =>
            math.Map(arguments, pair => pair[0] is Fault { Kind: FaultKind.Error } ? pair[1] : pair[0]),
        ("MIN", _) => OfConstants(name, [.. Numbers(arguments, math)], all => all.DefaultIfEmpty().Min()),
        ("MAX", _) => OfConstants(name, [.. Numbers(arguments, math)], all => all.DefaultIfEmpty().Max()),
        ("ABS", [_]) => math.Map(arguments, one => OfConstants(name, one, all => Math.Abs(all[0]))),
        ("SQRT", [_]) => math.Map(arguments, one => Power(one[0], new Amount(0.5m))),
        ("^" or "POWER", [_, _]) => math.Map(arguments, pair => Power(pair[0], pair[1])),
        ("ROUND", [_, Amount { Constant: >= 0 and <= 15 }]) => math.Map(arguments, pair =>
            OfConstants(name, pair, all => decimal.Round(all[0], (int)all[1], MidpointRounding.AwayFromZero))),
        _ => null,
    };

    private static IEnumerable<Value> CellsOf(Value[] arguments) =>
        arguments.SelectMany(argument => Block.Of(argument).Cells);

    private static IEnumerable<Value> Numbers(Value[] arguments, Arithmetic math)
    {
        math.Spend(arguments.Sum(argument => (long)Block.Of(argument).Cells.Length));
        return CellsOf(arguments).Where(cell => cell is Amount or Fault);
    }

    /// <summary>It counts as not linear if a variable is among its plain arguments.</summary>
    private static Fault Unknown(string name, Value[] arguments)
    {
        string use = name == "," ? "a list of ranges" : $"the function {CellText.Quote(name)}";
        return Arithmetic.NotConstant(use, [.. arguments.OfType<Amount>()]) ?? Fault.Unknown(use);
    }

    private static Value OfConstants(string name, Value[] values, Func<decimal[], decimal> function)
    {
        var amounts = Array.ConvertAll(values, Arithmetic.AsAmount);
        return (Value?)Arithmetic.NotConstant(name, amounts)
            ?? new Amount(function(Array.ConvertAll(amounts, amount => ((Amount)amount).Constant)));
    }

    private static Value Power(Value number, Value exponent) =>
        (Arithmetic.AsAmount(number), Arithmetic.AsAmount(exponent)) switch
        {
            (var same, Amount { Part: null, Constant: 1 }) => same,
            (Amount { Part: null } left, Amount { Part: null } right) =>
                Book.NumberOf(Math.Pow((double)left.Constant, (double)right.Constant)),
            var (left, right) => Arithmetic.NotConstant("a power", left, right)!,
        };

    private static Value Choose(Value[] arguments) => Arithmetic.AsAmount(arguments[0]) switch
    {
        Amount { Part: null, Constant: 0 } => arguments.Length > 2 ? arguments[2] : Truth.No,
        Amount { Part: null } => arguments[1],
        var test => Arithmetic.NotConstant("the test of IF", test)!,
    };

    private static Value SumProduct(Block[] blocks, Arithmetic math)
    {
        if (!Array.TrueForAll(blocks, blocks[0].HasShapeOf))
            return Fault.NotANumber;
        math.Spend((long)(blocks.Length - 1) * blocks[0].Cells.Length);

        // Text such as "-" counts as nothing, as an empty cell does.
        static Value Factor(Value cell) => cell is Words ? Value.Blank : cell is Truth ? Amount.Zero : cell;
        Value ProductAt(int index)
        {
            var product = Factor(blocks[0].Cells[index]);
            for (int at = 1; at < blocks.Length; at++)
                product = math.Multiply(product, Factor(blocks[at].Cells[index]));
            return product;
        }

        return math.Sum(Enumerable.Range(0, blocks[0].Cells.Length).Select(ProductAt));
    }

    private static Value MatrixProduct(Block left, Block right, Arithmetic math) => left.Width != right.Height
        ? Fault.NotANumber
        : Filled(left.Height, right.Width, math, (row, column) => math.Sum(
            Enumerable.Range(0, left.Width).Select(at => math.Multiply(left.At(row, at), right.At(at, column)))));

    private static Value Transposed(Block block, Arithmetic math) =>
        Filled(block.Width, block.Height, math, (row, column) => block.At(column, row));

    public static Value Filled(int height, int width, Arithmetic math, Func<int, int, Value> cellAt)
    {
        math.Spend((long)height * width);
        Value[] cells = [.. Enumerable.Range(0, height * width).Select(index => cellAt(index / width, index % width))];
        return cells is [var only] ? only : new Block(height, width, cells);
    }
}

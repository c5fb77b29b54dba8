using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Formulas;

/// <summary>Excel's operators, on values that may be linear in the variables.</summary>
internal sealed class Arithmetic(Book book)
{
    /// <summary>What keeping a term costs, beside reading a cell. It holds memory within the limit of work.</summary>
    private const int StepsForATerm = 4;

    private long parts;

    /// <summary>The variables that have been multiplied by an empty cell.</summary>
    public HashSet<int> Unpriced { get; } = [];

    /// <summary>An <see cref="Amount"/> or a <see cref="Fault"/>, as arithmetic takes a value.</summary>
    public static Value AsAmount(Value value) => value switch
    {
        Amount or Fault => value,
        Words words => words.Number is { } number ? new Amount(number) : Fault.NotANumber,
        Block => Fault.NotANumber,
        _ => value == Truth.Yes ? Amount.One : Amount.Zero,
    };

    /// <summary>The first fault among some values, or else one for any that depends on the variables.</summary>
    public static Fault? NotConstant(string use, params ReadOnlySpan<Value> values)
    {
        Fault? found = null;
        foreach (var value in values)
        {
            if (value is Fault fault)
                return fault;
            found ??= value is Amount { Part: not null } ? Fault.Nonlinear($"puts a variable into {use}") : null;
        }

        return found;
    }

    /// <summary>Numbers come before text, and text before truths. A blank is 0, or the empty text.</summary>
    public static int Order(Value left, Value right)
    {
        static Value Filled(Value value, Value other) => value != Value.Blank ? value
            : other is Words ? new Words("")
            : other is Truth ? Truth.No
            : Amount.Zero;
        static int Rank(Value value) => value is Amount ? 0 : value is Words ? 1 : value == Truth.No ? 2 : 3;
        return (Filled(left, right), Filled(right, left)) switch
        {
            (Amount first, Amount second) => first.Constant == second.Constant ? 0 : first.Constant
                .ToDigits(Decimals.DigitsOfADouble).CompareTo(second.Constant.ToDigits(Decimals.DigitsOfADouble)),
            (Words first, Words second) => string.Compare(first.Text, second.Text, StringComparison.OrdinalIgnoreCase),
            var (first, second) => Rank(first) - Rank(second),
        };
    }

    public static bool Holds(string relation, int order) =>
        order == 0 ? relation.Contains('=') : relation.Contains(order < 0 ? '<' : '>');

    public void Spend(long steps) => book.Spend(steps);

    public Amount Variable(int variable) => new(0, 1, new Part(parts++, variable, []));

    /// <summary>Applies a function cell by cell, where any argument is a block.</summary>
    public Value Map(Value[] arguments, Func<Value[], Value> function)
    {
        if (!Array.Exists(arguments, argument => argument is Block))
            return function(arguments);
        var all = Array.ConvertAll(arguments, Block.Of);
        int height = all.Max(block => block.Height), width = all.Max(block => block.Width);
        Spend((long)height * width * arguments.Length);
        Value[] cells = new Value[height * width], current = new Value[all.Length];
        for (int index = 0; index < cells.Length; index++)
        {
            for (int at = 0; at < all.Length; at++)
                current[at] = all[at].At(index / width, index % width);
            cells[index] = function(current);
        }

        var origins = arguments.OfType<Block>().Select(block =>
            block.Origin is var (top, left) ? (height == 1 ? 0 : top, width == 1 ? 0 : left) : (-1, -1));
        return new Block(height, width, cells) { Origin = origins.Distinct().ToArray() is [var same] ? same : null };
    }

    /// <summary>Passes over text and blanks, as SUM does.</summary>
    public Value Sum(IEnumerable<Value> values)
    {
        decimal constant = 0;
        List<(decimal Factor, Part Part)> terms = [];
        foreach (var value in values)
        {
            Spend(value is Amount { Part: not null } ? StepsForATerm : 1);
            if (value is Fault)
                return value;
            if (value is not Amount amount)
                continue;
            constant += amount.Constant;
            if (amount.Part is { } part)
                terms.Add((amount.Factor, part));
        }

        return terms.Count > 1 ? new Amount(constant, 1, new Part(parts++, -1, [.. terms]))
            : terms is [var only] ? new Amount(constant, only.Factor, only.Part)
            : new Amount(constant);
    }

    public Value Multiply(Value left, Value right)
    {
        var besideBlank = left == Value.Blank ? right : right == Value.Blank ? left : null;
        if (besideBlank is Amount { Part.Variable: >= 0 and int lone })
            Unpriced.Add(lone);
        return (AsAmount(left), AsAmount(right)) switch
        {
            (Amount { Part: null } number, Amount other) => other.Times(number.Constant),
            (Amount other, Amount { Part: null } number) => other.Times(number.Constant),
            var (first, second) => first as Fault ?? second as Fault ?? Fault.Nonlinear("multiplies variables"),
        };
    }

    public Value Operate(string sign, Value left, Value right) => sign switch
    {
        "*" => Multiply(left, right),
        "+" => Sum([AsAmount(left), AsAmount(right)]),
        "-" => Sum([AsAmount(left), AsAmount(right) is var other && other is Amount amount ? amount.Times(-1) : other]),
        "/" => (AsAmount(left), AsAmount(right)) switch
        {
            (Amount, Amount { Part: null, Constant: 0 }) => Fault.Error("#DIV/0!"),
            (Amount top, Amount { Part: null, Constant: var by }) =>
                new Amount(top.Constant / by, top.Factor / by, top.Part),
            var (first, second) => first as Fault ?? second as Fault ?? Fault.Nonlinear("divides by a variable"),
        },
        "&" => NotConstant("text", left, right) ?? Joined(TextOf(left), TextOf(right)),
        _ => (Value?)NotConstant("a comparison", left, right) ?? Truth.Of(Holds(sign, Order(left, right))),
    };

    /// <summary>
    /// Multiplies an amount out. The newest part goes first, so each is opened once, with its whole weight.
    /// </summary>
    public IEnumerable<(int Variable, decimal Factor)> TermsOf(Amount amount)
    {
        Dictionary<Part, decimal> weights = [];
        PriorityQueue<Part, long> newest = new();
        Dictionary<int, decimal> factors = [];
        void Add(Part part, decimal weight)
        {
            Spend(StepsForATerm);
            if (part.Variable >= 0)
                factors[part.Variable] = factors.GetValueOrDefault(part.Variable) + weight;
            else if (weights.TryAdd(part, weight))
                newest.Enqueue(part, -part.Age);
            else
                weights[part] += weight;
        }

        if (amount.Part is { } top)
            Add(top, amount.Factor);
        while (newest.TryDequeue(out var sum, out _))
        {
            weights.Remove(sum, out decimal weight);
            foreach (var (factor, part) in weight == 0 ? [] : sum.Terms)
                Add(part, weight * factor);
        }

        return factors.Where(pair => pair.Value != 0).Select(pair => (pair.Key, pair.Value));
    }

    private static string TextOf(Value value) => value switch
    {
        Words words => words.Text,
        Amount amount => amount.Constant.ToDigits(Decimals.DigitsOfADouble).Text(),
        _ => Block.KeyOf(value),
    };

    private Value Joined(string first, string second)
    {
        Spend((first.Length + second.Length) / StepsForATerm);
        return first.Length + second.Length <= short.MaxValue ? new Words(first + second) : Fault.NotANumber;
    }
}

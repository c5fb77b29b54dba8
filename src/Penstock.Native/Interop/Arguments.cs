using System.Runtime.InteropServices;
using Penstock.Model;

namespace Penstock.Native.Interop;

/// <summary>A call's named arguments. Each is taken once, and one that is left over is an error.</summary>
internal sealed unsafe class Arguments
{
    private readonly List<Column> left = [];

    public Arguments(Argument* given, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        if (given is null && count > 0)
            throw new ArgumentException("The arguments are null.");
        foreach (var argument in new ReadOnlySpan<Argument>(given, count))
        {
            string name = Name(argument.Name);
            long length = argument is { Type: DataType.Text, Count: -1 } && argument.Data is not null
                ? MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)argument.Data).Length
                : argument.Count;
            if (length < 0 || length > Array.MaxLength)
                throw new ArgumentException($"{name} must have from 0 to {Array.MaxLength} entries, not {length}.");
            if (argument.Data is null && length > 0)
                throw new ArgumentException($"{name} is null.");
            if (argument.Type is <= DataType.None or > DataType.Progress)
                throw new ArgumentException($"{name} has no type that Penstock knows.");

            if (argument.Type == DataType.Progress && name == "progress" && length == 1)
                Progress = (ProgressHook*)argument.Data;
            else
                left.Add(new Column(name, argument.Type, argument.Data, (int)length));
        }
    }

    public ProgressHook* Progress { get; }

    public Column this[string name]
    {
        get
        {
            for (int at = 0; at < left.Count; at++)
            {
                if (left[at] is var column && column.Name == name)
                {
                    left.RemoveAt(at);
                    return column;
                }
            }

            return new Column(name, DataType.None, null, 0);
        }
    }

    public static string Name(byte* text) =>
        Marshal.PtrToStringUTF8((nint)text) ?? throw new ArgumentException("A name is null.");

    public bool Has(string name) => left.Exists(column => column.Name == name);

    public Column Required(string name) => this[name] is { IsGiven: true } column ? column : throw Missing(name);

    public IEnumerable<Column> Repeated(string name)
    {
        while (this[name] is { IsGiven: true } column)
            yield return column;
    }

    public int? Index(string name) => this[name] is { IsGiven: true } column ? column.OfLength(1).Indices()[0] : null;

    public int RequiredIndex(string name) => Index(name) ?? throw Missing(name);

    public bool Flag(string name) => this[name].OfLength(1) is { IsGiven: true } column
        && (column.Type == DataType.Bool ? column.Flags[0] : column.Indices()[0] != 0);

    public double? Real(string name) => this[name].OfLength(1) is { IsGiven: true } column
        ? column.IsReal ? column.Reals[0] : column.Wholes[0]
        : null;

    /// <summary>A number, which may be given as text to keep all its digits.</summary>
    public ExactNumber? Number(string name) => this[name] switch
    {
        { IsGiven: false } => null,
        { Type: DataType.Text, Text: var text } => ExactNumber.TryParse(text, out var number)
            ? number
            : throw new ArgumentException($"{name} must be a finite number, not '{text}'."),
        var column => column.OfLength(1)[0],
    };

    /// <summary>One of an enum's values, by its name in lower case unless it has another.</summary>
    public T? Choice<T>(string name, Func<T, string>? nameOf = null)
        where T : struct, Enum =>
        this[name].Text is { } text ? Choose(name, text, nameOf) : null;

    public static T Choose<T>(string name, string text, Func<T, string>? nameOf)
        where T : struct, Enum
    {
        nameOf ??= value => value.ToString().ToLowerInvariant();
        var values = Enum.GetValues<T>();
        return Array.FindIndex(values, value => nameOf(value) == text) is >= 0 and int at
            ? values[at]
            : throw new ArgumentException(
                $"{name} cannot be '{text}'. Use {string.Join(", ", values.Select(nameOf))}.");
    }

    /// <summary>To be called before any work is done.</summary>
    public void RefuseTheRest()
    {
        if (left.Count > 0)
            throw new ArgumentException($"This call does not take the argument {left[0].Name}, or not twice.");
    }

    private static ArgumentException Missing(string name) => new($"The argument {name} is missing.");
}

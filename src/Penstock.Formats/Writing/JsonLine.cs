using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Penstock.Collections;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>One JSON object on one line. Every number is plain decimal, and nodes are named as in the input.</summary>
internal sealed class JsonLine(Utf8JsonWriter json, Notation notation, int threads)
{
    private const int FlushSize = 1 << 16;

    // Letters of all alphabets stay readable. Whatever HTML or a terminal could act on is escaped.
    private static readonly JsonWriterOptions Options =
        new() { SkipValidation = true, Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static void Write(Stream output, Notation notation, Action<JsonLine> writeFields, int threads = 1)
    {
        using (var json = new Utf8JsonWriter(output, Options))
        {
            json.WriteStartObject();
            writeFields(new JsonLine(json, notation, threads));
            json.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
        output.Flush();
    }

    public void Text(string name, string value) => json.WriteString(name, value);

    public void Flag(string name) => json.WriteBoolean(name, true);

    /// <summary>Writes nothing for null.</summary>
    public void Number(string name, ExactNumber? value)
    {
        if (value is not { } number)
            return;
        json.WritePropertyName(name);
        Value(number);
    }

    /// <summary>Writes null for what is not finite.</summary>
    public void Real(string name, double? value)
    {
        if (value is { } real && double.IsFinite(real))
            Number(name, real);
        else
            json.WriteNull(name);
    }

    public void Seconds(string name, TimeSpan time) => Number(name, new ExactNumber(time.Ticks, 7));

    public void Object(string name, Action writeFields)
    {
        json.WriteStartObject(name);
        writeFields();
        json.WriteEndObject();
    }

    public void Objects<T>(string name, IEnumerable<T> items, Action<T> writeFields) => Array(name, items, item =>
    {
        json.WriteStartObject();
        writeFields(item);
        json.WriteEndObject();
    });

    public void Texts(string name, IEnumerable<string> texts) => Array(name, texts, json.WriteStringValue);

    /// <summary>Numbers that count in 10^−places.</summary>
    public void Numbers(string name, IEnumerable<Int128> values, int places = 0)
    {
        if (values is INarrowList { IsNarrow: true } narrow)
            InParts(name, narrow.Count, (part, first, end) => Format(part, narrow, first, end, places));
        else
            Array(name, values, value => Value(value, places));
    }

    public void Reals(string name, IEnumerable<double> values) => Array(name, values, value => Value(value));

    public void NumbersOrNulls(string name, IEnumerable<ExactNumber?> values) => Array(name, values, ValueOrNull);

    public void Rows(string name, IEnumerable<ExactNumber[]> rows) => Rows(name, rows, Value);

    public void Rows(string name, IEnumerable<ExactNumber?[]> rows) => Rows(name, rows, ValueOrNull);

    public void Arcs(string name, IEnumerable<int> arcs)
    {
        var listed = arcs as IReadOnlyList<int> ?? [.. arcs];
        InParts(name, listed.Count, (part, first, end) =>
        {
            for (int at = first; at < end; at++)
                part.Field(listed[at] + 1L, ',');
        });
    }

    public void Node(string name, int node)
    {
        if (notation.Names is { } names)
            Text(name, names[node]);
        else
            json.WriteNumber(name, node + 1L);
    }

    public void Nodes(string name, IEnumerable<int> nodes)
    {
        if (notation.Names is { } names)
            Texts(name, nodes.Select(node => names[node]));
        else
            Arcs(name, nodes);
    }

    public void Levels(IReadOnlyList<LevelSize> levels) => Objects("levels", levels, level =>
    {
        Number("vertices", level.Vertices);
        Number("edges", level.Edges);
    });

    private void Value(ExactNumber number) => json.WriteRawValue(number.ToString(), skipInputValidation: true);

    private void ValueOrNull(ExactNumber? value)
    {
        if (value is { } number)
            Value(number);
        else
            json.WriteNullValue();
    }

    private void Rows<T>(string name, IEnumerable<T[]> rows, Action<T> write) => Array(name, rows, row =>
    {
        json.WriteStartArray();
        foreach (var item in row)
            write(item);
        json.WriteEndArray();
    });

    private void Value(Int128 value, int places)
    {
        if (value == 0 || (places == 0 && value == (long)value))
            json.WriteNumberValue((long)value);
        else
            Value(new ExactNumber(value, places));
    }

    private static void Format(AsciiWriter part, INarrowList values, int first, int end, int places)
    {
        Span<long> room = stackalloc long[INarrowList.RunLength];
        for (; first < end; first += room.Length)
        {
            var run = values.Run(first, room);
            for (int at = 0; at < run.Length; at++)
            {
                // Most flows are 0, and in an assignment nearly all.
                for (; at + 4 < run.Length && (run[at] | run[at + 1] | run[at + 2] | run[at + 3]) == 0; at += 4)
                    part.Eight(",0,0,0,0"u8);
                if (places == 0)
                    part.Field(run[at], ',');
                else
                    part.Field(run[at], places, ',');
            }
        }
    }

    /// <summary>An array, whose formatter puts a comma before each item.</summary>
    private void InParts(string name, int count, AsciiWriter.PartFormatter format)
    {
        json.WriteStartArray(name);
        AsciiWriter.InParts(count, threads, format, text =>
        {
            json.WriteRawValue(text[1..], skipInputValidation: true);
            FlushIfFull();
        });
        json.WriteEndArray();
    }

    private void FlushIfFull()
    {
        if (json.BytesPending > FlushSize)
            json.Flush();
    }

    private void Array<T>(string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            FlushIfFull();
        }

        json.WriteEndArray();
    }
}

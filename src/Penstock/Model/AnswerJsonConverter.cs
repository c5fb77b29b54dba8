using System.Collections;
using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Penstock.Model;

/// <summary>An answer, or a part of one, as JSON. It lists only what it has in its status.</summary>
internal interface IJsonFields
{
    /// <summary>
    /// A value is a number, a text, an enum, a key, another <see cref="IJsonFields"/> or a list of them.
    /// </summary>
    IEnumerable<(string Name, object? Value)> JsonFields();
}

/// <summary>
/// Writes any answer as a JSON object, with its status and with the numbers and flows that it has in that status.
/// System.Text.Json finds it by itself. It is public so that a source-generated context can use it too.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AnswerJsonConverter : JsonConverter<object>
{
    private static readonly ExactNumberJsonConverter Numbers = new();

    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IJsonFields).IsAssignableFrom(typeToConvert);

    /// <summary>An answer comes only from a solve, so it cannot be read.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("An answer cannot be read from JSON. Read its fields into a type of your own.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, object? value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(options);
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case IJsonFields answer:
                WriteFields(writer, answer, options);
                break;
            case BigInteger whole:
                Numbers.Write(writer, new ExactNumber(whole, places: 0), options);
                break;
            case Int128 whole when whole != (long)whole:
                Numbers.Write(writer, new ExactNumber(whole, places: 0), options);
                break;
            case Int128 whole:
                writer.WriteNumberValue((long)whole);
                break;
            case ExactNumber number:
                Numbers.Write(writer, number, options);
                break;
            case double number when !double.IsFinite(number):
                writer.WriteStringValue(number.ToString(CultureInfo.InvariantCulture));
                break;
            case IEnumerable items and not string:
                writer.WriteStartArray();
                foreach (object? item in items)
                    Write(writer, item, options);
                writer.WriteEndArray();
                break;
            case var _ when options.TryGetTypeInfo(value.GetType(), out var known):
                JsonSerializer.Serialize(writer, value, known);
                break;
            default:
                WriteUnknown(writer, value);
                break;
        }
    }

    /// <summary>A source-generated context knows only the types that it lists.</summary>
    private static void WriteUnknown(Utf8JsonWriter writer, object value)
    {
        if (value is bool flag)
            writer.WriteBooleanValue(flag);
        else if (value is double or float)
            writer.WriteNumberValue(Convert.ToDouble(value, CultureInfo.InvariantCulture));
        else if (value is int or long or Enum)
            writer.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
        else
            writer.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
    }

    private void WriteFields(Utf8JsonWriter writer, IJsonFields answer, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (var (name, value) in answer.JsonFields())
        {
            if (value is null && options.DefaultIgnoreCondition != JsonIgnoreCondition.Never)
                continue;
            writer.WritePropertyName(options.PropertyNamingPolicy?.ConvertName(name) ?? name);
            Write(writer, value, options);
        }

        writer.WriteEndObject();
    }
}

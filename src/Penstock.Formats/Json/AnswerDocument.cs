using System.Buffers;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Penstock.Formats.Text;

namespace Penstock.Formats.Json;

/// <summary>The fields of a saved answer that make a claim. Any others are skipped.</summary>
internal sealed class AnswerDocument
{
    public string? Status { get; set; }

    public BigInteger? Objective { get; set; }

    public BigInteger? Threshold { get; set; }

    public BigInteger? Cost { get; set; }

    public BigInteger? Shortfall { get; set; }

    public BigInteger? Imbalance { get; set; }

    public List<Int128>? Flows { get; set; }

    public List<Int128>? FeasibleFlows { get; set; }

    public List<Int128>? Potentials { get; set; }

    public List<Int128>? Cut { get; set; }

    public List<Int128>? Cycle { get; set; }

    public List<Int128>? Path { get; set; }

    /// <exception cref="InputException">The input is not JSON of this shape.</exception>
    /// <exception cref="FlawedAnswerException">A number is not one that a certificate can hold.</exception>
    public static AnswerDocument Read(Stream input, string name)
    {
        try
        {
            return JsonSerializer.Deserialize(InputDecoding.Decode(input), AnswerContext.Default.AnswerDocument)
                ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            string place = fault.Path is null or "$" ? "" : $" at {fault.Path}";
            throw new InputException(
                name, (fault.LineNumber ?? 0) + 1, $"this is not an answer as 'solve --format json' writes it{place}");
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{name}: the gzip data is damaged or cut short");
        }
    }
}

/// <summary>The answer is readable, but lacks or misstates part of its proof.</summary>
internal sealed class FlawedAnswerException(string message) : Exception(message);

internal sealed class ExactIntegerConverter<T> : JsonConverter<T>
    where T : struct, IBinaryInteger<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.Number)
            throw new JsonException();
        if (reader.TryGetInt64(out long small))
            return T.CreateTruncating(small);

        var text = reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan;
        var kind = IntegerText.Parse(text, out var value);
        if (kind == WholeKind.Whole && T.CreateSaturating(value) is var held && BigInteger.CreateTruncating(held) == value)
            return held;
        throw new FlawedAnswerException(
            $"{Fields.Quote(text)} is {(kind == WholeKind.Fractional ? "not a whole number" : "too large")}");
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        throw new NotSupportedException();
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    AllowDuplicateProperties = false,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(ExactIntegerConverter<Int128>), typeof(ExactIntegerConverter<BigInteger>)])]
[JsonSerializable(typeof(AnswerDocument))]
internal sealed partial class AnswerContext : JsonSerializerContext;

using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Answers;

/// <summary>The fields of a saved answer that make a claim. Any others are skipped.</summary>
internal sealed class AnswerDocument
{
    /// <summary>The <see cref="Sense"/> of an answer about profits.</summary>
    public const string Maximize = "maximize";

    public string? Status { get; set; }

    public string? Sense { get; set; }

    public ExactNumber? Tolerance { get; set; }

    public string? Balance { get; set; }

    public bool? Whole { get; set; }

    public ExactNumber? Gap { get; set; }

    public ExactNumber? Objective { get; set; }

    public ExactNumber? ErrorBound { get; set; }

    public ExactNumber? Threshold { get; set; }

    public ExactNumber? Cost { get; set; }

    public ExactNumber? Shortfall { get; set; }

    public ExactNumber? Imbalance { get; set; }

    public ExactNumber? Sent { get; set; }

    public ExactNumber? Price { get; set; }

    public bool Model { get; set; }

    public Dictionary<string, ExactNumber>? Variables { get; set; }

    public List<SavedPair>? Pairs { get; set; }

    public List<SavedAmount>? Unmet { get; set; }

    public List<SavedAmount>? Spare { get; set; }

    public List<ExactNumber>? Flows { get; set; }

    public List<ExactNumber>? FeasibleFlows { get; set; }

    public List<ExactNumber>? Potentials { get; set; }

    public List<Label>? Nodes { get; set; }

    public List<Label>? Cut { get; set; }

    public List<Label>? FullNodes { get; set; }

    public List<ExactNumber>? Cycle { get; set; }

    public List<ExactNumber>? Path { get; set; }

    /// <exception cref="InputException">The input is not JSON of this shape.</exception>
    public static AnswerDocument Read(Stream input, string name) =>
        Read(input, name, AnswerContext.Default.AnswerDocument, "solve");

    /// <summary>Reads the answer of a command, in that command's shape.</summary>
    /// <exception cref="InputException">The input is not JSON of this shape.</exception>
    public static T Read<T>(Stream input, string name, JsonTypeInfo<T> shape, string command)
    {
        try
        {
            return JsonSerializer.Deserialize(DecodedInput.From(input), shape) ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            string place = fault.Path is null or "$" ? "" : $" at {Notation.Printable(fault.Path)}";
            throw new InputException(
                name,
                (fault.LineNumber ?? 0) + 1,
                $"this is not an answer as '{command} --format json' writes it{place}");
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{name}: {DecodedInput.DamagedGzip}");
        }
    }
}

/// <summary>A node as an answer gives it: a name, or a number.</summary>
internal readonly record struct Label(string Text);

internal sealed record SavedPair(Label From, Label To, ExactNumber Cost);

internal sealed record SavedAmount(Label Node, ExactNumber Amount);

/// <summary>The answer is readable, but lacks or misstates part of its proof.</summary>
internal sealed class FlawedAnswerException(string message) : Exception(message);

internal sealed class ExactNumberConverter : JsonConverter<ExactNumber>
{
    public static ReadOnlySpan<byte> NumberIn(in Utf8JsonReader reader) => reader.TokenType != JsonTokenType.Number
        ? throw new JsonException()
        : reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan;

    public override ExactNumber Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var text = NumberIn(reader);
        return reader.TryGetInt64(out long whole) ? whole
            : ExactNumber.TryParse(text, out var value) == NumberKind.Number ? value
            : throw new JsonException();
    }

    public override void Write(Utf8JsonWriter writer, ExactNumber value, JsonSerializerOptions options) =>
        throw new NotSupportedException();
}

internal sealed class LabelConverter : JsonConverter<Label>
{
    public override Label Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(reader.TokenType == JsonTokenType.String
            ? reader.GetString() ?? ""
            : Encoding.UTF8.GetString(ExactNumberConverter.NumberIn(reader)));

    public override void Write(Utf8JsonWriter writer, Label value, JsonSerializerOptions options) =>
        throw new NotSupportedException();
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    AllowDuplicateProperties = false,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(ExactNumberConverter), typeof(LabelConverter)])]
[JsonSerializable(typeof(AnswerDocument))]
[JsonSerializable(typeof(SavedTransport))]
internal sealed partial class AnswerContext : JsonSerializerContext;

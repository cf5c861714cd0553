using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ParFsi.Cases;

namespace ParFsi.IO.Results;

/// <summary>Reads what <see cref="JsonOutput"/> wrote back into records. It reflects, so a fresh run never calls it.</summary>
internal static class JsonInput
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false),
            new NumberOrNull(),
            new Point(),
        },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { AddChecks } },
    };

    /// <summary>The format that a file declares, or null if it is none of ParFsi's.</summary>
    public static string? FormatOf(string path)
    {
        try
        {
            // The format comes first, and what follows may be long.
            var json = new Utf8JsonReader(TextFile.ReadBytes(path));
            return json.Read() && json.Read() && json.TokenType == JsonTokenType.PropertyName && json.ValueTextEquals("format")
                && json.Read() && json.TokenType == JsonTokenType.String ? json.GetString() : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    public static T Read<T>(string path, StoredFormat format)
    {
        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path));
            var root = document.RootElement;
            format.Require(path, root.GetProperty("format").GetString(), root.GetProperty("format_version").GetInt32());
            return root.Deserialize<T>(Options)!;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw format.Foreign(path, error is JsonException ? error.Message : null);
        }
    }

    /// <summary>A value that is missing must not pass for 0, nor a missing status for "finished".</summary>
    private static void AddChecks(JsonTypeInfo type)
    {
        if (type.Kind == JsonTypeInfoKind.None)
            return;
        foreach (var field in type.Properties)
        {
            field.IsRequired = field.AssociatedParameter is { IsNullable: false, HasDefaultValue: false }
                || field is { Name: "status" or "command", Set: not null };
        }
        type.OnDeserialized = static value =>
        {
            if (StoredCheck.Fault(value) is { } fault)
                throw new JsonException(fault);
        };
    }

    private sealed class NumberOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }

    private sealed class Point : JsonConverter<Vec3>
    {
        public override Vec3 Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<double[]>(ref reader, options) is { Length: 2 or 3 } values
                ? Vec3.At(values, 0, values.Length)
                : throw new JsonException("A point needs two or three numbers.");

        public override void Write(Utf8JsonWriter writer, Vec3 value, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }
}

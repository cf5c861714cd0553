using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using ParFsi.Cases;

namespace ParFsi.IO.Results;

/// <summary>
/// The manner of all of ParFsi's JSON: a vector or a small record stays on one line, a number that is not finite is null,
/// and a value that does not apply is left out. It is written by hand, since a serialiser is slow to start.
/// </summary>
public static class JsonOutput
{
    private static readonly JsonWriterOptions OneLine = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes one object, and a line end.</summary>
    public static void Write(Stream stream, Action<Utf8JsonWriter> fields)
    {
        using (var json = new Utf8JsonWriter(stream, OneLine with { Indented = true }))
        {
            json.WriteStartObject();
            fields(json);
            json.WriteEndObject();
        }
        stream.WriteByte((byte)'\n');
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is not { } number)
            return;
        json.WritePropertyName(name);
        Value(json, number);
    }

    public static void Text(this Utf8JsonWriter json, string name, string? value)
    {
        if (value is not null)
            json.WriteString(name, value);
    }

    public static void Vector(this Utf8JsonWriter json, string name, IReadOnlyList<double> values)
    {
        json.WritePropertyName(name);
        Inline(json, "", line =>
        {
            line.WriteStartArray();
            for (var i = 0; i < values.Count; i++)
                Value(line, values[i]);
            line.WriteEndArray();
        });
    }

    public static void Texts(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    /// <summary>An object, unless the item is null.</summary>
    public static void Record<T>(this Utf8JsonWriter json, string name, T? item, Action<Utf8JsonWriter, T> fields) where T : class
    {
        if (item is null)
            return;
        json.WriteStartObject(name);
        fields(json, item);
        json.WriteEndObject();
    }

    /// <summary>An array of objects.</summary>
    public static void Records<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> fields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            fields(json, item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>An array of objects, each on one line.</summary>
    public static void Rows<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> fields)
    {
        json.WriteStartArray(name);
        var indent = json.Options.Indented ? "\n" + new string(' ', json.Options.IndentSize * json.CurrentDepth) : "";
        foreach (var item in items)
        {
            Inline(json, indent, line =>
            {
                line.WriteStartObject();
                fields(line, item);
                line.WriteEndObject();
            });
            if (json.BytesPending > 1 << 16)
                json.Flush();
        }
        json.WriteEndArray();
    }

    public static void Coefficients(this Utf8JsonWriter json, string name, IEnumerable<Coefficient> coefficients) =>
        json.Rows(name, coefficients, static (row, coefficient) =>
        {
            row.Text("model", coefficient.Model);
            row.Number("frequency", coefficient.Frequency ?? double.NaN);
            row.Text("moving", coefficient.Moving);
            row.Text("motion", coefficient.Motion);
            row.Text("on", coefficient.On);
            row.Text("force", coefficient.Force);
            row.Number("mass", coefficient.Mass);
            row.Number("damping", coefficient.Damping);
            row.Number("mass_error", coefficient.MassError);
            row.Number("damping_error", coefficient.DampingError);
            row.Number("amplitude", coefficient.Amplitude);
            row.Number("phase", coefficient.Phase);
            row.Number("uncertainty", coefficient.Uncertainty);
            row.Text("doubt", coefficient.Doubt?.Key());
        });

    private static void Value(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
    }

    private static void Inline(Utf8JsonWriter json, string before, Action<Utf8JsonWriter> value)
    {
        var text = new ArrayBufferWriter<byte>();
        text.Write(System.Text.Encoding.UTF8.GetBytes(before));
        using (var line = new Utf8JsonWriter(text, OneLine))
            value(line);
        json.WriteRawValue(text.WrittenSpan, skipInputValidation: true);
    }
}

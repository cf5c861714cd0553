using System.Buffers;
using System.Collections;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ParFsi.IO.Results;

/// <summary>
/// Writes any record as JSON, in one manner: a vector or a small record in a list stays on one line, a number that is not
/// finite is null, and a value that does not apply is left out.
/// </summary>
public static class JsonOutput
{
    private static readonly JsonWriterOptions OneLine = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes one object, and a line end.</summary>
    public static void Write(Stream stream, object record)
    {
        using (var json = new Utf8JsonWriter(stream, OneLine with { Indented = true }))
            Value(json, record);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>One object with the fields of all these records. Of two with the same name, the first stays.</summary>
    public static OrderedDictionary<string, object?> Merge(params object[] records)
    {
        var merged = new OrderedDictionary<string, object?>();
        foreach (var record in records)
        {
            foreach (var field in RecordShape.Of(record.GetType()).Fields)
                merged.TryAdd(field.Name.Value, ValueOf(field, record));
        }
        return merged;
    }

    /// <summary>As its <c>summary.json</c> has them.</summary>
    public static OrderedDictionary<string, object?> Fields(SweepSummary sweep) =>
        Merge(StoredFormat.Sweep.Header, new { sweep.Command, sweep.Status, sweep.Keys, sweep.Axes }, sweep);

    public static OrderedDictionary<string, object?> Without(
        this OrderedDictionary<string, object?> fields, params string[] names) => new(fields.ExceptBy(names, field => field.Key));

    /// <summary>Some nulls do apply: the frequency of the inviscid limit, and the onsets of a stable flow.</summary>
    private static object? ValueOf(RecordField field, object record) => field.Get(record) ?? (record, field.Name.Value) switch
    {
        (_, "frequency") or (Summary { Command: "stability", Status: RunStatus.Finished }, "critical" or "shedding") =>
            double.NaN,
        _ => null,
    };

    private static void Value(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case double number when double.IsFinite(number): json.WriteNumberValue(number); break;
            case double or null: json.WriteNullValue(); break;
            case string text: json.WriteStringValue(text); break;
            case int count: json.WriteNumberValue(count); break;
            case long count: json.WriteNumberValue(count); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case Enum kind: json.WriteStringValue(kind.Key()); break;
            case Vec3(var x, var y, var z): Value(json, z == 0 ? new[] { x, y } : [x, y, z]); break;
            case IDictionary table: Table(json, table); break;
            case IEnumerable<double> when json.Options.Indented: Lines(json, new[] { value }, ""); break;
            case IEnumerable items: List(json, items); break;
            default: Record(json, value); break;
        }
    }

    private static void Record(Utf8JsonWriter json, object record)
    {
        json.WriteStartObject();
        foreach (var field in RecordShape.Of(record.GetType()).Fields)
        {
            if (ValueOf(field, record) is not { } value)
                continue;
            json.WritePropertyName(field.Name);
            Value(json, value);
        }
        json.WriteEndObject();
    }

    private static void Table(Utf8JsonWriter json, IDictionary table)
    {
        json.WriteStartObject();
        foreach (string name in table.Keys)
        {
            if (table[name] is not { } value)
                continue;
            json.WritePropertyName(name);
            Value(json, value);
        }
        json.WriteEndObject();
    }

    private static void List(Utf8JsonWriter json, IEnumerable items)
    {
        json.WriteStartArray();
        var first = json.Options.Indented ? items.Cast<object>().FirstOrDefault() : null;
        if (first is not (null or IConvertible or IEnumerable) && RecordShape.Of(first.GetType()).IsRow)
        {
            Lines(json, items, "\n" + new string(' ', json.Options.IndentSize * json.CurrentDepth));
        }
        else
        {
            foreach (var item in items)
                Value(json, item);
        }
        json.WriteEndArray();
    }

    private static void Lines(Utf8JsonWriter json, IEnumerable items, string indent)
    {
        var text = new ArrayBufferWriter<byte>();
        using var line = new Utf8JsonWriter(text, OneLine);
        foreach (var item in items)
        {
            text.ResetWrittenCount();
            Encoding.UTF8.GetBytes(indent, text);
            line.Reset();
            Value(line, item);
            line.Flush();
            json.WriteRawValue(text.WrittenSpan, skipInputValidation: true);
            if (json.BytesPending > 1 << 16)
                json.Flush();
        }
    }
}

using System.Collections;
using System.Text;
using System.Text.Json;
using csFastFloat;

namespace ParFsi.IO.Results;

/// <summary>Reads what <see cref="JsonOutput"/> wrote back into records, a part of the file at a time.</summary>
internal ref struct JsonInput(Stream stream)
{
    // A matrix repeats a few labels millions of times.
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> texts =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private Utf8JsonReader json = new([], isFinalBlock: false, default);
    private ReadOnlySpan<byte> block;
    private byte[] buffer = new byte[1 << 16];

    /// <summary>The format that a file declares, or null if it is none of ParFsi's.</summary>
    public static string? FormatOf(string path)
    {
        try
        {
            return Read<string>(path, "format");
        }
        catch (Exception error) when (IsDamage(error))
        {
            return null;
        }
    }

    public static T Read<T>(string path, StoredFormat format)
    {
        try
        {
            format.Require(path, Read<string>(path, "format"), Read<int>(path, "format_version"));
            return Read<T>(path, field: null);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw format.Foreign(path, error.Message);
        }
    }

    /// <summary>A record that stands within another file. Damage is an <see cref="IOException"/>.</summary>
    public static T Parse<T>(string text)
    {
        try
        {
            return Read<T>(new MemoryStream(Encoding.UTF8.GetBytes(text)), field: null);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new IOException(error.Message);
        }
    }

    private static bool IsDamage(Exception error) =>
        error is JsonException or InvalidOperationException or FormatException or IOException or UnauthorizedAccessException;

    /// <summary>The whole file, or one field of it.</summary>
    private static T Read<T>(string path, string? field)
    {
        // A small file may have been through an editor, and so be in any encoding.
        using Stream stream = new FileInfo(path) is { Exists: true, Length: > 1 << 20 }
            ? File.OpenRead(path)
            : new MemoryStream(Encoding.UTF8.GetBytes(TextFile.Read(path)));
        return Read<T>(stream, field);
    }

    private static T Read<T>(Stream stream, string? field)
    {
        var input = new JsonInput(stream);
        input.Next();
        if (field is not null)
            input.Find(field);
        var value = (T)input.Value(typeof(T));
        return field is not null || input.Next() == JsonTokenType.None ? value : throw new JsonException("It has two values.");
    }

    private object Value(Type type) => json.TokenType switch
    {
        JsonTokenType.Number when type == typeof(double) => FastDoubleParser.ParseDouble(json.ValueSpan),
        JsonTokenType.Null when type == typeof(double) => double.NaN,
        JsonTokenType.Number when type == typeof(int) => json.GetInt32(),
        JsonTokenType.Number when type == typeof(long) => json.GetInt64(),
        JsonTokenType.True or JsonTokenType.False when type == typeof(bool) => json.GetBoolean(),
        JsonTokenType.String when type == typeof(string) => Text(),
        JsonTokenType.String when type.IsEnum => Kind(type, Text()),
        JsonTokenType.StartArray when type == typeof(Vec3) => List(typeof(double)) is double[] { Length: 2 or 3 } point
            ? Vec3.At(point, 0, point.Length)
            : throw new JsonException("A point needs two or three numbers."),
        JsonTokenType.StartArray when type.GenericTypeArguments is [var item] => List(item),
        JsonTokenType.StartObject when type.GenericTypeArguments is [_, var item] => Table(item),
        JsonTokenType.StartObject when type.IsClass && type != typeof(string) => Record(RecordShape.Of(type)),
        _ => throw new JsonException($"A value of kind {json.TokenType} stands where it does not belong."),
    };

    private static Enum Kind(Type type, string word) =>
        Enum.GetValues(type).Cast<Enum>().FirstOrDefault(kind => kind.Key() == word)
        ?? throw new JsonException($"\"{word}\" is no {type.Name}.");

    private readonly string Text()
    {
        Span<char> letters = json.ValueSpan.Length <= 64 ? stackalloc char[64] : new char[json.ValueSpan.Length];
        letters = letters[..json.CopyString(letters)];
        if (!texts.TryGetValue(letters, out var text))
            texts.Set.Add(text = new(letters));
        return text;
    }

    private Array List(Type item)
    {
        var items = new ArrayList();
        while (Next() != JsonTokenType.EndArray)
            items.Add(Value(item));
        return items.ToArray(item);
    }

    private IDictionary Table(Type item)
    {
        var table = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), item))!;
        while (Next() != JsonTokenType.EndObject)
        {
            var name = Text();
            Next();
            table[name] = Value(item);
        }
        return table;
    }

    private object Record(RecordShape shape)
    {
        var (record, fields) = (shape.Create(), shape.Fields);
        Span<bool> found = stackalloc bool[fields.Length];
        for (var i = -1; Next() != JsonTokenType.EndObject;)
        {
            i = IndexOfName(fields, i);
            if (i >= 0 && (found[i] = fields[i].IsStored))
                fields[i].Set(record, Next() == JsonTokenType.Null && fields[i].MayBeNull ? null : Value(fields[i].Type));
            else
                SkipValue();
        }
        for (var i = 0; i < fields.Length; i++)
        {
            if (!found[i] && fields[i].IsRequired)
                throw new JsonException($"A \"{fields[i].Name}\" is missing.");
        }
        return StoredCheck.Fault(record) is { } fault ? throw new JsonException(fault) : record;
    }

    /// <summary>Or -1. Fields usually come in their order, so the search starts after the last one.</summary>
    private readonly int IndexOfName(RecordField[] fields, int last)
    {
        for (var i = last + 1; i <= last + fields.Length; i++)
        {
            if (json.ValueTextEquals(fields[i % fields.Length].Name.EncodedUtf8Bytes))
                return i % fields.Length;
        }
        return -1;
    }

    private void Find(string field)
    {
        while (Next() == JsonTokenType.PropertyName && !json.ValueTextEquals(field))
            SkipValue();
        if (json.TokenType != JsonTokenType.PropertyName)
            throw new JsonException($"Its \"{field}\" is missing.");
        Next();
    }

    private void SkipValue()
    {
        var depth = json.CurrentDepth;
        if (Next() is not (JsonTokenType.StartArray or JsonTokenType.StartObject))
            return;
        do
            Next();
        while (json.CurrentDepth > depth);
    }

    /// <summary>Moves to the next token, which is none at the end of the file.</summary>
    private JsonTokenType Next()
    {
        while (!json.Read())
        {
            if (json.IsFinalBlock)
                return JsonTokenType.None;
            var rest = block[(int)json.BytesConsumed..];
            buffer = rest.Length < buffer.Length ? buffer : new byte[2 * buffer.Length];
            rest.CopyTo(buffer);
            var read = stream.Read(buffer.AsSpan(rest.Length));
            block = buffer.AsSpan(0, rest.Length + read);
            json = new(block, isFinalBlock: read == 0, json.CurrentState);
        }
        return json.TokenType;
    }
}

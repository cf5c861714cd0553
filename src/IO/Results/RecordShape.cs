using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ParFsi.IO.Results;

/// <summary>
/// A record as files have it: a field for each public property, in snake case. It takes the place of
/// <see cref="JsonSerializer"/>, which even with generated metadata compiles some 570 methods when first used.
/// </summary>
internal sealed class RecordShape
{
    private static readonly ConcurrentDictionary<Type, RecordShape> Known = new();

    private readonly ConstructorInfo constructor;
    private Func<object>? copyBlank;

    private RecordShape(Type type)
    {
        constructor = type.GetConstructors()[0];
        var parameters = constructor.GetParameters();
        Fields = Array.ConvertAll(type.GetProperties(BindingFlags.Public | BindingFlags.Instance), property => new RecordField(
            property, Array.Exists(parameters, parameter => parameter.Name == property.Name && !parameter.HasDefaultValue)));
        IsRow = !Array.Exists(Fields, field => field.Type != typeof(string)
            && field.Type.IsAssignableTo(typeof(IEnumerable)) && !field.Type.IsAssignableTo(typeof(IEnumerable<double>)));
    }

    public RecordField[] Fields { get; }

    /// <summary>Whether it holds no lists but vectors, and so fits on a line.</summary>
    public bool IsRow { get; }

    public static RecordShape Of(Type type) => Known.GetOrAdd(type, static type => new(type));

    /// <summary>A record whose fields are still to be set.</summary>
    public object Create() => (copyBlank ??= Copier())();

    // Copying a record is several times quicker than calling its constructor by reflection.
    private Func<object> Copier()
    {
        var defaults = constructor.GetParameters().Select(parameter => parameter.HasDefaultValue ? parameter.DefaultValue : null);
        var blank = constructor.Invoke([.. defaults]);
        return blank.GetType().GetMethod("<Clone>$")!.CreateDelegate<Func<object>>(blank);
    }
}

/// <param name="isArgument">Whether the record's constructor asks for it.</param>
internal sealed class RecordField(PropertyInfo property, bool isArgument)
{
    // Reflection compiles a stub for each accessor that it calls twice, and none for the field behind it.
    private readonly FieldInfo? store =
        property.DeclaringType!.GetField($"<{property.Name}>k__BackingField", BindingFlags.NonPublic | BindingFlags.Instance);
    private bool? isRequired;

    public JsonEncodedText Name { get; } = JsonEncodedText.Encode(
        JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name), JavaScriptEncoder.UnsafeRelaxedJsonEscaping);

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    /// <summary>A computed property is written, and not read back.</summary>
    public bool IsStored => store is not null;

    public bool MayBeNull => Type != property.PropertyType
        || (!Type.IsValueType && new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable);

    /// <summary>A value that is missing must not pass for 0, nor a missing status for "finished".</summary>
    public bool IsRequired => isRequired ??= isArgument ? !MayBeNull : IsStored && Name.Value is "status" or "command";

    public object? Get(object record) => store is null ? property.GetValue(record) : store.GetValue(record);

    public void Set(object record, object? value) => store!.SetValue(record, value);
}

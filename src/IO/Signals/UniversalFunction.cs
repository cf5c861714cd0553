using System.Buffers.Binary;

namespace ParFsi.IO.Signals;

/// <summary>The eleven records that describe a function in a Universal file's data set 58.</summary>
internal sealed class UniversalFunction
{
    private const int RealSingle = 2, RealDouble = 4, TimeResponse = 1, TimeData = 17;

    private static readonly string[] Kinds =
    [
        "a general function", "a time response", "an auto spectrum", "a cross spectrum", "a frequency response function",
        "a transmissibility", "a coherence", "an auto correlation", "a cross correlation", "a power spectral density",
        "an energy spectral density", "a probability density", "a spectrum",
    ];

    private readonly string place, name;
    private readonly int kind, direction, precision, count;
    private readonly bool isEven;
    private readonly double start, step;
    private readonly (int Type, string? Label, string? Unit) abscissa, ordinate;

    public UniversalFunction(byte[][] records, string place)
    {
        this.place = place;
        var form = new List<double>();
        UniversalFile.AddNumbers(Text(records[6]), form);
        if (form is not [2 or 4 or 5 or 6, >= 0, 0 or 1, _, _, ..] || !int.TryParse(Field(records[5], 0, 5), out kind))
            throw new InputException($"{place}: the header of data set 58 is damaged or cut short.");
        (precision, count, isEven, start, step) = ((int)form[0], (int)form[1], form[2] == 1, form[3], form[4]);
        (abscissa, ordinate) = (Axis(records[7]), Axis(records[8]));
        direction = int.TryParse(Field(records[5], 51, 4), out var number) && Math.Abs(number) <= 6 ? number : 0;
        name = Named(Text(records[0])) ?? Named(Field(records[5], 31, 10)) ?? ordinate.Label ?? "NONE";
    }

    /// <summary>What it is, unless it is a time history.</summary>
    public string? OtherKind =>
        kind > TimeResponse || kind < 0 ? Kinds.ElementAtOrDefault(kind) ?? $"a function of type {kind}"
        : precision is not (RealSingle or RealDouble) ? "a complex function"
        : abscissa.Type == TimeData || Quantity.Time.Find(abscissa.Unit ?? "") is not null ? null
        : kind == TimeResponse && abscissa.Type <= 1 ? null
        : $"a function of {(abscissa.Type == 18 ? "frequency" : abscissa.Label ?? "something unnamed")}";

    /// <summary>The numbers of data set 58b, in the order that 58 has them.</summary>
    public List<double> Decode(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        var numbers = new List<double>();
        if (OtherKind is not null || count == 0)
            return numbers;
        // An uneven abscissa should be in single precision, but some programs give it the ordinate's.
        var size = precision == RealSingle ? 4 : 8;
        var timeSize = bytes.Length / count - size;
        if (bytes.Length % count != 0 || (isEven ? timeSize != 0 : timeSize != 4 && timeSize != size))
            throw new InputException($"{place}: {bytes.Length} bytes cannot hold its {count} samples.");
        for (; !bytes.IsEmpty; bytes = bytes[(timeSize + size)..])
        {
            if (!isEven)
                numbers.Add(Number(bytes[..timeSize], isBigEndian));
            numbers.Add(Number(bytes.Slice(timeSize, size), isBigEndian));
        }
        return numbers;
    }

    /// <param name="system">The units of length and force in SI, if a data set 164 gave them.</param>
    public Channel Channel(List<double> numbers, (double Length, double Force)? system)
    {
        // A last line may be filled with zeros.
        var (stride, warnings) = (isEven ? 1 : 2, new List<string>());
        var length = Math.Min(count, numbers.Count / stride);
        if (length < count || numbers.Skip(count * stride).Any(number => number != 0))
            warnings.Add($"{place} has {numbers.Count / stride} samples, and its header says {count}.");
        var isTranslation = Math.Abs(direction) is >= 1 and <= 3;
        var (axis, sign) = isTranslation ? ("xyz".Substring(Math.Abs(direction) - 1, 1), Math.Sign(direction)) : (null, 1);
        if (sign < 0)
            warnings.Add($"{place}: '{name}' was measured along -{axis}. Its sign was changed, to be along +{axis}.");

        var quantity = Math.Abs(direction) > 3 ? null : ordinate.Type switch
        {
            8 => Quantity.Displacement,
            12 => Quantity.Acceleration,
            9 or 13 => Quantity.Force,
            _ => null,
        };
        return new(
            new(name, Unit(quantity, system, warnings)) { Kind = quantity, Axis = axis },
            new("abscissa", abscissa.Unit ?? "s"),
            [.. Enumerable.Range(0, length).Select(i => isEven ? start + i * step : numbers[2 * i])],
            [.. Enumerable.Range(0, length).Select(i => sign * numbers[stride * i + stride - 1])],
            sample => $"{place}, sample {sample + 1}")
        { Warnings = warnings };
    }

    /// <summary>The function's own label comes before the file's system of units.</summary>
    private string? Unit(Quantity? quantity, (double Length, double Force)? system, List<string> warnings)
    {
        if (system is not var (length, force))
            return ordinate.Unit;
        if (quantity is null)
            return ordinate.Unit ?? (length == 1 && force == 1 ? null : "some unit of data set 164");
        var factor = quantity == Quantity.Force ? force : length;
        bool IsSystems(double other) => Math.Abs(other / factor - 1) < 1e-5;
        var unit = Array.Find(quantity.Units, known => IsSystems(known.Factor)).Name ?? $"{factor:G6} {quantity.Units[0].Name}";
        if (quantity.Find(ordinate.Unit ?? "") is { } labelled && !IsSystems(labelled.Factor))
            warnings.Add($"{place}: '{name}' is labelled {ordinate.Unit}, which counts, though data set 164 says {unit}.");
        return ordinate.Unit ?? unit;
    }

    private static double Number(ReadOnlySpan<byte> bytes, bool isBigEndian) => (bytes.Length, isBigEndian) switch
    {
        (4, true) => BinaryPrimitives.ReadSingleBigEndian(bytes),
        (4, false) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
        (_, true) => BinaryPrimitives.ReadDoubleBigEndian(bytes),
        (_, false) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
    };

    /// <summary>Records 8 and 9, in the format I10, 3I5, 2(1X, 20A1).</summary>
    private static (int Type, string? Label, string? Unit) Axis(byte[] record)
    {
        // Programs count the columns of UTF-8 in bytes or in letters. The blank before the unit tells which.
        var (text, gap) = (Text(record), Math.Min(46, record.Length));
        var unit = gap == record.Length || record[gap] == ' ' ? Text(record.AsSpan(gap)) : text[Math.Min(gap, text.Length)..];
        return (int.TryParse(Field(record, 0, 10), out var type) ? type : 0, Named(Field(record, 26, 20)), Named(unit));
    }

    private static string Field(byte[] record, int first, int width) => Text([.. record.Skip(first).Take(width)]).Trim();

    private static string Text(ReadOnlySpan<byte> bytes) => TextFile.EightBit(bytes).GetString(bytes).Replace('\0', ' ');

    private static string? Named(string text) => text.Trim() is "" or "NONE" or "None" or "none" ? null : text.Trim();
}

using System.Globalization;
using System.Text;

namespace ParFsi.IO.Signals;

/// <summary>A kind of column: the words that name it, and its units with their values in SI.</summary>
internal sealed record Quantity(
    string Name, string UnitOption, string[] Words, string[] Symbols, (string Name, double Factor)[] Units)
{
    private const double Gravity = 9.80665, Inch = 0.0254, PoundForce = 0.45359237 * Gravity;

    public static Quantity Time { get; } = new(
        "time", "--time-unit", ["time", "temps", "zeit", "tempo", "timestamp"], ["t"],
        [
            ("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9), ("min", 60),
            ("sec", 1), ("secs", 1), ("second", 1), ("msec", 1e-3), ("millisecond", 1e-3), ("microsecond", 1e-6),
        ]);

    public static Quantity Displacement { get; } = new(
        "displacement", "--motion-unit", ["displacement", "disp", "position", "deplacement", "weg", "spostamento"], ["x"],
        [
            ("m", 1), ("cm", 1e-2), ("mm", 1e-3), ("µm", 1e-6), ("nm", 1e-9), ("in", Inch), ("mil", Inch / 1000),
            ("inch", Inch), ("inches", Inch), ("mils", Inch / 1000),
            ("metre", 1), ("meter", 1), ("millimetre", 1e-3), ("millimeter", 1e-3), ("micron", 1e-6),
        ]);

    public static Quantity Acceleration { get; } = new(
        "acceleration", "--motion-unit", ["acceleration", "accel", "acc", "beschleunigung", "accelerazione"], [],
        [
            ("m/s²", 1), ("cm/s²", 1e-2), ("mm/s²", 1e-3), ("g", Gravity), ("mg", Gravity / 1000),
            ("in/s²", Inch), ("ft/s²", 12 * Inch),
        ]);

    public static Quantity Force { get; } = new(
        "force", "--force-unit", ["force", "load", "kraft", "forza"], ["f", "fx"],
        [
            ("N", 1), ("mN", 1e-3), ("µN", 1e-6), ("daN", 10), ("kN", 1e3), ("kgf", Gravity), ("lbf", PoundForce), ("newton", 1),
            ("N/m", 1), ("mN/m", 1e-3), ("kN/m", 1e3), ("N/mm", 1e3),
        ]);

    public static Quantity[] All { get; } = [Time, Displacement, Acceleration, Force];

    public string ColumnOption => $"--{Name}-column";

    /// <summary>One of this unit in SI, or null if the unit is none of this quantity's.</summary>
    public double? Factor(string unit)
    {
        var plain = PlainUnit(unit);
        foreach (var (name, factor) in Units)
        {
            if (PlainUnit(name) == plain || (name.Length > 4 && name + "s" == plain))
                return factor;
        }
        return null;
    }

    /// <summary>Text in lower case, and without the accents that the words above may bear.</summary>
    public static string Plain(string text)
    {
        var plain = new StringBuilder();
        foreach (var letter in text.Trim().ToLowerInvariant())
        {
            if (char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark)
                plain.Append(
                    letter switch { 'é' or 'è' => 'e', 'µ' or 'μ' => 'u', '²' => '2', '\u00A0' => ' ', _ => letter });
        }
        return plain.ToString();
    }

    /// <summary>One spelling for m/s², m/s^2, m.s-2, m s⁻² and m_s2.</summary>
    public static string PlainUnit(string unit)
    {
        var plain = string.Concat(Plain(unit).Where(letter => !" ^*.·".Contains(letter))).Replace('⁻', '-').Replace('_', '/');
        return plain.Replace("/s/s", "/s2").Replace("s-2", "/s2").Replace("//", "/");
    }
}

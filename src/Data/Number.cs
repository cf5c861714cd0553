using System.Globalization;

namespace ParFsi.Data;

/// <summary>Numbers as pages and pictures show them. One that is missing or not finite is the empty text.</summary>
public static class Number
{
    public static string Text(double? number, int digits = 4)
    {
        if (number is not { } value || !double.IsFinite(value))
            return "";
        var size = Math.Abs(value);
        if (size == 0)
            return "0";
        if (size is < 1e-4 or >= 1e6)
            return value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
        var whole = size < 1 ? 0 : (int)Math.Log10(size + 0.5) + 1;
        return value.ToString($"G{Math.Max(digits, whole)}", CultureInfo.InvariantCulture);
    }

    /// <summary>0 for what is only round-off beside a value of the given size.</summary>
    public static double Clean(double value, double size) => Math.Abs(value) < 1e-11 * Math.Abs(size) ? 0 : value;

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Such as "1 rank" or "2 ranks".</summary>
    public static string Count(long count, string thing) => $"{Count(count)} {thing}{(count == 1 ? "" : "s")}";

    public static string With(double? number, string unit, int digits = 4) =>
        Text(number, digits) is { Length: > 0 } text ? $"{text} {unit}" : "";

    public static string Percent(double? fraction) => With(100 * fraction, "%", 2);

    public static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;
}

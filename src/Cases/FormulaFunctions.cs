namespace ParFsi.Cases;

/// <summary>The names that a formula may use.</summary>
internal static class FormulaFunctions
{
    public static string[] Variables { get; } = ["x", "y", "z", "t", "pi", "e"];

    public static Dictionary<string, Func<double, double>> OfOne { get; } = new()
    {
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["asinh"] = Math.Asinh,
        ["acosh"] = Math.Acosh,
        ["atanh"] = Math.Atanh,
        ["exp"] = Math.Exp,
        ["ln"] = Math.Log,
        ["log"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sqrt"] = Math.Sqrt,
        ["cbrt"] = Math.Cbrt,
        ["abs"] = Math.Abs,
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        ["sign"] = value => value > 0 ? 1 : value < 0 ? -1 : value,
        ["step"] = value => value >= 0 ? 1 : value < 0 ? 0 : value,
    };

    public static Dictionary<string, Func<double, double, double>> OfTwo { get; } = new()
    {
        ["min"] = Math.Min,
        ["max"] = Math.Max,
        ["hypot"] = double.Hypot,
        ["pow"] = Math.Pow,
        ["atan2"] = Math.Atan2,
        ["mod"] = (a, b) => a - b * Math.Floor(a / b),
    };

    public static IEnumerable<string> Names => OfOne.Keys.Concat(OfTwo.Keys);

    public static bool Has(string name) => OfOne.ContainsKey(name) || OfTwo.ContainsKey(name);

    /// <summary>What the function takes, if that is not this many arguments.</summary>
    public static string? Refuses(string name, int arguments) =>
        OfOne.ContainsKey(name) ? (arguments == 1 ? null : "one argument")
        : name is "min" or "max" or "hypot" ? (arguments >= 2 ? null : "two arguments or more")
        : arguments == 2 ? null : "two arguments";
}

namespace ParFsi.Cases;

/// <summary>A part of a formula, ready to evaluate.</summary>
internal delegate double FormulaTerm(double x, double y, double z, double t);

/// <summary>A function that a formula may call.</summary>
/// <param name="Takes">Its number of arguments, in words.</param>
/// <param name="Call">Null for any other number of them.</param>
internal sealed record FormulaFunction(string Takes, Func<FormulaTerm[], FormulaTerm?> Call)
{
    public static Dictionary<string, FormulaFunction> ByName { get; } = new()
    {
        ["sin"] = OfOne(Math.Sin),
        ["cos"] = OfOne(Math.Cos),
        ["tan"] = OfOne(Math.Tan),
        ["asin"] = OfOne(Math.Asin),
        ["acos"] = OfOne(Math.Acos),
        ["atan"] = OfOne(Math.Atan),
        ["sinh"] = OfOne(Math.Sinh),
        ["cosh"] = OfOne(Math.Cosh),
        ["tanh"] = OfOne(Math.Tanh),
        ["asinh"] = OfOne(Math.Asinh),
        ["acosh"] = OfOne(Math.Acosh),
        ["atanh"] = OfOne(Math.Atanh),
        ["exp"] = OfOne(Math.Exp),
        ["ln"] = OfOne(Math.Log),
        ["log"] = OfOne(Math.Log),
        ["log10"] = OfOne(Math.Log10),
        ["sqrt"] = OfOne(Math.Sqrt),
        ["cbrt"] = OfOne(Math.Cbrt),
        ["abs"] = OfOne(Math.Abs),
        ["floor"] = OfOne(Math.Floor),
        ["ceil"] = OfOne(Math.Ceiling),
        ["sign"] = OfOne(value => value > 0 ? 1 : value < 0 ? -1 : value),
        ["step"] = OfOne(value => value >= 0 ? 1 : value < 0 ? 0 : value),
        ["min"] = OfMany(Math.Min),
        ["max"] = OfMany(Math.Max),
        ["hypot"] = OfMany(double.Hypot),
        ["pow"] = OfTwo(Math.Pow),
        ["atan2"] = OfTwo(Math.Atan2),
        ["mod"] = OfTwo((a, b) => a - b * Math.Floor(a / b)),
    };

    private static FormulaFunction OfOne(Func<double, double> function) =>
        new("one argument", terms => terms is [var a] ? (x, y, z, t) => function(a(x, y, z, t)) : null);

    private static FormulaFunction OfTwo(Func<double, double, double> function) =>
        new("two arguments", terms => terms is [var a, var b] ? Apply(function, a, b) : null);

    private static FormulaFunction OfMany(Func<double, double, double> function) =>
        new("two arguments or more", terms => terms.Length > 1 ? terms.Aggregate((a, b) => Apply(function, a, b)) : null);

    private static FormulaTerm Apply(Func<double, double, double> function, FormulaTerm a, FormulaTerm b) =>
        (x, y, z, t) => function(a(x, y, z, t), b(x, y, z, t));
}

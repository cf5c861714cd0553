using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ParFsi.Cases.Checks;

/// <summary>The ranges that numbers must lie in.</summary>
internal static class Ranges
{
    // Beyond these, the powers of a length or a rate that the solver forms would overflow.
    private const double Least = 1e-30, Most = 1e30;

    public static void Positive(this Case problem, string key, double value)
    {
        problem.Finite(key, value);
        problem.Require(value > 0, key, $"must be positive, but is {value}.");
        problem.Require(value >= Least, key, $"{value} is too small to compute with. The units are SI.");
    }

    public static void AtLeast(this Case problem, string key, double value, double least)
    {
        problem.Finite(key, value);
        problem.Require(value >= least, key, $"must be {least} or more, but is {value}.");
    }

    /// <summary>For one of the <see cref="Limits"/>.</summary>
    public static void AtMost(this Case problem, string key, double count, int limit, string items, string? advice = null) =>
        problem.Require(
            count <= limit, key, $"{count:N0} {items} are more than the limit of {limit:N0}.{advice?.Insert(0, " ")}");

    public static void Finite(this Case problem, string key, double value)
    {
        problem.Require(double.IsFinite(value), key, $"must be a finite number, but is {value}.");
        problem.Require(Math.Abs(value) <= Most, key, $"{value} is too large to compute with. The units are SI.");
    }

    public static void Finite(this Case problem, string key, Vec3 vector)
    {
        for (var axis = 0; axis < 3; axis++)
            problem.Finite(key, vector[axis]);
    }

    public static void Finite(this Case problem, string key, IReadOnlyList<Formula> formulas)
    {
        foreach (var formula in formulas.Where(formula => !formula.UsesSpace))
        {
            var when = formula.UsesTime ? " at t = 0" : "";
            problem.Require(double.IsFinite(formula.Evaluate(default)), key, $"{formula.Text} is not a finite number{when}.");
        }
    }

    public static void Require(
        this Case problem, bool holds, string key, [InterpolatedStringHandlerArgument(nameof(holds))] Complaint message)
    {
        if (!holds)
            throw problem.Error(key, message.ToString());
    }

    /// <summary>A message that is put together only if its check fails, with decimal points in any culture.</summary>
    [InterpolatedStringHandler]
    internal readonly struct Complaint
    {
        private readonly StringBuilder? text;

        public Complaint(int literalLength, int formattedCount, bool holds, out bool needed) =>
            (needed, text) = (!holds, holds ? null : new StringBuilder(literalLength + 16 * formattedCount));

        public void AppendLiteral(string words) => text!.Append(words);

        public void AppendFormatted(object? value, string? format = null) =>
            text!.Append(value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value);

        public override string ToString() => $"{text}";
    }
}

using System.Globalization;

namespace ParFsi.Cases;

/// <summary>
/// Arithmetic in x, y, z and t. Evaluating one allocates nothing. Formulas are equal when their texts and tables are.
/// </summary>
public sealed class Formula : IEquatable<Formula>
{
    private readonly FormulaTerm function;

    internal Formula(string text, FormulaTerm function, bool usesSpace, bool usesTime)
    {
        (Text, UsesSpace, UsesTime) = (text, usesSpace, usesTime);
        this.function = function;
    }

    public string Text { get; }

    public bool UsesSpace { get; }

    public bool UsesTime { get; }

    /// <summary>Whether it varies across an extruded shape: with x or y.</summary>
    internal bool UsesSection { get; init; }

    internal bool UsesZ { get; init; }

    internal IReadOnlyList<TableCall> TableCalls { get; init; } = [];

    /// <summary>The median spacing, in seconds, of the finest table that it follows in time; null if there is none.</summary>
    internal double? TableStep => TableCalls.Where(call => call.UsesTime).Min(call => (double?)call.Step);

    public static Formula Constant(double value) =>
        new(value.ToString("R", CultureInfo.InvariantCulture), (_, _, _, _) => value, false, false);

    /// <summary>Reads text such as <c>4*y*(1 - y)*sin(pi*t)^2</c>.</summary>
    /// <exception cref="InputException">The text is no formula. The message shows where.</exception>
    public static Formula Parse(string text) => Parse(text, []);

    /// <summary>Reads text that may call some tables, such as <c>0.5*quake(t)</c>.</summary>
    /// <inheritdoc cref="Parse(string)" path="/exception"/>
    public static Formula Parse(string text, params IReadOnlyList<FormulaTable> tables) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? Constant(value)
            : FormulaParser.Parse(text.Trim(), tables, isSmooth: false);

    public double Evaluate(Vec3 point, double time = 0) => function(point.X, point.Y, point.Z, time);

    /// <summary>The vector that has a formula for each of its first components.</summary>
    internal static Vec3 Vector(IReadOnlyList<Formula> components, Vec3 point, double time)
    {
        double Component(int axis) => axis < components.Count ? components[axis].Evaluate(point, time) : 0;
        return new(Component(0), Component(1), Component(2));
    }

    /// <summary>The same formulas with splines through their tables, for where derivatives are taken.</summary>
    internal static IReadOnlyList<Formula> Smooth(IReadOnlyList<Formula> formulas)
    {
        static Formula Again(Formula formula) => formula.TableCalls.Count == 0
            ? formula
            : FormulaParser.Parse(formula.Text, [.. formula.TableCalls.Select(call => call.Table)], isSmooth: true);
        return formulas.All(formula => formula.TableCalls.Count == 0) ? formulas : [.. formulas.Select(Again)];
    }

    public bool Equals(Formula? other) => other is not null && Text == other.Text
        && TableCalls.Select(call => call.Table.Digest).SequenceEqual(other.TableCalls.Select(call => call.Table.Digest));

    public override bool Equals(object? obj) => Equals(obj as Formula);

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Text;
}

using System.Globalization;

namespace ParFsi.Cases;

/// <summary>Arithmetic in x, y, z and t. Evaluating one allocates nothing. Formulas are equal when their texts are.</summary>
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

    public static Formula Constant(double value) =>
        new(value.ToString("R", CultureInfo.InvariantCulture), (_, _, _, _) => value, false, false);

    /// <summary>Reads text such as <c>4*y*(1 - y)*sin(pi*t)^2</c>.</summary>
    /// <exception cref="InputException">The text is no formula. The message shows where.</exception>
    public static Formula Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? Constant(value)
            : FormulaParser.Parse(text.Trim());

    public double Evaluate(Vec3 point, double time = 0) => function(point.X, point.Y, point.Z, time);

    /// <summary>The vector that has a formula for each of its first components.</summary>
    internal static Vec3 Vector(IReadOnlyList<Formula> components, Vec3 point, double time)
    {
        double Component(int axis) => axis < components.Count ? components[axis].Evaluate(point, time) : 0;
        return new(Component(0), Component(1), Component(2));
    }

    public bool Equals(Formula? other) => Text == other?.Text;

    public override bool Equals(object? obj) => Equals(obj as Formula);

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Text;
}

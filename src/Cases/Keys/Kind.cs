using ParFsi.Cases.Checks;

namespace ParFsi.Cases.Keys;

/// <summary>How a value is spelt in a case file.</summary>
internal enum Syntax
{
    Number, Integer, Flag, Text, Path, Choice, Formula, Numbers, Names, Axes, Formulas, Vector, Points, Box,
    Tubes,
    Directions,
    Supports,
    NamedNumbers,
}

/// <summary>What a key holds, and the range that its value must lie in.</summary>
/// <param name="Check">Takes the case, the dotted key and a value that is not null.</param>
internal sealed record Kind(Syntax Syntax, Action<Case, string, object>? Check = null)
{
    public Array? Choices { get; init; }

    public static Kind Flag { get; } = new(Syntax.Flag);

    public static Kind Text { get; } = new(Syntax.Text);

    public static Kind FilePath { get; } = new(Syntax.Path);

    public static Kind Corners { get; } = new(Syntax.Box);

    public static Kind Tubes { get; } = new(Syntax.Tubes);

    public static Kind Positive { get; } = new(Syntax.Number, (problem, key, value) => problem.Positive(key, (double)value));

    public static Kind Vector { get; } = new(Syntax.Vector, (problem, key, value) => problem.Finite(key, (Vec3)value));

    public static Kind Heading { get; } = Checked<Vec3>(Syntax.Vector, (problem, key, direction) =>
    {
        problem.Finite(key, direction);
        problem.Require(direction.Length > 0, key, $"must not be zero. [1, 0] is along x.");
    });

    public static Kind Axes { get; } = Checked<IReadOnlyList<int>>(Syntax.Axes, (problem, key, axes) => problem.Require(
        axes.Count > 0 && axes.All(axis => axis is >= 0 and < 3) && axes.Distinct().Count() == axes.Count, key,
        $"list one or more of \"x\", \"y\" and \"z\", each once."));

    public static Kind Directions { get; } =
        Checked<IReadOnlyList<MatrixDirection>>(Syntax.Directions, (problem, key, directions) =>
        problem.Require(
            directions.Count > 0 && directions.All(Enum.IsDefined) && directions.Distinct().Count() == directions.Count, key,
            $"list one or more of x, y, z, rx, ry and rz, each once."));

    public static Kind Real { get; } = new(Syntax.Number, (problem, key, value) => problem.Finite(key, (double)value));

    public static Kind Supports { get; } = new(Syntax.Supports);

    public static Kind NamedNumbers { get; } = Checked<IReadOnlyDictionary<string, double>>(
        Syntax.NamedNumbers, (problem, key, values) =>
        {
            foreach (var (name, value) in values)
                problem.Finite($"{key}.{name}", value);
        });

    public static Kind Formulas { get; } = Checked<IReadOnlyList<Formula>>(Syntax.Formulas, Ranges.Finite);

    public static Kind BendingShape { get; } = Checked<Formula>(Syntax.Formula, (problem, key, shape) =>
    {
        problem.Finite(key, [shape]);
        problem.Require(
            !shape.UsesTime, key, $"a shape is a formula in x, y and z, without t. For any motion, use type = \"moving\".");
        problem.Require(shape.UsesSpace || shape.Evaluate(default) != 0, key, $"is zero everywhere, so nothing would move.");
    });

    public static Kind Probes { get; } = Checked<IReadOnlyList<Vec3>>(Syntax.Points, (problem, key, probes) =>
    {
        problem.AtMost(key, probes.Count, Limits.Probes, "probes", "Write fields instead.");
        foreach (var probe in probes)
            problem.Finite(key, probe);
    });

    public static Kind Bodies { get; } = Checked<IReadOnlyList<string>>(Syntax.Names, (problem, key, names) =>
        problem.Require(names.Count > 0, key, $"the list is empty. Name a body, or leave the key out."));

    public static Kind Frequencies { get; } = Checked<IReadOnlyList<double>>(Syntax.Numbers, (problem, key, hertz) =>
    {
        problem.AtMost(key, hertz.Count, Limits.Frequencies, "frequencies", "Each takes its own solve.");
        for (var i = 0; i < hertz.Count; i++)
        {
            problem.Positive(key, hertz[i]);
            for (var j = 0; j < i; j++)
                problem.Require(hertz[j] != hertz[i], key, $"{hertz[i]} is listed twice.");
        }
    });

    public static Kind Interval { get; } = Checked<IReadOnlyList<double>>(Syntax.Numbers, (problem, key, ends) =>
    {
        problem.Require(ends.Count == 2, key, $"give the least and the most, such as [0.5, 2].");
        problem.Positive(key, ends[0]);
        problem.Positive(key, ends[1]);
        problem.Require(ends[0] < ends[1], key, $"the least comes first, and must be below the most.");
    });

    public static Kind AtLeast(double least) =>
        new(Syntax.Number, (problem, key, value) => problem.AtLeast(key, (double)value, least));

    public static Kind Count(int least) => new(Syntax.Integer, (problem, key, value) => problem.AtLeast(key, (int)value, least));

    public static Kind OneOf(Type enumeration) => new(Syntax.Choice) { Choices = Enum.GetValues(enumeration) };

    private static Kind Checked<T>(Syntax syntax, Action<Case, string, T> check) =>
        new(syntax, (problem, key, value) => check(problem, key, (T)value));
}

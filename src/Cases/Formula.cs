using System.Globalization;

namespace ParFsi.Cases;

/// <summary>Arithmetic in x, y, z and t. Evaluating one allocates nothing.</summary>
public sealed class Formula
{
    private readonly Func<double, double, double, double, double> function;

    internal Formula(string text, Func<double, double, double, double, double> function, bool usesSpace, bool usesTime)
    {
        (Text, UsesSpace, UsesTime) = (text, usesSpace, usesTime);
        this.function = function;
    }

    public string Text { get; }

    public bool UsesSpace { get; }

    public bool UsesTime { get; }

    public static Formula Constant(double value) =>
        new(value.ToString("R", CultureInfo.InvariantCulture), (_, _, _, _) => value, false, false);

    public double Evaluate(Vec3 point, double time = 0) => function(point.X, point.Y, point.Z, time);
}

using System.Globalization;
using ParFsi.Cases;

namespace ParFsi.Tests.CaseFiles;

public class FormulaTests
{
    private static readonly Vec3 Point = new(2, 3, 5);

    [Theory]
    [InlineData("-x^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("x**y", 8)]
    [InlineData("2^-x", 0.25)]
    [InlineData("2^-x^2*16 + 1", 2)]
    [InlineData("(2^-x)^2", 0.0625)]
    [InlineData("max(2^-1, -1)", 0.5)]
    [InlineData("1/2 + 7/2/7", 1)]
    [InlineData("+x - -y - +z", 0)]
    [InlineData("x*-y", -6)]
    [InlineData("z - y - x", 0)]
    [InlineData("100000*100000*1000000000000", 1e22)]
    [InlineData(".5 + 5. + 1E+2 + 1e-1", 105.6)]
    [InlineData("SIN(Pi/2) * Ln(E) * T", 7)]
    [InlineData("2*e-1", 2 * Math.E - 1)]
    [InlineData("min(z, x, y) + abs(-y) + tanh(0) + sqrt(16)", 9)]
    [InlineData("mod(-t, z) + step(0) + step(-x) + sign(-x) + log10(1000) + log(e)", 7)]
    [InlineData("2×π − atan2(0, −1)", Math.PI)]
    public void Arithmetic_has_its_usual_meaning(string text, double value) =>
        Assert.Equal(value, Formula.Parse(text).Evaluate(Point, 7), 1e-13 * (1 + Math.Abs(value)));

    [Theory]
    [InlineData("2x", 2, "operator is missing")]
    [InlineData("4*y*(1 - y", 5, "never closed")]
    [InlineData("y)", 2, "never opened")]
    [InlineData("1 + * 2", 5, "must follow")]
    [InlineData("x +", 4, "must follow")]
    [InlineData("()", 2, "must follow")]
    [InlineData("U*y", 1, "no variable U")]
    [InlineData("2*sine(x)", 3, "no function sine")]
    [InlineData("sin x", 5, "needs brackets")]
    [InlineData("0,3*y", 2, "decimal comma")]
    [InlineData("sin(0,3)", 3, "takes one argument")]
    [InlineData("x > 1", 3, "not arithmetic")]
    [InlineData("1 + 'a'", 5, "must follow")]
    [InlineData("x*1.2.3", 3, "not a finite number")]
    [InlineData("1e999", 1, "not a finite number")]
    public void An_error_is_shown_with_its_position(string text, int position, string words) =>
        Samples.Refuses(
            () => Formula.Parse(text), $"position {position} ", words, $"\n    {text}\n    {new string(' ', position - 1)}^");

    [Fact]
    public void Random_trees_evaluate_as_they_were_built()
    {
        var random = new Random(1);
        for (var i = 0; i < 500; i++)
        {
            var (text, value, _) = Tree(5);
            Assert.Equal(value, Formula.Parse(text).Evaluate(Point));
        }

        // Brackets are written only where precedence needs them.
        (string Text, double Value, int Rank) Tree(int depth)
        {
            var digit = random.Next(1, 10);
            if (depth == 0)
                return random.Next(3) == 0 ? ("y", Point.Y, 4) : (digit.ToString(CultureInfo.InvariantCulture), digit, 4);
            var (a, b) = (Tree(random.Next(depth)), Tree(random.Next(depth)));
            static string At((string Text, double, int Rank) part, int rank) => part.Rank >= rank ? part.Text : $"({part.Text})";
            return random.Next(7) switch
            {
                0 => ($"{a.Text}+{At(b, 1)}", a.Value + b.Value, 0),
                1 => ($"{a.Text} - {At(b, 1)}", a.Value - b.Value, 0),
                2 => ($"{At(a, 1)}*{At(b, 2)}", a.Value * b.Value, 1),
                3 => ($"{At(a, 1)}/{At(b, 2)}", a.Value / b.Value, 1),
                4 => ($"-{At(a, 2)}", -a.Value, 2),
                5 => ($"{At(a, 4)}^{At(b, 2)}", Math.Pow(a.Value, b.Value), 3),
                _ => ($"max({a.Text}, {b.Text})", Math.Max(a.Value, b.Value), 4),
            };
        }
    }

    [Fact]
    public void Any_text_is_a_formula_or_is_refused_cleanly()
    {
        string[] words =
            ["x", "t", "e", "2", "1e", ".", "(", ")", "sin(", "max(", ",", "+", "-", "*", "/", "^", "**", " ", "!", "["];
        var (random, accepted) = (new Random(2), 0);
        for (var i = 0; i < 5000; i++)
        {
            var error = Record.Exception(() => Formula.Parse(string.Concat(random.GetItems(words, random.Next(8)))));
            Assert.True(error is null or InputException, error?.ToString());
            accepted += error is null ? 1 : 0;
        }
        Assert.InRange(accepted, 100, 4000);
    }

    [Fact]
    public void Depth_and_length_are_bounded_but_ample()
    {
        Assert.Equal(2, Formula.Parse(new string('(', 40) + "x" + new string(')', 40)).Evaluate(Point));
        Assert.Equal(2000, Formula.Parse(string.Join('+', Enumerable.Repeat("x", 1000))).Evaluate(Point));
        Samples.Refuses(() => Formula.Parse(new string('(', 4000) + "x"), "nested");
        Samples.Refuses(() => Formula.Parse(string.Join('+', Enumerable.Repeat("x", 100_000))), "at most");
    }

    [Fact]
    public void A_formula_knows_its_variables_and_allocates_nothing()
    {
        Assert.Equal((true, false), (Formula.Parse("z*pi").UsesSpace, Formula.Parse("z*pi").UsesTime));
        Assert.Equal((false, true), (Formula.Parse("exp(-t)").UsesSpace, Formula.Parse("exp(-t)").UsesTime));
        var formula = Formula.Parse("4*y*(1 - y)*sin(pi*t/8)^2");
        formula.Evaluate(Point);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 1000; i++)
            formula.Evaluate(Point, i);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}

using System.Globalization;
using NCalc;
using Term = System.Func<double, double, double, double, double>;

namespace ParFsi.Cases;

/// <summary>Turns NCalc's tree into closures, since its own evaluator boxes every number.</summary>
internal sealed class FormulaCompiler
{
    private int usesOfSpace, usesOfTime;

    public static Formula Compile(string text)
    {
        var tree = LogicalExpressionParser.Parse(
            FormulaScanner.ToNCalc(text), new LogicalExpressionParserOptions(), CultureInfo.InvariantCulture, default);
        var compiler = new FormulaCompiler();
        var term = compiler.Fold(tree);
        return new(text, term, compiler.usesOfSpace > 0, compiler.usesOfTime > 0);
    }

    /// <summary>A part without variables is worked out once.</summary>
    private Term Fold(LogicalExpression node)
    {
        var before = usesOfSpace + usesOfTime;
        var term = Translate(node);
        return usesOfSpace + usesOfTime == before ? Number(term(0, 0, 0, 0)) : term;
    }

    private Term Translate(LogicalExpression node) => node switch
    {
        ValueExpression number => Number(Convert.ToDouble(number.Value, CultureInfo.InvariantCulture)),
        Identifier variable => Variable(variable.Name),
        UnaryExpression { Type: UnaryExpressionType.Negate } negation => Apply(value => -value, Fold(negation.Expression)),
        BinaryExpression binary => Operator(binary.Type, Fold(binary.LeftExpression), Fold(binary.RightExpression)),
        Function call => Call(call.Identifier.Name, [.. call.Parameters.Select(Fold)]),
        _ => throw new InvalidOperationException($"The scanner let {node.GetType().Name} through."),
    };

    private Term Variable(string name)
    {
        usesOfSpace += name is "x" or "y" or "z" ? 1 : 0;
        usesOfTime += name is "t" ? 1 : 0;
        return name switch
        {
            "x" => (x, _, _, _) => x,
            "y" => (_, y, _, _) => y,
            "z" => (_, _, z, _) => z,
            "t" => (_, _, _, t) => t,
            "pi" => Number(Math.PI),
            "e" => Number(Math.E),
            _ => throw new InvalidOperationException($"The scanner let {name} through."),
        };
    }

    private static Term Number(double value) => (_, _, _, _) => value;

    private static Term Operator(BinaryExpressionType type, Term a, Term b) => type switch
    {
        BinaryExpressionType.Plus => (x, y, z, t) => a(x, y, z, t) + b(x, y, z, t),
        BinaryExpressionType.Minus => (x, y, z, t) => a(x, y, z, t) - b(x, y, z, t),
        BinaryExpressionType.Times => (x, y, z, t) => a(x, y, z, t) * b(x, y, z, t),
        BinaryExpressionType.Div => (x, y, z, t) => a(x, y, z, t) / b(x, y, z, t),
        BinaryExpressionType.Exponentiation => Apply(Math.Pow, a, b),
        _ => throw new InvalidOperationException($"The scanner let {type} through."),
    };

    private static Term Call(string name, Term[] arguments) => arguments.Length == 1
        ? Apply(FormulaFunctions.OfOne[name], arguments[0])
        : arguments.Aggregate((a, b) => Apply(FormulaFunctions.OfTwo[name], a, b));

    private static Term Apply(Func<double, double> function, Term a) => (x, y, z, t) => function(a(x, y, z, t));

    private static Term Apply(Func<double, double, double> function, Term a, Term b) =>
        (x, y, z, t) => function(a(x, y, z, t), b(x, y, z, t));
}

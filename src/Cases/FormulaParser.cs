using System.Globalization;

namespace ParFsi.Cases;

/// <summary>Reads a formula into closures, by recursive descent.</summary>
internal sealed class FormulaParser(string text, IReadOnlyList<FormulaTable> tables, bool isSmooth)
{
    private readonly List<TableCall> calls = [];
    private int position, depth, usesOfSpace, usesOfTime;
    private bool usesSection, usesZ;

    // A table counts, so that parsing never needs its rows.
    private int Uses => usesOfSpace + usesOfTime + calls.Count;

    /// <param name="isSmooth">Whether tables are splines, and not linear.</param>
    public static Formula Parse(string text, IReadOnlyList<FormulaTable> tables, bool isSmooth)
    {
        if (text.Length is 0 or > Limits.FormulaLength)
            throw new InputException(
                text.Length == 0 ? "the formula is empty." : $"a formula may have {Limits.FormulaLength} characters at most.");
        if (tables.Distinct().CountBy(table => table.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new InputException($"two tables are named {twice}.");
        var parser = new FormulaParser(text, tables, isSmooth);
        var term = parser.Sum();
        return parser.Next() is null
            ? new(text, term, parser.usesOfSpace > 0, parser.usesOfTime > 0)
            {
                TableCalls = parser.calls,
                UsesSection = parser.usesSection,
                UsesZ = parser.usesZ,
            }
            : throw parser.Stray();
    }

    public static bool IsBuiltIn(string name) =>
        name is "x" or "y" or "z" or "t" or "pi" or "π" or "e" || FormulaFunction.ByName.ContainsKey(name);

    private static FormulaTerm Constant(double value) => (_, _, _, _) => value;

    private static FormulaTerm Negative(FormulaTerm a) => (x, y, z, t) => -a(x, y, z, t);

    private static FormulaTerm Operator(char sign, FormulaTerm a, FormulaTerm b) => sign switch
    {
        '+' => (x, y, z, t) => a(x, y, z, t) + b(x, y, z, t),
        '-' => (x, y, z, t) => a(x, y, z, t) - b(x, y, z, t),
        '*' => (x, y, z, t) => a(x, y, z, t) * b(x, y, z, t),
        '/' => (x, y, z, t) => a(x, y, z, t) / b(x, y, z, t),
        _ => (x, y, z, t) => Math.Pow(a(x, y, z, t), b(x, y, z, t)),
    };

    /// <summary>A part without variables is worked out once.</summary>
    private FormulaTerm Fold(FormulaTerm term, int usesBefore) => Uses == usesBefore ? Constant(term(0, 0, 0, 0)) : term;

    private char? Next()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
        return position == text.Length ? null : text[position] switch { '−' => '-', '×' or '·' => '*', var other => other };
    }

    private FormulaTerm Sum() => Chain("+-", () => Chain("*/", () => Power(isExponent: false)));

    /// <summary>Operands joined from the left by operators of one rank.</summary>
    private FormulaTerm Chain(string operators, Func<FormulaTerm> operand)
    {
        var (before, term) = (Uses, operand());
        while (Next() is { } sign && operators.Contains(sign))
        {
            position++;
            term = Fold(Operator(sign, term, operand()), before);
        }
        return term;
    }

    /// <summary>Powers bind from the right, and before a sign: -x^2 is -(x^2).</summary>
    private FormulaTerm Power(bool isExponent)
    {
        var negative = false;
        for (; Next() is '+' or '-'; position++)
            negative ^= Next() == '-';
        var outer = depth;
        if (negative && isExponent)
            Descend();
        var (before, term) = (Uses, Operand());
        if (Next() == '^' || text.AsSpan(position).StartsWith("**"))
        {
            position += Next() == '^' ? 1 : 2;
            term = Operator('^', term, Power(isExponent: true));
        }
        depth = outer;
        return Fold(negative ? Negative(term) : term, before);
    }

    private FormulaTerm Operand() => Next() switch
    {
        '(' => Brackets(isCall: false)[0],
        (>= '0' and <= '9') or '.' => Number(),
        { } letter when char.IsLetter(letter) => Name(),
        _ => throw Error(position, "a number, a name or ( must follow"),
    };

    private FormulaTerm Number()
    {
        var start = position;
        while (position < text.Length && (char.IsAsciiDigit(text[position]) || text[position] == '.'))
            position++;
        if (text.AsSpan(position) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            for (position += 2; position < text.Length && char.IsAsciiDigit(text[position]);)
                position++;
        }
        var written = text[start..position];
        return double.TryParse(written, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? Constant(value)
            : throw Error(start, $"{written} is not a finite number");
    }

    private FormulaTerm Name()
    {
        var start = position;
        while (position < text.Length && (char.IsLetterOrDigit(text[position]) || text[position] == '_'))
            position++;
        var written = text[start..position];
        var name = written == "π" ? "pi" : written.ToLowerInvariant();
        usesOfSpace += name is "x" or "y" or "z" ? 1 : 0;
        usesSection |= name is "x" or "y";
        usesZ |= name == "z";
        usesOfTime += name is "t" ? 1 : 0;
        return name switch
        {
            "x" => (x, _, _, _) => x,
            "y" => (_, y, _, _) => y,
            "z" => (_, _, z, _) => z,
            "t" => (_, _, _, t) => t,
            "pi" => Constant(Math.PI),
            "e" => Constant(Math.E),
            _ when FormulaFunction.ByName.TryGetValue(name, out var function) => Call(name, function),
            _ when tables.FirstOrDefault(table => table.Name == name) is { } table => Call(table, start),
            _ => throw Error(start, Next() == '('
                ? $"there is no function {written}. The functions are {string.Join(", ", Functions)}; [tables] adds others"
                : $"there is no variable {written}. A formula knows x, y, z, t, pi, e; write anything else as a number"),
        };
    }

    private IEnumerable<string> Functions => tables.Select(table => table.Name).Concat(FormulaFunction.ByName.Keys);

    private FormulaTerm Call(FormulaTable table, int start)
    {
        var (space, time) = (usesOfSpace, usesOfTime);
        var argument = Call(table.Name, new("one argument", terms => terms is [var only] ? only : null));
        calls.Add(new(text[start..position], table, argument, usesOfSpace > space, usesOfTime > time));
        return isSmooth
            ? (x, y, z, t) => table.Rows.Cubic(argument(x, y, z, t))
            : (x, y, z, t) => table.Rows.Linear(argument(x, y, z, t));
    }

    private FormulaTerm Call(string name, FormulaFunction function)
    {
        if (Next() != '(')
            throw Error(position, $"{name} needs brackets, as in {name}(x)");
        var (opening, arguments) = (position, Brackets(isCall: true));
        var hint = arguments.Length > 1 ? " (a decimal comma must be a point)" : "";
        return function.Call(arguments)
            ?? throw Error(opening - 1, $"{name} takes {function.Takes}, not {arguments.Length}{hint}");
    }

    /// <summary>What stands in a pair of brackets: one term, or a function's arguments.</summary>
    private FormulaTerm[] Brackets(bool isCall)
    {
        Descend();
        var (opening, terms) = (position, new List<FormulaTerm>());
        do
        {
            position++;
            terms.Add(Sum());
        }
        while (isCall && Next() == ',');
        if (Next() != ')')
            throw Next() is null ? Error(opening, "this bracket is never closed") : Stray();
        (position, depth) = (position + 1, depth - 1);
        return [.. terms];
    }

    private void Descend()
    {
        if (++depth > Limits.Nesting)
            throw Error(position, $"brackets may be nested {Limits.Nesting} deep at most");
    }

    /// <summary>What stands where an operator should.</summary>
    private InputException Stray() => Error(position, text[position] switch
    {
        ')' => "this bracket was never opened",
        ',' => "a decimal comma is not understood: write a point, as in 0.5",
        var next when next is '(' or '.' || char.IsLetterOrDigit(next) => "an operator is missing: write a product with *",
        var next => $"{next} is not arithmetic. The operators are + - * / ^",
    });

    private InputException Error(int at, string problem)
    {
        const int Context = 50;
        var (from, to) = (Math.Max(0, at - Context), Math.Min(text.Length, at + Context));
        var shown = string.Concat(text[from..to].Select(letter => char.IsControl(letter) ? ' ' : letter));
        return new($"at position {at + 1} of the formula, {problem}.\n    {shown}\n    {new string(' ', at - from)}^");
    }
}

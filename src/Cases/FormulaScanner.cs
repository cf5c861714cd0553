using System.Globalization;
using System.Text;

namespace ParFsi.Cases;

/// <summary>
/// Checks a formula word by word, and respells it for NCalc. NCalc alone would take strings and logic, read <c>^</c> as
/// exclusive or, refuse <c>2^-x</c> and <c>+x</c>, and give no position for many errors.
/// </summary>
internal sealed class FormulaScanner(string text)
{
    private readonly StringBuilder spelling = new();
    private readonly Stack<Bracket> open = new();
    private int position;

    /// <param name="Implied">Whether it is only put round a signed exponent, and so ends with that exponent.</param>
    private sealed record Bracket(int Position, string? Function = null, bool Implied = false)
    {
        public int Arguments { get; set; } = 1;
    }

    public static string ToNCalc(string text)
    {
        if (text.Length is 0 or > Limits.FormulaLength)
            throw new InputException(
                text.Length == 0 ? "the formula is empty." : $"a formula may have {Limits.FormulaLength} characters at most.");
        var scanner = new FormulaScanner(text);
        do
            scanner.Operand();
        while (scanner.Operator());
        return scanner.spelling.ToString();
    }

    private char? Next()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
        return position == text.Length ? null : text[position] switch { '−' => '-', '×' or '·' => '*', var other => other };
    }

    /// <summary>Reads signs, opening brackets and function names, up to a number or a variable.</summary>
    private void Operand()
    {
        while (true)
        {
            Signs();
            switch (Next())
            {
                case '(':
                    Open(new(position++));
                    break;
                case (>= '0' and <= '9') or '.':
                    Number();
                    return;
                case { } letter when char.IsLetter(letter):
                    if (IsVariable())
                        return;
                    break;
                default:
                    throw Error(position, "a number, a name or ( must follow");
            }
        }
    }

    private void Signs()
    {
        var negative = false;
        for (; Next() is '+' or '-'; position++)
            negative ^= Next() == '-';
        if (negative && spelling.Length > 2 && spelling[^1] == '*' && spelling[^2] == '*')
            Open(new(position, Implied: true));
        if (negative)
            spelling.Append(" -");
    }

    private void Number()
    {
        var start = position;
        while (position < text.Length && (char.IsAsciiDigit(text[position]) || text[position] == '.'))
            position++;
        if (text.AsSpan(position) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            for (position += 2; position < text.Length && char.IsAsciiDigit(text[position]);)
                position++;
        }
        if (!double.TryParse(text.AsSpan(start..position), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || !double.IsFinite(value))
            throw Error(start, $"{text[start..position]} is not a finite number");
        spelling.Append(value.ToString("E16", CultureInfo.InvariantCulture));
    }

    /// <summary>Reads a name: either a variable, or a function with its opening bracket.</summary>
    private bool IsVariable()
    {
        var start = position;
        while (position < text.Length && (char.IsLetterOrDigit(text[position]) || text[position] == '_'))
            position++;
        var written = text[start..position];
        var name = written == "π" ? "pi" : written.ToLowerInvariant();
        spelling.Append(name);
        if (FormulaFunctions.Variables.Contains(name))
            return true;
        if (!FormulaFunctions.Has(name))
        {
            throw Error(start, Next() == '('
                ? $"there is no function {written}. The functions are {string.Join(", ", FormulaFunctions.Names)}"
                : $"there is no variable {written}. "
                    + $"A formula knows {string.Join(", ", FormulaFunctions.Variables)}; write anything else as a number");
        }
        if (Next() != '(')
            throw Error(position, $"{name} needs brackets, as in {name}(x)");
        Open(new(position++, name));
        return false;
    }

    /// <summary>Reads closing brackets, and then an operator or a comma. False at the end.</summary>
    private bool Operator()
    {
        while (true)
        {
            var next = Next();
            if (next == '^' || text.AsSpan(position).StartsWith("**"))
            {
                position += next == '^' ? 1 : 2;
                spelling.Append("**");
                return true;
            }
            for (; open.TryPeek(out var last) && last.Implied; open.Pop())
                spelling.Append(')');
            switch (next)
            {
                case null:
                    return open.TryPeek(out var unclosed)
                        ? throw Error(unclosed.Position, "this bracket is never closed")
                        : false;
                case ')':
                    Close();
                    continue;
                case ',' when open.TryPeek(out var call) && call.Function is not null:
                    call.Arguments++;
                    break;
                case ',':
                    throw Error(position, "a decimal comma is not understood: write a point, as in 0.5");
                case not ('+' or '-' or '*' or '/'):
                    throw Error(position, next is '(' or '.' || char.IsLetterOrDigit(next.Value)
                        ? "an operator is missing: write a product with *"
                        : $"{next} is not arithmetic. The operators are + - * / ^");
            }
            spelling.Append(next);
            position++;
            return true;
        }
    }

    private void Open(Bracket bracket)
    {
        if (open.Count == Limits.Nesting)
            throw Error(bracket.Position, $"brackets may be nested {Limits.Nesting} deep at most");
        open.Push(bracket);
        spelling.Append('(');
    }

    private void Close()
    {
        if (!open.TryPop(out var bracket))
            throw Error(position, "this bracket was never opened");
        if (bracket.Function is { } name && FormulaFunctions.Refuses(name, bracket.Arguments) is { } takes)
        {
            var hint = bracket.Arguments > 1 ? " (a decimal comma must be a point)" : "";
            throw Error(bracket.Position - 1, $"{name} takes {takes}, not {bracket.Arguments}{hint}");
        }
        spelling.Append(')');
        position++;
    }

    private InputException Error(int at, string problem)
    {
        const int Context = 50;
        var (from, to) = (Math.Max(0, at - Context), Math.Min(text.Length, at + Context));
        var shown = string.Concat(text[from..to].Select(letter => char.IsControl(letter) ? ' ' : letter));
        return new($"at position {at + 1} of the formula, {problem}.\n    {shown}\n    {new string(' ', at - from)}^");
    }
}

using System.IO.Enumeration;

namespace ParFsi.Cases;

/// <summary>Names in which <c>*</c> stands for any text and <c>?</c> for one character. Letter case does not count.</summary>
internal static class NamePattern
{
    public static bool Matches(string pattern, string name) =>
        pattern == name || FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: true);
}

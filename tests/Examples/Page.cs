using System.Text.RegularExpressions;

namespace ParFsi.Tests.Examples;

/// <summary>Reads the project's Markdown.</summary>
internal static class Page
{
    /// <summary>The full paths of the files and folders that a page links to or shows.</summary>
    public static IEnumerable<string> Links(string path) =>
        Regex.Matches(File.ReadAllText(path), @"\]\((?!https?:)([^)#]+)[^)]*\)").Select(
            link => Path.TrimEndingDirectorySeparator(Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(path)!)));

    /// <summary>The text of each fenced block in a language.</summary>
    public static IEnumerable<string> Blocks(string path, string language) =>
        Regex.Matches(File.ReadAllText(path), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value);
}

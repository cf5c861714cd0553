namespace ParFsi.Studies;

/// <summary>The commented cases that <c>parfsi init</c> writes.</summary>
internal static class Templates
{
    private const string Extension = ".toml";

    public static IReadOnlyList<string> Names { get; } =
        ["coaxial", "bundle", "tubes", "spheres", "cross-flow", "spring", "beam", "stability", "file"];

    public static string Text(string template)
    {
        using var stream = typeof(Templates).Assembly.GetManifestResourceStream(template.ToLowerInvariant() + Extension)
            ?? throw new InputException(
                $"There is no template {template}.{Spelling.Suggest(template, Names)} The templates are "
                + $"{string.Join(", ", Names)}.");
        return new StreamReader(stream).ReadToEnd();
    }

    /// <summary>Writes NAME.toml, and tells which file that is and which template it holds.</summary>
    /// <param name="template">By default the one called as the file is, or else the first.</param>
    public static (string File, string Template) Write(string name, string? template = null, bool overwrite = false)
    {
        if (Path.GetFileName(name).Trim('.', ' ').Length == 0)
            throw new InputException($"'{name}' is no name for a case. Try 'parfsi init my-case'.");
        var file = name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? name : name + Extension;
        template ??= Names.FirstOrDefault(
            kind => kind.Equals(Path.GetFileNameWithoutExtension(file), StringComparison.OrdinalIgnoreCase), Names[0]);
        var text = Text(template);
        if (File.Exists(file) && !overwrite)
            throw new InputException($"{file} exists already. Choose another name, or replace it with --overwrite.");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!);
            using var writer =
                new StreamWriter(File.Open(file, overwrite ? FileMode.Create : FileMode.CreateNew, FileAccess.Write));
            writer.Write(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{file} cannot be written: {error.Message}");
        }
        return (file, template);
    }
}

namespace ParFsi.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        Argument<string> name =
            new("NAME") { Description = "The case to write, as NAME.toml. A template's name chooses that template." };
        var template = Options.Valued<string>(
            "--template", "KIND", $"One of {string.Join(", ", Templates.Names)}. By default the first.", "-t");
        var overwrite = Options.Switch("--overwrite", "Replace a file of that name.");
        return new Command("init", "Write a commented example case.") { name, template, overwrite }.Alone(parsed =>
        {
            var (file, kind) =
                Templates.Write(parsed.GetRequiredValue(name), parsed.GetValue(template), parsed.GetValue(overwrite));
            Terminal.Line($"Wrote {file} from the template {kind}. Edit it, then try 'parfsi check' and 'parfsi run' on it.");
            Terminal.Line($"--template chooses among {string.Join(", ", Templates.Names)}.");
        });
    }
}

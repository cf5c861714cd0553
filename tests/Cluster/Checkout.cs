namespace ParFsi.Tests.Cluster;

/// <summary>A copy of the working tree, whose builds leave the usual one alone.</summary>
internal sealed class Checkout : IDisposable
{
    public Checkout()
    {
        Skip.IfNot(Path.Exists(Path.Combine(Command.Repository, ".git")), "git cannot list the sources");
        var names = Command.Run(1, Command.Repository, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
            .Expect(0).Output.Split('\0');
        Scratch = new();
        foreach (var name in names.Where(name => File.Exists(Path.Combine(Command.Repository, name))))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
            File.Copy(Path.Combine(Command.Repository, name), this[name]);
        }
    }

    /// <summary>The folder around the copy.</summary>
    public Scratch Scratch { get; }

    public string this[string name] => Path.Combine(Scratch["checkout"], name);

    /// <summary>Runs lines in the copy until one fails. <c>$SCRATCH</c> is the folder around it.</summary>
    public Outcome Shell(string lines)
    {
        using var process = Command.Start(1, this[""], "env", $"SCRATCH={Scratch.Folder}", "bash", "-euc", lines);
        return Command.Finish(process, minutes: 30);
    }

    public void Dispose() => Scratch.Dispose();
}

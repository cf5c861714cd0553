using System.Text;

namespace ParFsi.Tests.Cluster;

public sealed class MissingLibraryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public MissingLibraryTests()
    {
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(Command.Program)!))
            File.Copy(file, scratch[Path.GetFileName(file)]);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("mpi", 1)]
    [InlineData("petsc", 2)]
    [InlineData("hdf5", 1)]
    [InlineData("metis", 2)]
    public void A_dependency_that_is_not_installed_is_named_once(string library, int ranks)
    {
        // Make the adapter ask for a library of another name.
        var path = scratch[$"libparfsi_{library}.so"];
        var content = File.ReadAllText(path, Encoding.Latin1);
        File.WriteAllText(path, content.Replace($"\0lib{library}", $"\0lob{library}", StringComparison.Ordinal), Encoding.Latin1);

        var error = Run(ranks);
        Assert.Contains(
            $"lob{library}", Assert.Single(error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal)));
        Assert.DoesNotContain("Exception", error);
    }

    [Fact]
    public void A_missing_part_of_the_installation_is_named()
    {
        File.Delete(scratch["libparfsi_petsc.so"]);
        Assert.Contains("libparfsi_petsc.so is missing", Run(1));
    }

    private string Run(int ranks) =>
        Command.Run(ranks, scratch.Folder, scratch["parfsi"], "run", Example.Case, "-o", "out").Expect(1).Error;
}

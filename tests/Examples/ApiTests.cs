using System.Globalization;
using System.Text.RegularExpressions;
using ParFsi.Tests.Results;
using ParFsi.Tests.Validation;

namespace ParFsi.Tests.Examples;

/// <summary>The code that the docs show is the code that runs here.</summary>
public class ApiTests
{
    private static readonly string Manual = Path.Combine(Command.Repository, "docs", "api.md");

    [Theory]
    [InlineData("csharp", "api/Program.cs")]
    [InlineData("xml", "api/MatrixExample.csproj")]
    [InlineData("python", "seven-tubes/load.py")]
    public void The_docs_show_the_examples_own_text(string language, string file) =>
        Assert.Contains(File.ReadAllText(Example.Source(file)), Page.Blocks(Manual, language));

    [Fact]
    public void The_matrix_example_prints_what_the_docs_say()
    {
        using var scratch = new Scratch();
        var program = Path.Combine(AppContext.BaseDirectory, "ParFsi.MatrixExample");
        PrintedAsShown(Command.Run(1, scratch.Folder, program).Expect(0).Output, Page.Blocks(Manual, "text").First());
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void The_Python_example_prints_what_the_docs_say()
    {
        using var scratch = new Scratch();
        string[] matrixOnly = ["--set", "boundary.t?.type=wall", "--set", "matrix.error_estimate=false", "--no-report"];
        var (file, script) = (Example.Source("seven-tubes/case.toml"), Example.Source("seven-tubes/load.py"));
        Command.Parfsi(1, scratch.Folder, ["matrix", file, "-o", "out", .. matrixOnly]).Expect(0);
        var printed = Command.Run(1, scratch.Folder, Readers.Python, script, "out").Expect(0).Output;
        PrintedAsShown(printed, Page.Blocks(Manual, "text").Last());
    }

    // The last digits may follow the mesh.
    private static void PrintedAsShown(string printed, string shown)
    {
        var number = new Regex(@"-?\d+\.\d+");
        double[] Numbers(string text) =>
            [.. number.Matches(text).Select(found => double.Parse(found.Value, CultureInfo.InvariantCulture))];
        Assert.Equal(number.Replace(shown, "#"), number.Replace(printed, "#"));
        Assert.All(Numbers(shown).Zip(Numbers(printed)), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }
}

namespace ParFsi.Tests.Cluster;

public class BuildScriptTests
{
    private static readonly string Script = Path.Combine(Command.Repository, "build.sh");

    [Theory]
    [InlineData("instal")]
    [InlineData("install")]
    [InlineData("example", "more")]
    public void A_wrong_task_gets_the_usage(params string[] words) =>
        Assert.Contains("Usage", Command.Run(1, Path.GetTempPath(), Script, words).Expect(2).Error);

    [Fact]
    public void Without_apt_all_that_is_missing_is_named()
    {
        using var scratch = new Scratch();
        Command.Run(1, scratch.Folder, "bash", "-c", "ln -s $(type -P bash dirname readlink cmake) .").Expect(0);
        var error = Command.Run(1, scratch.Folder, "env", $"PATH={scratch.Folder}", Script).Expect(1).Error;
        Assert.All([".NET SDK", "gmsh"], name => Assert.Contains(name, error));
        Assert.DoesNotMatch("cmake|mpiexec", error);
        Assert.Contains(
            "mpiexec", Command.Run(1, scratch.Folder, "env", $"PATH={scratch.Folder}", Script, "example").Expect(1).Error);
    }
}

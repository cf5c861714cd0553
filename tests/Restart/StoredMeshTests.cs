using ParFsi.IO.Results;

namespace ParFsi.Tests.Restart;

/// <summary>A checkpoint holds its mesh, so a run goes on whatever has become of Gmsh, or of the mesh's file.</summary>
public sealed class StoredMeshTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, "mesh.splits=1")]
    [InlineData(2, "geometry={ shape = 'file', path = 'rod.geo' }")]
    public void A_run_resumes_without_Gmsh_and_without_its_mesh_file(int ranks, string shape)
    {
        scratch.Write("case.toml", RestartCases.Oscillating);
        scratch.Write("rod.geo", RestartCases.Ellipse);
        string[] Run(string folder, int steps) =>
            ["run", "case.toml", "-o", folder, "--resume", "--no-report", "--set", shape, "--set", $"time.steps={steps}"];
        Command.Parfsi(1, scratch.Folder, Run("unbroken", 6)).Expect(0);
        Command.Parfsi(1, scratch.Folder, Run("broken", 2)).Expect(0);

        Directory.CreateDirectory(scratch["bin"]);
        File.CreateSymbolicLink(scratch["bin/gmsh"], "/bin/false");
        string[] withoutGmsh = [$"PATH={scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}", Command.Program];
        Assert.NotEqual(0, Command.Run(1, scratch.Folder, "env", [.. withoutGmsh, .. Run("fresh", 2)]).Status);
        Command.Run(ranks, scratch.Folder, "env", [.. withoutGmsh, .. Run("broken", 4)]).Expect(0);
        File.Delete(scratch["rod.geo"]);
        Command.Run(1, scratch.Folder, "env", [.. withoutGmsh, .. Run("broken", 6)]).Expect(0);
        RestartCases.AssertSameSeries(scratch["unbroken"], scratch["broken"]);
        Assert.Equal(SummaryFiles.Read(scratch["unbroken"]).Scales, SummaryFiles.Read(scratch["broken"]).Scales);
    }
}

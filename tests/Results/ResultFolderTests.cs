using ParFsi.Cases;
using ParFsi.IO.Results;

namespace ParFsi.Tests.Results;

public sealed class ResultFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string[] Files =>
    [
        .. Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(scratch.Folder, file)).Order(),
    ];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Results_are_never_replaced_unasked()
    {
        scratch.Write("forces.csv", "old");
        Assert.Contains("--overwrite", Assert.Throws<InputException>(() => Open(scratch.Folder)).Message);
        Open(scratch.Folder, overwrite: true).Dispose();
        Assert.Equal(["forces.csv"], Files);
    }

    [Fact]
    public void Clearing_removes_only_the_programs_own_files()
    {
        string[] theirs = ["motion.csv", "my summary.json", "results.h5.bak", "stretches/notes.txt"];
        string[] own = ["summary.json", "case.toml", "spectra.csv", "checkpoint.h5.part", "stretches/stretch-000007.h5"];
        foreach (var name in theirs.Concat(own))
            AtomicFile.Write(scratch[name], "text");
        using (var folder = Open(scratch.Folder, overwrite: true))
            folder.Clear();
        Assert.Equal(theirs, Files);
    }

    [Fact]
    public void The_users_own_case_file_is_not_taken_for_a_result()
    {
        scratch.Write("case.toml", "mine");
        Assert.Contains("not a result", Assert.Throws<InputException>(() => Open(scratch.Folder, overwrite: true)).Message);
    }

    [Fact]
    public void One_holder_at_a_time_and_no_trace_of_one_that_wrote_nothing()
    {
        using (Open(scratch["out"]))
        {
            var refusal = Assert.Throws<InputException>(() => Open(scratch["out"], overwrite: true));
            Assert.True(ResultFolder.IsInUse(refusal, scratch["out"]));
        }
        Assert.False(Directory.Exists(scratch["out"]));
        Open(scratch["out"]).Dispose();
    }

    [Theory, InlineData("file", "is a file"), InlineData("file/below", "cannot be written")]
    public void A_path_that_cannot_be_a_folder_is_bad_input(string path, string message)
    {
        scratch.Write("file", "");
        Assert.Contains(message, Assert.Throws<InputException>(() => Open(scratch[path])).Message);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        var path = scratch.Write("forces.csv", "old");
        var error = Assert.Throws<SimulationException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[1 << 17]);
            throw new IOException("No space left on device");
        }));
        Assert.StartsWith($"{path} cannot be written: No space left", error.Message);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["forces.csv"], Files);
    }

    private static ResultFolder Open(string path, bool overwrite = false) => ResultFolder.Open(path, overwrite, resume: false);
}

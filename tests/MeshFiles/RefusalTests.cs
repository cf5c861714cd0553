using ParFsi.Cases;
using ParFsi.IO.MeshFiles;
using ParFsi.Studies.Problems;
using static ParFsi.Tests.MeshFiles.MeshFacts;

namespace ParFsi.Tests.MeshFiles;

[Collection(nameof(AnnulusFiles))]
public sealed class RefusalTests(AnnulusFiles files) : IDisposable
{
    private const string Square = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $Nodes
        7
        1 0 0 0
        2 1 0 0
        3 1 1 0
        4 0 1 0
        5 2 0 0
        6 3 0.5 0
        7 2 2 0
        $EndNodes
        $Elements
        3
        11 2 0 1 2 3
        12 2 0 1 3 4
        13 2 0 2 5 3
        $EndElements
        """;

    private const int Trials = 120;

    private readonly Scratch scratch = new();

    public static TheoryData<string> Formats { get; } =
        ["msh2 text.msh", "msh2 binary.msh", "msh4 text order 2.msh", "msh4 binary partitioned.msh", "version 3.med"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("2 5 3", "2 9 3", "a.msh:18: in $Elements: element 13 uses node 9")]
    [InlineData("2 5 3", "1 2 5", "a.msh, element 13: the cell at (0, 0) is flat")]
    [InlineData("2 5 3", "1 5 3", "a.msh, element 13: the face at (0, 0) is non-manifold")]
    [InlineData("2 5 3", "1 5 6", "2 disconnected pieces")]
    [InlineData("2 5 3", "1 2 6", "overlap")]
    [InlineData("$Nodes\n7", "$Nodes\n2000000000", "a.msh:5: in $Nodes: the file announces 2000000000 nodes")]
    [InlineData("$Nodes\n7", "$Nodes\n-7", "a.msh:5:")]
    [InlineData("$Nodes\n7", "$Nodes\n6", "a.msh:12: in $Nodes: expected $EndNodes")]
    [InlineData("7 2 2 0", "6 2 2 0", "node 6 is defined twice")]
    [InlineData("0.5", "0,5", "decimal points")]
    [InlineData("0.5", "nan", "a.msh:11:")]
    [InlineData("4 0 1 0", "4 0 1 1", "not in a plane")]
    [InlineData("13 2", "13 21", "first or second order")]
    [InlineData("2.2 0", "5 0", "version 5 cannot be read")]
    [InlineData("$MeshFormat", "Dear reader", "no MSH 2.2 or 4.1 file")]
    [InlineData(Square, "", "empty")]
    public void A_fault_is_refused_with_its_place(string right, string wrong, string message) =>
        Assert.Contains(message, CaseOf(scratch.Write("a.msh", Square.Replace(right, wrong))).Refusal());

    [Fact]
    public void Corner_cells_are_split_for_fve_only()
    {
        var problem = CaseOf(scratch.Write("a.msh", Square));
        Assert.Equal((3, 7), (problem.Load().Mesh.CellCount, problem.Fve().Load().Mesh.CellCount));
    }

    [Fact]
    public void A_missing_file_is_refused() => Assert.Contains("geometry.path", CaseOf(scratch["none.msh"]).Refusal());

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_cut_anywhere_is_refused(string name)
    {
        var (bytes, random) = (File.ReadAllBytes(files.PathOf(name)), new Random(1));
        // What follows the elements is not needed.
        var needed = bytes.AsSpan().IndexOf("$EndElements"u8) is > 0 and var end ? end + 12 : bytes.Length;
        for (var trial = 0; trial < Trials; trial++)
        {
            File.WriteAllBytes(scratch[name], bytes[..random.Next(trial % 2 == 0 ? needed : 400)]);
            Assert.StartsWith(scratch[name], CaseOf(scratch[name]).Refusal());
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_corrupt_file_gives_a_valid_mesh_or_a_refusal_in_little_memory(string name)
    {
        var (sound, random, refusals) = (File.ReadAllBytes(files.PathOf(name)), new Random(2), 0);
        for (var trial = 0; trial < Trials; trial++)
        {
            // Counts and addresses gather at the two ends.
            var (bytes, near) = ((byte[])sound.Clone(), random.Next(1500));
            var at = (trial % 3) switch { 0 => near, 1 => bytes.Length - 1 - near, _ => random.Next(bytes.Length) };
            for (var i = at; i < Math.Min(bytes.Length, at + 1 + trial % 4); i++)
                bytes[i] = random.Next(2) == 0 ? (byte)random.Next(256) : "0123456789 -\n"u8[random.Next(13)];
            File.WriteAllBytes(scratch[name], bytes);

            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => CaseOf(scratch[name]).LoadMesh());
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(allocated < 20e6, $"memory, at byte {at}: {error?.Message}");
            Assert.True(error is null || (error is InputException && error.Message.Contains(name)), $"at byte {at}: {error}");
            if (error is null)
                CaseOf(scratch[name]).Load();
            else
                refusals++;
        }
        Assert.InRange(refusals, Trials / 5, Trials);
    }
}

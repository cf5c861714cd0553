using System.Text.RegularExpressions;
using ParFsi.Cases;
using ParFsi.IO.Results;
using Xunit.Abstractions;

namespace ParFsi.Tests.Cluster;

/// <summary>Another MPI, with the newest PETSc and HDF5, by the recipe in the docs.</summary>
[Trait("Category", "Validation")]
public class CondaTests(ITestOutputHelper output)
{
    // One node needs no network.
    private const string Settings = """
        unset LD_LIBRARY_PATH
        export STACK=$SCRATCH/stack PREFIX=$SCRATCH/prefix UCX_TLS=self,sm FI_TCP_IFACE=lo

        """;

    [SkippableFact]
    public void A_build_against_conda_forge_gives_the_coefficients_of_the_usual_one()
    {
        var conda = Command.Run(1, Command.Repository, "bash", "-c", "type -P micromamba mamba conda").Output.Split('\n')[0];
        Skip.If(conda.Length == 0, "none of micromamba, mamba and conda is on PATH");
        using var checkout = new Checkout();
        var scratch = checkout.Scratch;
        var recipe = Regex.Match(File.ReadAllText(checkout["docs/cluster.md"]), "```sh\nmicromamba( [^`]*)```");
        var log = checkout.Shell($"{Settings}'{conda}'{recipe.Groups[1].Value}").Expect(0).Output;
        output.WriteLine(log[log.LastIndexOf("ParFsi ", StringComparison.Ordinal)..]);
        Assert.Contains("on 2 ranks", log);
        Assert.Matches("MPI +MPICH", log);
        var petsc = Regex.Match(log, @"PETSc +([\d.]+), with MUMPS, with hypre").Groups[1].Value;
        Assert.True(Version.Parse(petsc) >= new Version(3, 23));
        Assert.Matches("SLEPc +found", log);

        // Debian's HDF5 is at hand too, and must not have been taken.
        var loaded = checkout.Shell(Settings + "ldd $PREFIX/lib/parfsi/libparfsi_hdf5.so").Output;
        Assert.Contains(scratch["stack/lib/libhdf5"], loaded);

        Outcome Parfsi(int ranks, string arguments) => checkout.Shell(
            $"{Settings}cd $SCRATCH; {(ranks == 1 ? "" : $"$STACK/bin/mpiexec -n {ranks}")} $PREFIX/bin/parfsi {arguments}");
        File.Copy(Example.Case, scratch["case.toml"]);
        Parfsi(1, "doctor").Expect(0);
        Command.Parfsi(1, scratch.Folder, "run", "case.toml", "-o", "run", "--set", "time.periods=4").Expect(0);
        Command.Parfsi(1, scratch.Folder, "matrix", "case.toml", "-o", "matrix").Expect(0);
        foreach (var ranks in (int[])[1, 2])
        {
            Parfsi(ranks, $"run case.toml -o run-{ranks} --set time.periods=4").Expect(0);
            Parfsi(ranks, $"matrix case.toml -o matrix-{ranks}").Expect(0);
            Parfsi(3 - ranks, $"run case.toml -o restart-{ranks} --set time.periods=1").Expect(0);
            Parfsi(ranks, $"run case.toml -o restart-{ranks} --set time.periods=4 --resume").Expect(0);
            Compare(scratch["run"], scratch[$"run-{ranks}"]);
            Compare(scratch["run"], scratch[$"restart-{ranks}"]);
            Compare(scratch["matrix"], scratch[$"matrix-{ranks}"]);
        }

        // Under the mpiexec of another MPI, each process of the usual build would be alone.
        var mixed = Command.Run(1, scratch.Folder, scratch["stack/bin/mpiexec"], "-n", "2", Command.Program, "doctor");
        Assert.Contains("joined only 1", mixed.Expect(2).Error);
    }

    private void Compare(string usual, string other)
    {
        var (expected, found) = (SummaryFiles.Read(usual), SummaryFiles.Read(other));
        Assert.Equal((RunStatus.Finished, expected.Coefficients.Count), (found.Status, found.Coefficients.Count));
        var difference = expected.Coefficients.Zip(
            found.Coefficients, (a, b) => Math.Max(Math.Abs(a.Mass - b.Mass), Math.Abs(a.Damping - b.Damping))).Max();
        output.WriteLine($"{Path.GetFileName(other),-10} m and c differ by up to {difference:E1}");
        Assert.InRange(difference, 0, 1e-5);
    }
}

using Xunit.Abstractions;

namespace ParFsi.Tests.Cluster;

[Trait("Category", "Validation")]
public class InstallationTests(ITestOutputHelper output)
{
    /// <summary>It builds what is committed, not what is in the working tree.</summary>
    [SkippableFact]
    public void An_installation_and_both_packages_run_the_example_with_the_checkout_deleted()
    {
        Skip.IfNot(Path.Exists(Path.Combine(Command.Repository, ".git")), "there is no repository to clone");
        using var scratch = new Scratch();
        string Do(string program, params string[] arguments)
        {
            using var process = Command.Start(1, scratch.Folder, program, arguments);
            return Command.Finish(process, minutes: 30).Expect(0).Output;
        }

        Do("git", "clone", "--quiet", new Uri(Command.Repository).AbsoluteUri, "a clone");
        Do(scratch["a clone/build.sh"], "install", "a prefix");
        Do(scratch["a clone/build.sh"], "package");
        Directory.Move(scratch["a clone/build/packages"], scratch["packages"]);
        Directory.Delete(scratch["a clone"], recursive: true);

        var deb = Directory.GetFiles(scratch["packages"], "*.deb").Single();
        var depends = Do("dpkg-deb", "--field", deb, "Depends");
        Assert.All(
            ["libpetsc", "libslepc", "libhdf5-openmpi", "libmetis", "openmpi-bin", "gmsh"],
            name => Assert.Contains(name, depends));
        Assert.DoesNotContain("dotnet", depends);
        Do("dpkg-deb", "--extract", deb, "deb");
        Directory.CreateDirectory(scratch["tar"]);
        Do("tar", "-xf", Directory.GetFiles(scratch["packages"], "*.tar.gz").Single(), "--strip-components=1", "-C", "tar");

        foreach (var prefix in (string[])[scratch["a prefix"], scratch["deb/usr"], scratch["tar"]])
        {
            // The loader's trace tells whose runtime it is.
            var trace = Command.Run(1, scratch.Folder, "env", "LD_DEBUG=files", $"{prefix}/bin/parfsi", "--version")
                .Expect(0).Error;
            Assert.Contains($"{prefix}/lib/parfsi/libcoreclr.so", trace);
            Assert.True(File.Exists($"{prefix}/share/doc/parfsi/docs/cluster.md"));
            Assert.Contains("Usage", Do($"{prefix}/share/parfsi/jobs/submit", "--help"));

            var example = $"{prefix}/share/parfsi/examples/coaxial/case.toml";
            Command.Run(2, scratch.Folder, $"{prefix}/bin/parfsi", "run", example, "-o", "results", "--overwrite").Expect(0);
            Example.AssertAgreesWithTheory(scratch["results"]);
            var own = Example.OwnCoefficients(scratch["results"]);
            output.WriteLine($"{Path.GetRelativePath(scratch.Folder, prefix),-10} m = {own.Mass:F5}  c = {own.Damping:F5}");
        }
        foreach (var package in new DirectoryInfo(scratch["packages"]).GetFiles())
            output.WriteLine($"{package.Name}  {package.Length / 1e6:F0} MB");
    }
}

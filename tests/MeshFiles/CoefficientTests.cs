using ParFsi.Cases;
using ParFsi.Parallel;
using ParFsi.Studies;
using static ParFsi.Tests.MeshFiles.MeshFacts;

namespace ParFsi.Tests.MeshFiles;

[Collection(nameof(AnnulusFiles))]
public class CoefficientTests(AnnulusFiles files, Xunit.Abstractions.ITestOutputHelper output)
{
    [Fact]
    public void The_annulus_has_its_exact_coefficients_however_it_is_saved() =>
        output.WriteLine(OnRanks.Run(1, SolveEach, [.. ((IEnumerable<string>)AnnulusFiles.Names).Select(files.PathOf)]));

    [Fact]
    public void A_script_is_meshed_once_for_all_the_solves_of_a_matrix()
    {
        using var scratch = new Scratch();
        scratch.Write("rod.geo", Restart.RestartCases.Ellipse + "Printf(\"meshed\") >> \"count.txt\";\n");
        scratch.Write("rod.toml", """
            fluid = { density = 1000, kinematic_viscosity = 1e-4 }
            geometry = { shape = "file", path = "rod.geo" }
            matrix.frequencies = [1, 2]
            """);
        Command.Parfsi(2, scratch.Folder, "matrix", "rod.toml", "--no-report").Expect(0);
        Assert.Single(File.ReadAllLines(scratch["count.txt"]));
    }

    private static void SolveEach(Ranks ranks, string[] paths)
    {
        var exact = Own(TheoryStudy.Run(new(new(1000, 1e-6), new Coaxial(0.03, 0.06)) { Boundaries = [new("inner", Shaking)] })
            .Coefficients.Where(coefficient => coefficient.Model == "exact"), "inner");
        foreach (var path in paths)
        {
            var (file, inner) = AnnulusFiles.Variant(path);
            var problem = CaseOf(file, new BoundaryRule(inner, Shaking)) with { Matrix = new() { ErrorEstimate = false } };
            var found = Own(MatrixStudy.Run(problem, new() { Ranks = ranks }).Coefficients, inner);
            Console.WriteLine($"{Path.GetFileName(path)}: m {found.Mass / exact.Mass - 1:P4}, "
                + $"c {found.Damping / exact.Damping - 1:P4}");
            Near(exact.Mass, found.Mass, 1e-3);
            Near(exact.Damping, found.Damping, 5e-3);
        }
    }

    private static Coefficient Own(IEnumerable<Coefficient> coefficients, string body) =>
        coefficients.First(entry => entry.Moving == body && entry.On == body && entry is { Motion: "x", Force: "x" });
}

using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Parallel;
using ParFsi.Studies;
using ParFsi.Tests.Solver;
using static ParFsi.Cases.Discretization;
using static ParFsi.Tests.Studies.SmallCases;

namespace ParFsi.Tests.Studies;

public class MatrixTests
{
    [Theory]
    [InlineData(TaylorHood, "direct"), InlineData(TaylorHood, "multigrid")]
    [InlineData(Fve, "direct"), InlineData(Fve, "multigrid")]
    public void Both_cylinders_agree_with_theory_at_two_frequencies(Discretization method, string solver)
    {
        var problem = Coaxial("matrix.bodies=['inner', 'outer']", "matrix.frequencies=[1, 10]", $"method.linear_solver={solver}");
        var summary = problem.With(method).Matrix();
        Assert.Equal(2 * 16, summary.Coefficients.Count);
        foreach (var exact in summary.Theory.Where(entry => entry.Model == "exact" && entry.Force == entry.Motion))
        {
            var found = summary.Coefficients.Single(
                entry => entry with { Mass = exact.Mass, Damping = exact.Damping, Model = "exact" } == exact);
            Expect.Close(exact, found, method == Fve ? 2e-3 : 5e-4, method == Fve ? 0.02 : 5e-3);
        }
        Assert.Contains(summary.Theory, entry => entry is { Model: "exact", Frequency: 1, Moving: "outer" });
    }

    [Theory]
    [InlineData(TaylorHood, "direct"), InlineData(TaylorHood, "multigrid")]
    [InlineData(Fve, "direct"), InlineData(Fve, "multigrid")]
    public void With_no_frequency_the_matrix_is_the_inviscid_one(Discretization method, string solver)
    {
        var summary = Coaxial("matrix.bodies=['inner', 'outer']", $"method.linear_solver={solver}").With(method).With().Matrix();
        Assert.All(summary.Coefficients, entry => Assert.Equal((null, 0), (entry.Frequency, entry.Damping)));
        Expect.Close(5.0 / 3, summary.Coefficients.Between("inner", "inner").Mass, 2e-3);
        Expect.Close(-8.0 / 3, summary.Coefficients.Between("inner", "outer").Mass, 2e-3);
        Expect.Close(20.0 / 3, summary.Coefficients.Between("outer", "outer").Mass, 2e-3);
    }

    [Fact]
    public void A_face_in_two_groups_stays_with_the_wall_that_the_case_names_in_full()
    {
        using var scratch = new Scratch();
        double Damping(string lid)
        {
            scratch.Write("box.geo", $$"""
                SetFactory("OpenCASCADE");
                Rectangle(1) = {-1, -1, 0, 2, 2};
                Disk(2) = {0, 0, 0, 0.5};
                BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
                Mesh.MeshSizeMax = 0.3;
                rod() = Curve In BoundingBox{-0.6, -0.6, -1, 0.6, 0.6, 1};
                top() = Curve In BoundingBox{-1.1, 0.9, -1, 1.1, 1.1, 1};
                left() = Curve In BoundingBox{-1.1, -1.1, -1, -0.9, 1.1, 1};
                Physical Surface("fluid") = {1};
                Physical Curve("rod") = {rod()};
                Physical Curve("roof") = {top()};
                Physical Curve("lid") = { {{lid}} };
                """);
            var problem = new Case(new(1, 0.1), new MeshFile(scratch["box.geo"]))
            {
                Boundaries = [new("roof", new Wall()), new("l*", new Slip())],
                Matrix = new() { Frequencies = [1], ErrorEstimate = false },
            };
            return MatrixStudy.Run(problem).Coefficients.Between("rod", "rod").Damping;
        }
        Expect.Close(Damping("left()"), Damping("left(), top()"), 1e-6);
    }

    [Fact]
    public void The_matrices_of_unequal_tubes_are_definite_and_both_methods_agree()
    {
        var summaries = Array.ConvertAll([TaylorHood, Fve], method => TwoTubes("matrix.frequencies=[5]").With(method).Matrix());
        foreach (var check in summaries.Select(summary => summary.Checks.Single()))
            Assert.InRange(Math.Min(check.MassLeastEigenvalue, check.DampingLeastEigenvalue), 0.01, 1);
        Expect.Same(summaries[0].Coefficients, summaries[1].Coefficients, 3e-3, 0.02);
    }

    /// <summary>Fields need a solve for each column. Only then can symmetry fail: a Schur complement always has it.</summary>
    [Theory, InlineData(TaylorHood), InlineData(Fve)]
    public void Columns_that_are_solved_one_by_one_are_symmetric_and_equal_the_whole_matrix(Discretization method)
    {
        using var scratch = new Scratch();
        var problem = TwoTubes("matrix.frequencies=[5]", "matrix.error_estimate=false", "matrix.fields=true").With(method);
        var columns = MatrixStudy.Run(problem, new() { Output = scratch["out"], Report = false });
        Assert.InRange(Math.Max(columns.Checks[0].MassAsymmetry, columns.Checks[0].DampingAsymmetry), 0, 1e-7);
        Expect.Same(columns.Coefficients, problem.Matrix().Coefficients, 1e-6, 1e-6);
    }

    [Theory, InlineData(1), InlineData(3), Trait("Category", "Validation")]
    public void A_bundles_modes_from_its_own_matrix_equal_those_from_new_solves(int ranks) => OnRanks.Run(ranks, CompareModes);

    [Theory, InlineData(TaylorHood, 1e-4), InlineData(Fve, 2e-3)]
    public void A_tolerance_is_met_and_the_estimates_cover_the_errors(Discretization method, double tolerance)
    {
        var problem = Coaxial("mesh.refinement=0.5", $"matrix.tolerance={tolerance}").With(method);
        var summary = MatrixStudy.Run(problem);
        var (found, exact) = (summary.Coefficients.Between("inner", "inner"), summary.Theory.Between("inner", "inner"));
        Assert.True(summary.Cells > Coaxial("mesh.refinement=0.5").With(method).Matrix().Cells, "the mesh was not refined");
        Assert.InRange(found.MassError!.Value, Math.Abs(found.Mass - exact.Mass), tolerance * found.Mass);
        Assert.InRange(found.DampingError!.Value, Math.Abs(found.Damping - exact.Damping), tolerance * found.Damping);
    }

    [Theory, MemberData(nameof(Setups.Methods), MemberType = typeof(Setups))]
    public void Splitting_on_the_ranks_brings_the_mass_nearer(Discretization method)
    {
        double Error(int splits) =>
            Math.Abs(Coaxial("mesh.refinement=0.4", $"mesh.splits={splits}").With(method).Matrix()
                .Coefficients.Between("inner", "inner").Mass
                - Concentric.Exact(2, 2, 100).Real);
        Assert.InRange(Error(1), 0, Error(0) / 2.5);
    }

    [Fact]
    public void Fields_are_written_for_each_column()
    {
        using var scratch = new Scratch();
        MatrixStudy.Run(Coaxial("matrix.fields=true", "mesh.refinement=0.5"), new() { Output = scratch["out"] });
        var listed = string.Concat(
            Directory.GetFiles(scratch["out"], "*.xdmf", SearchOption.AllDirectories).Select(File.ReadAllText));
        foreach (var field in (string[])["velocity_real", "velocity_imaginary", "pressure_real", "pressure_imaginary"])
            Assert.Equal(2, listed.Split($"Name=\"{field}\"").Length - 1);
    }

    private static void CompareModes(Ranks ranks)
    {
        const string Text = """
            fluid = { density = 1000, kinematic_viscosity = 1e-6 }
            geometry = { shape = "bundle", diameter = 0.0095, pitch = 0.0126, columns = 5, rows = 5, margin = 0.0126 }
            boundary."tube_*" = { type = "spring", mass = 0.3, natural_frequency = 3.5 }
            """;
        var (reused, anew) = (CaseFile.Parse(Text).Matrix(), CaseFile.Parse(Text, "matrix.frequencies=[]").Matrix());
        Assert.Equal((50, 2 * 50, 4 * 50), (reused.Modes.Count, reused.Steps, anew.Steps));
        Assert.Empty(reused.Warnings);
        foreach (var (expected, actual) in anew.Modes.Zip(reused.Modes))
        {
            Expect.Close(expected.Frequency, actual.Frequency, 1e-4, $"frequency on rank {ranks.Rank}");
            Expect.Close(expected.DampingRatio, actual.DampingRatio, 2e-3, $"damping ratio on rank {ranks.Rank}");
        }
    }
}

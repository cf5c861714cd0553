using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Solver;
using ParFsi.Tests.Studies;
using static ParFsi.Tests.Structures.Tubes;

namespace ParFsi.Tests.Structures;

public class BeamMatrixTests
{
    private static readonly string[] Wavy =
        ["geometry.length=0.04", "boundary.front.type=slip", "boundary.back.type=slip", "matrix.shape=cos(pi*z/0.04)"];

    [Theory]
    [InlineData(1), InlineData(2), InlineData(3)]
    public void A_cantilever_at_an_open_end_has_the_exact_wet_modes(int ranks)
    {
        using var scratch = new Scratch();
        var rows = ReferenceTable.Read("beams")[^3..];
        scratch.Write("case.toml",
            CaseFile.ToToml(Of(rows[0], "boundary.inner.directions=['y']", "matrix.error_estimate=false")));
        Command.Parfsi(ranks, scratch.Folder, "matrix", "case.toml", "--no-report").Expect(0);
        var summary = SummaryFiles.Read(scratch["case"]);
        Assert.Equal((3, SpanMethod.Fourier, 0), (summary.Dimension, summary.Span, summary.Warnings.Count));
        Assert.Equal(["y1", "y2", "y3"], summary.Coordinates.Select(coordinate => coordinate.Direction));
        Assert.Equal([1, 2, 3], summary.Modes.Select(mode => mode.DryMode!.Value));
        Expect.Close(Math.PI / 4 * 0.02 * 0.02 * 0.5, summary.Scales!.Volume, 1e-12);
        Assert.InRange(Math.Abs(summary.Entry("inner", "y1", "inner", "y2").Mass), 0.1, 1);
        foreach (var (row, mode, dry) in rows.Zip(summary.Modes, summary.Beams[0].Modes))
        {
            Expect.Close(row["dry_frequency"], dry.Frequency, 1e-5);
            Expect.Close(row["frequency"], mode.Frequency, 1e-3);
            Expect.Close(row["damping_ratio"], mode.DampingRatio, 0.01);
        }
    }

    [Fact]
    public void A_short_tube_in_a_tight_bore_takes_more_dry_modes_than_a_long_one()
    {
        int Used(string length) => Cantilever(
            $"geometry.length={length}", "geometry.outer_diameter=0.0205", "fluid.kinematic_viscosity=1e-4",
            "boundary.back.type=outflow",
            "boundary.inner.directions=['x']", "mesh.refinement=0.5").Matrix().Beams[0].Modes.Count;
        Assert.True(Used("0.1") > Used("5"));
    }

    [Theory]
    [InlineData("matrix.frequencies=[10]"), InlineData("matrix.frequencies=[]"), InlineData("matrix.directions=['rz']")]
    [InlineData("boundary.outer.type=slip"), InlineData("boundary.outer.type=stress-free")]
    public void A_wave_has_the_force_that_it_has_on_3D_cells(string setting)
    {
        string[] settings = [.. Wavy, "fluid.kinematic_viscosity=4e-4", "mesh.refinement=0.7", "matrix.directions=['x']",
            setting];
        var (wave, cells) =
            (SmallCases.Coaxial(settings).Matrix(), SmallCases.Coaxial([.. settings, "matrix.span=mesh"]).Matrix());
        Assert.Equal((SpanMethod.Fourier, SpanMethod.Mesh), (wave.Span, cells.Span));
        Expect.Same(cells.Coefficients, wave.Coefficients, 0.005, 0.005);
        Assert.Equal(cells.Scales!.Volume, wave.Scales!.Volume, 1e-15);
    }

    [Fact]
    public void Multigrid_solves_a_wave_too() => Expect.Same(
        SmallCases.Coaxial(Wavy).Matrix().Coefficients,
        SmallCases.Coaxial([.. Wavy, "method.linear_solver=multigrid"]).Matrix().Coefficients, 1e-5, 1e-5);

    [Fact]
    public void Strips_are_the_plane_problem_and_say_what_they_leave_out()
    {
        var strips = SmallCases.Coaxial([.. Wavy, "matrix.span=strips"]).Matrix();
        Expect.Same(SmallCases.Coaxial().Matrix().Coefficients, strips.Coefficients, 1e-9, 1e-9);
        Assert.Contains("leave out the flow along", Assert.Single(strips.Warnings));
    }

    [Theory]
    [InlineData("boundary.back.type=wall", "the fluid sticks to back"), InlineData("matrix.fields=true", "no 3D cells")]
    [InlineData("matrix.shape=z*(1+x)", "shapes in z alone")]
    [InlineData("matrix.directions=['rx']", "in the plane of the section")]
    public void Waves_are_refused_where_they_do_not_apply_and_are_then_not_the_default(string setting, string reason)
    {
        var asked = SmallCases.Coaxial([.. Wavy, setting, "matrix.span=fourier"]);
        Assert.Contains(reason, Assert.Throws<InputException>(() => asked.Matrix()).Message);
        Assert.Equal(SpanMethod.Mesh, ParFsi.Studies.Matrices.MatrixPlan.Read(SmallCases.Coaxial([.. Wavy, setting])).Span);
    }

    [Fact]
    public void A_wall_that_moves_at_an_open_end_in_a_thick_layer_is_flagged()
    {
        var summary = SmallCases.Coaxial("geometry.length=0.04", "boundary.front.type=slip", "boundary.back.type=outflow")
            .Matrix();
        Assert.Contains("span = \"mesh\"", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void Each_body_keeps_its_own_shape_and_its_own_volume()
    {
        Oscillating Bent(string shape) => SmallCases.Shaken with { Shape = Formula.Parse(shape) };
        Summary With(string large, string small)
        {
            var problem = SmallCases.TwoTubes("mesh.refinement=0.6")
                .With(("large", Bent(large)), ("small", Bent(small)), ("front", new Slip()), ("back", new Slip()));
            return (problem with { Geometry = problem.Geometry with { Length = 0.1 } }).Matrix();
        }
        var (alike, scaled) = (With("cos(pi*z/0.1)", "cos(pi*z/0.1)"), With("cos(pi*z/0.1)", "3*cos(pi*z/0.1)"));
        Expect.Same(alike.Coefficients, scaled.Coefficients, 1e-6, 1e-6);
        Expect.Close(9, scaled.Coordinates[^1].Volume / scaled.Coordinates[0].Volume, 1e-9);

        var apart = With("cos(pi*z/0.1)", "cos(2*pi*z/0.1)");
        Assert.InRange(Math.Abs(alike.Entry("large", "x", "small", "x").Mass), 0.01, 1);
        Assert.Equal(0, apart.Entry("large", "x", "small", "x").Mass, 1e-9);
        Assert.True(apart.Entry("small", "x", "small", "x").Mass < 0.97 * alike.Entry("small", "x", "small", "x").Mass);
    }

    [Fact]
    public void A_beam_matrix_that_is_stopped_after_every_solve_ends_as_an_unbroken_one()
    {
        using var scratch = new Scratch();
        var problem = Cantilever("fluid.kinematic_viscosity=1e-4", "mesh.refinement=0.6", "boundary.inner.modes=2");
        var options = new StudyOptions { Output = scratch["out"], Resume = true, Report = false, WallTime = TimeSpan.Zero };
        var parts = Enumerable.Range(0, 20).Select(_ => MatrixStudy.Run(problem, options)).Index()
            .First(part => part.Item.Status == RunStatus.Finished);
        var whole = MatrixStudy.Run(problem);
        Assert.InRange(parts.Index, 3, 10);
        Assert.Equal(whole.Coefficients, parts.Item.Coefficients);
        Assert.Equal(whole.Modes.Select(mode => mode.Frequency), parts.Item.Modes.Select(mode => mode.Frequency));
    }

    [Fact]
    public void A_beam_at_rest_is_checked_as_a_matrix_and_cannot_be_run()
    {
        Assert.Equal(("matrix", 3), (CheckStudy.Run(Cantilever()).Command, CheckStudy.Run(Cantilever()).Dimension));
        Assert.Contains("initial_displacement", Assert.Throws<InputException>(() => Cantilever("mesh.refinement=0.3").Run())
            .Message);
    }

    [Fact, Trait("Category", "Validation")]
    public void The_lowest_wet_mode_depends_neither_on_how_many_are_reported_nor_on_a_shape()
    {
        static WetMode Lowest(params string[] settings) => Tubes.Cantilever(
            ["boundary.inner.directions=['x']", "mesh.refinement=0.5", "matrix.error_estimate=false", .. settings]).Matrix()
                .Modes[0];
        var (few, many) = (Lowest(), Lowest("boundary.inner.modes=20", "matrix.shape='z'"));
        Expect.Close(few.Frequency, many.Frequency, 1e-3);
        Expect.Close(few.DampingRatio, many.DampingRatio, 0.03);
        Expect.Close(few.AddedMass!.Value, many.AddedMass!.Value, 3e-3);
    }
}

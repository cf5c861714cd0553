using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;

namespace ParFsi.Tests.Restart;

/// <summary>
/// Small cases that between them use every kind of state, and the comparison of a broken run with an unbroken one.
/// </summary>
internal static class RestartCases
{
    private const string Annulus = """
        fluid = { density = 1000, kinematic_viscosity = 1e-4 }
        geometry = { shape = "coaxial", inner_diameter = 0.03, outer_diameter = 0.06 }
        mesh.refinement = 0.4

        """;

    public const string Oscillating = Annulus + """
        boundary.inner = { type = "oscillating", direction = [1, 0], amplitude = 3e-3, frequency = 10 }

        """;

    public const string Spring = Annulus + """
        boundary.inner = { type = "spring", mass = 0.2, natural_frequency = 10, initial_displacement = [1e-3, 5e-4] }

        """;

    /// <summary>Its sizes and its step follow from a formula, sampled up to the end of the run.</summary>
    public const string Moving = Annulus + """
        boundary.inner = { type = "moving", displacement = ["1e-3 * (1 - cos(40 * t))", "0.1 * t^2"] }

        """;

    public const string Flow = """
        fluid = { density = 1, kinematic_viscosity = 1e-2 }
        geometry.shape = "tubes"
        geometry.tubes = [{ name = "=a/b", centre = [0.2, 0.2], diameter = 0.1 }]
        geometry.box = [[0, 0], [0.5, 0.41]]
        boundary.left = { type = "inflow", velocity = ["4 * y * (0.41 - y) / 0.41^2", 0] }
        boundary.right.type = "outflow"
        mesh.refinement = 0.4
        output.probes = [[0.4, 0.2]]

        """;

    /// <summary>The oscillating case, on a mesh that has a boundary named inner.</summary>
    public static Case OnFile(string path, params string[] settings) =>
        CaseFile.Parse(Oscillating, settings) with { Geometry = new MeshFile(path) };

    /// <summary>A Gmsh script of an elliptic rod in a round vessel.</summary>
    public const string Ellipse = """
        SetFactory("OpenCASCADE");
        Ellipse(1) = {0, 0, 0, 0.015, 0.01};
        Circle(2) = {0, 0, 0, 0.03};
        Curve Loop(1) = {1};
        Curve Loop(2) = {2};
        Plane Surface(1) = {2, 1};
        Physical Curve("inner") = {1};
        Physical Curve("outer") = {2};
        Physical Surface("fluid") = {1};
        Mesh.MeshSizeMax = 0.006;

        """;

    /// <summary>The same rows, and each force equal to the solver's tolerance, beside the largest on any wall.</summary>
    public static void AssertSameSeries(string unbroken, string broken) => AssertSameSeries(Read(unbroken), broken);

    /// <inheritdoc cref="AssertSameSeries(string, string)"/>
    public static void AssertSameSeries(TimeSeries expected, string broken)
    {
        var (column, share) = Distance(expected, Read(broken));
        Assert.True(share <= 1e-5, $"{broken}: {column} is off by {share:G2} of the largest");
    }

    /// <summary>The column that differs most, and by what share of the largest value of its kind.</summary>
    public static (string Column, double Share) Distance(TimeSeries expected, TimeSeries actual)
    {
        Assert.Equal(expected.Columns, actual.Columns);
        Assert.Equal(expected.Rows, actual.Rows);
        return expected.Columns.GroupBy(KindOf).SelectMany(kind => kind.Select(column =>
        {
            Assert.DoesNotContain(double.NaN, actual.Column(column));
            var worst = expected.Column(column).Zip(actual.Column(column), (a, b) => Math.Abs(a - b)).Max(Math.Abs);
            return (column, worst == 0 ? 0 : worst / kind.Max(other => expected.Column(other).Max(Math.Abs)));
        })).MaxBy(one => double.IsNaN(one.Item2) ? double.PositiveInfinity : one.Item2);
    }

    public static TimeSeries Read(string folder) => SeriesCsv.Read(Path.Combine(folder, ResultFolder.ForcesFile));

    private static string KindOf(string column) =>
        column.Split('.')[^1] switch { ['f', ..] => "force", ['v', ..] => "velocity", [_] => "displacement", var other => other };
}

using ParFsi.Cases;

namespace ParFsi.Tests.Signals;

/// <summary>Which columns are taken, and in which units.</summary>
public sealed class ColumnTests : Records
{
    private static readonly SignalFormat Numbered = new() { TimeColumn = "1", DisplacementColumn = "2", ForceColumn = "3" };

    /// <summary>A fourth column, if the header has one, is twice the motion.</summary>
    private string Write(string header, double motion = 1, double force = 1, string first = "")
    {
        var isWide = header.Split('\n')[^1].Count(',') > 2;
        var rows = Times.Select(t => $"{t},{motion * X(t)},{force * F(t)}{(isWide ? $",{2 * X(t)}" : "")}");
        return Scratch.Write("s.csv", $"{header}\n{first}{string.Join('\n', rows)}");
    }

    [Theory]
    [InlineData("Time [s],Sway [m],Force_Sway [N],Drive_Position", "2 'Sway [m]', 4 'Drive_Position'")]
    [InlineData("time,sway_m,force,Drive position (m)", "2 'sway_m', 4 'Drive position (m)'")]
    [InlineData("time,x,force,Drive position", "2 'x', 4 'Drive position'")]
    [InlineData("time,Position raw,force,Drive position", "2 'Position raw', 4 'Drive position'")]
    [InlineData("time,Laser (m),force,Response (g)", "2 'Laser (m)', 4 'Response (g)'")]
    [InlineData("time,displacement,Cell (N),Drive force", "3 'Cell (N)', 4 'Drive force'")]
    public void Two_columns_that_may_be_one_quantity_are_both_listed(string header, string listed)
    {
        Assert.Contains(listed, Refusal(Write(header)));
        Fit(Write(header), With(Numbered));
    }

    [Theory]
    [InlineData("time,Displacement,force,Depth (m)", "4 'Depth (m)'")]
    [InlineData("time,x (m),force,y (m)", "4 'y (m)'")]
    [InlineData("time,displacement,force,acceleration", "4 'acceleration'")]
    [InlineData("time,displacement,force,Drive force", "4 'Drive force'")]
    public void A_plain_name_is_taken_and_its_rivals_are_named(string header, string rival) =>
        Assert.Contains(rival, Assert.Single(Fit(Write(header)).Warnings));

    [Theory]
    [InlineData("Elapsed [s],Sway [mm],Cell [kN]")]
    [InlineData("time,displacementMm,ForcekN")]
    [InlineData("time,disp_mm_filtered,kN force")]
    [InlineData("time,Displacement <mm>,Force (kN),Torque (Nm)")]
    [InlineData("time,Load position (mm),force_kN,force_V")]
    [InlineData("time,x(t) mm,F(t) kN,Flow meter")]
    [InlineData("s,mm,kN\ntime,displacement,force")]
    [InlineData("time,displacement,force\n# Units: s,mm,kN")]
    [InlineData("time,Displacement (laser),Force (kN)\nSeconds,Millimeters,kN")]
    public void A_unit_is_found_wherever_it_stands(string header)
    {
        var result = Fit(Write(header, 1e3, 1e-3));
        Assert.Equal([(2, "mm", 1e-3), (3, "kN", 1e3)], result.Columns.Skip(1).Select(c => (c.Number!.Value, c.Unit, c.Factor)));
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("time,displacement,force_volts", "'volts'")]
    [InlineData("time,displacement,force_mV_raw", "'mV'")]
    [InlineData("time,displacement,Force [t]", "'t'")]
    [InlineData("time,displacement,Force (MN)", "'MN'")]
    [InlineData("time,displacement,Force (N m)", "'N m'")]
    [InlineData("time,displacement,force\n-,-,kp", "'kp'")]
    [InlineData("time,displacement,Force (kN)\ns,m,N", "two units")]
    public void A_unit_that_is_unknown_is_refused_until_one_is_given(string header, string cause)
    {
        Assert.Contains(cause, Refusal(Write(header), With(Numbered)));
        Assert.Equal(UnitSource.Option, Fit(Write(header), With(Numbered with { ForceUnit = "N" })).Columns[2].UnitSource);
    }

    [Theory]
    [InlineData("time,displacement,force_kilopond", "'force_kilopond'")]
    [InlineData("All lengths are in mm.\ntime,displacement,force", "'mm'")]
    [InlineData("A tube of 30 mm in water\ntime,displacement,force", null)]
    public void Si_is_assumed_openly(string header, string? doubt)
    {
        var result = Fit(Write(header), With(Numbered));
        Assert.All(result.Columns, column => Assert.Equal(UnitSource.Assumed, column.UnitSource));
        Assert.Equal(doubt is null ? [] : [true], result.Warnings.Select(warning => warning.Contains(doubt!)));
    }

    [Theory]
    [InlineData("#DIV/0!")]
    [InlineData("#N/A")]
    [InlineData("#NAME?")]
    [InlineData("#NULL!")]
    [InlineData("#NUM!")]
    [InlineData("#REF!")]
    [InlineData("#VALUE!")]
    [InlineData("#SPILL!")]
    [InlineData("#WERT!")]
    [InlineData("#NV")]
    [InlineData("#¡DIV/0!")]
    [InlineData("Err:502")]
    [InlineData("NaN")]
    public void A_spreadsheets_error_is_no_comment(string error)
    {
        foreach (var row in new[] { $"{error},0,1\n", $"{error},{error},{error}\n" })
        {
            Assert.Contains($"s.csv:2: '{error}'", Refusal(Write("time,x,F", first: row)));
            Assert.Contains($"s.csv:3: '{error}'", Refusal(Write("time,x,F", first: "-1,0,1\n" + row)));
            Assert.Contains($"s.csv:2: '{error}'", Refusal(Write("", first: row), With(Numbered)));
            var skipped = Fit(Write("time,x,F", first: row), With(new() { SkipBadRows = true }));
            Assert.Contains(error, Assert.Single(skipped.Warnings));
        }
    }

    [Fact]
    public void A_cell_too_narrow_is_refused_and_a_banner_is_a_comment()
    {
        Assert.Contains("'#####'", Refusal(Write("time,x,F", first: "#####,0,1\n")));
        Assert.Empty(Fit(Write("time,x,F", first: "#####\n### Run 2\n#0,0,1\n#NOTE! checked\n")).Warnings);
    }

    [Fact]
    public void A_plane_runs_force_is_per_metre_even_where_its_columns_are_named()
    {
        var path = Scratch.Write(
            "forces.csv", "time,a.fx,a.fy,a.x,a.y\n" + string.Concat(Times.Select(t => $"{t},{F(t) / 0.3},0,{X(t)},0\n")));
        foreach (var format in new SignalFormat[] { new(), new() { DisplacementColumn = "a.x", ForceColumn = "a.fx" } })
            Assert.Equal(["time s", "a.x m", "a.fx N/m"], Fit(path, With(format)).Columns.Select(c => $"{c.Name} {c.Unit}"));
    }

    [Theory]
    [InlineData("TDSm\u000e\0\0\0", "TDMS")]
    [InlineData("MATLAB 5.0 MAT-file\0", "MATLAB")]
    public void A_format_that_is_not_read_is_named(string start, string name) =>
        Assert.Contains($"is a {name} file", Refusal(Scratch.Write("s.dat", start)));
}

using System.Globalization;
using System.Text;
using ParFsi.Cases;
using ParFsi.IO.CaseFiles;
using ParFsi.Studies;
using static ParFsi.Tests.CaseFiles.Samples;

namespace ParFsi.Tests.CaseFiles;

public class CaseReaderTests
{
    private const string Text = Samples.Coaxial;
    private static readonly string Plain = CaseFile.ToToml(Load(""));

    [Fact]
    public void The_plain_case_is_read()
    {
        var problem = Load("");
        Assert.Equal(new Fluid(1000, 1e-6), problem.Fluid);
        Assert.Equal(new Coaxial(0.03, 0.06), problem.Geometry);
        Assert.Equal(new Oscillating(new(1, 0), 3e-4, 10), problem.ConditionOf("inner"));
        Assert.Equal(new Wall(), problem.ConditionOf("outer"));
        Assert.Equal((new Method(), new MeshSettings(), new TimeSettings()), (problem.Method, problem.Mesh, problem.Time));
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Every_encoding_gives_the_same_names(int codePage, bool marked)
    {
        using var scratch = new Scratch();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var text = Templates.Text("tubes").Replace("guide", "cœur à 5 €").ReplaceLineEndings("\r\n");
        File.WriteAllBytes(scratch["a case.toml"], [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)]);
        Assert.Equal("cœur à 5 €", CaseFile.Load(scratch["a case.toml"]).Geometry.Bodies()[1].Name);
    }

    [Theory]
    [InlineData("1000.0", "1_000")]
    [InlineData("0.03", "\"0.03\"")]
    [InlineData("\n", "\r")]
    [InlineData("[fluid]\ndensity = 1000.0\nkinematic_viscosity = 1e-6", "fluid = { Density = 1e3, kinematic-viscosity = 1E-6 }")]
    [InlineData("[boundary.inner]\ntype", "[boundary]\n[Boundary.\"inner\"]\nTYPE")]
    [InlineData("10.0\n", "10\n[method]\ndiscretization = 'Taylor_Hood'\nlimiter = \"Van Leer\"")]
    public void Other_spellings_give_the_same_case(string old, string respelt) =>
        Assert.Equal(Plain, CaseFile.ToToml(CaseFile.Parse(Text.Replace(old, respelt))));

    [Fact]
    public void Letter_case_and_culture_do_not_count()
    {
        var (before, comma) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        comma.NumberFormat.NumberDecimalSeparator = ",";
        comma.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo.CurrentCulture = comma;
        try
        {
            Assert.Null(CaseDifference.FirstOfAny(Load(""), CaseFile.Parse(Text.ToUpperInvariant())));
            Assert.Equal(Plain, CaseFile.ToToml(Load("", "geometry.inner_diameter=.03")));
            Refuses(() => Load("", "fluid.density=-0.5"), "-0.5");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("density", "densty", "case:2: fluid.densty: unknown key. Did you mean density?")]
    [InlineData("kinematic_", "", "case:3: fluid.viscosity: unknown key. Did you mean kinematic_viscosity?")]
    [InlineData("[geometry]", "[geomerty]", "case:5: geomerty: unknown table. Did you mean geometry?")]
    [InlineData("shape", "shap", "case:6: geometry.shap: unknown key. Did you mean shape?")]
    [InlineData("coaxial", "coaxal", "case:6: geometry.shape: \"coaxal\" is not known. Did you mean coaxial?")]
    [InlineData("amplitude", "amplitud", "case:13: boundary.inner.amplitud: unknown key. Did you mean amplitude?")]
    [InlineData("10.0\n", "10.0\nperiods = 3", "case:15: boundary.inner.periods: unknown key. It belongs under [time].")]
    [InlineData("0.06\n", "0.06\npitch = 1", "case:9: geometry.pitch: does not apply to shape = \"coaxial\"")]
    [InlineData("10.0\n", "10.0\nmass = 1", "case:15: boundary.inner.mass: does not apply to type = \"oscillating\"")]
    [InlineData("type = \"oscillating\"", "", "case:12: boundary.inner.direction: needs type = \"oscillating\"")]
    [InlineData("frequency = 10.0", "", "case:10: boundary.inner.frequency: is missing")]
    [InlineData("[fluid]", "", "case:2: density: belongs under [fluid]")]
    [InlineData("[fluid]", "[[fluid]]", "case:1: fluid: must be a table")]
    [InlineData("1e-6\n", "1e-6\nDensity = 1", "case:4: fluid.density: is given twice, first at case:2")]
    [InlineData("0.03", "0,03", "case:7: geometry.inner_diameter: a decimal comma")]
    [InlineData("0.03", "\"0,03\"", "case:7: geometry.inner_diameter: 0,03: a decimal comma")]
    [InlineData("3e-4", "3,0e-4 # m", "case:13: boundary.inner.amplitude: a decimal comma")]
    [InlineData("[1, 0]", "[0,5, 0,5]", "case:12: boundary.inner.direction: this list seems to hold a decimal comma")]
    [InlineData("[1, 0]", "[0,05, 1]", "case:12: boundary.inner.direction: a decimal comma")]
    [InlineData("10.0\n", "10.0\n[matrix]\nfrequencies = [2,5, 10]", "case:16: matrix.frequencies: this list seems")]
    [InlineData("0.03", "30 mm", "case:7: geometry.inner_diameter: write the number alone")]
    [InlineData("0.03", ".03", "case:7: geometry.inner_diameter: write a digit on both sides")]
    [InlineData("0.03", "", "case:7: geometry.inner_diameter: the value is missing")]
    [InlineData("0.03", "2024-01-02", "case:7: geometry.inner_diameter: must be a number")]
    [InlineData("0.03", "true", "case:7: geometry.inner_diameter: must be a number")]
    [InlineData("\"coaxial\"", "coaxial", "case:6: geometry.shape: put text in quotes")]
    [InlineData("\"coaxial\"", "“coaxial”", "case:6: geometry.shape: use straight quotes")]
    [InlineData("coaxial", @"C:\Users\a", "case:6: ")]
    [InlineData("coaxial", @"\UFFFFFFFF\ud800", "case:6: ")]
    [InlineData("boundary.inner", "boundary.in*", "case:10: put a name with *")]
    [InlineData(
        "boundary.inner", "boundary.iner",
        "case:10: boundary.iner: there is no boundary iner. Did you mean inner? The boundaries are inner, outer.")]
    [InlineData("10.0", "[5, 10]", "case:14: boundary.inner.frequency: must be one number")]
    [InlineData("[1, 0]", "1", "case:12: boundary.inner.direction: must be a list")]
    [InlineData("1000.0", "nan", "case:2: fluid.density: must be a finite number")]
    [InlineData("1e-6", "-1e-6", "case:3: fluid.kinematic_viscosity: must be positive")]
    [InlineData("10.0\n", "10.0\nshape = \"sin(z\"", "case:15: boundary.inner.shape: at position 4")]
    [InlineData("10.0\n", "10.0\n[time]\nsteps_per_period = 10.5", "case:16: time.steps_per_period: must be a whole number")]
    public void A_fault_is_named_with_its_line_and_key(string old, string faulty, string message) =>
        Refuses(() => CaseFile.Parse(Text.Replace(old, faulty)), message);

    [Fact]
    public void Settings_need_no_quotes()
    {
        const string Settings = "method.discretization=FVE;Time.Periods = 2;boundary.tube_*_1.type=moving;"
            + "boundary.\"tube_*_1\".displacement=[1e-4*max(t,0), 0];matrix.bodies=[tube_1_1,tube_2_*];geometry.half_tubes=False";
        var problem = Load("bundle", Settings);
        Assert.Equal((Discretization.Fve, 2.0), (problem.Method.Discretization, problem.Time.Periods));
        Assert.Equal("1e-4*max(t,0)", ((Moving)problem.ConditionOf("tube_3_1")).Displacement[0].Text);
        Assert.Equal(["tube_1_1", "tube_2_*"], problem.Matrix.Bodies!);
        Assert.False(((Bundle)problem.Geometry).HalfTubes);
    }

    [Fact]
    public void A_setting_can_reach_a_tube_remove_a_key_and_change_a_type()
    {
        var problem = Load(
            "tubes",
            "geometry.tubes.guide.name=a.b c;geometry.tubes.a.b c.diameter=0.01;"
            + "boundary.a.b c.type=slip;matrix=;boundary.ROD.type=wall");
        Assert.Equal(new Tube("a.b c", new(0.016, 0.01), 0.01), problem.Geometry.Bodies()[1]);
        Assert.Equal(
            (new Slip(), new Wall(), new MatrixSettings()),
            (problem.ConditionOf("a.b c"), problem.ConditionOf("rod"), problem.Matrix));
    }

    [Theory]
    [InlineData("fluid.density", "write table.key=VALUE")]
    [InlineData("fluid..density=1", "is not a key")]
    [InlineData("density=1", "--set: density: belongs under [fluid]")]
    [InlineData("fluid.densty=1", "--set: fluid.densty: unknown key. Did you mean density?")]
    [InlineData("fluid.density=1,5", "decimal comma")]
    [InlineData("fluid.density=1#5", "must be a number")]
    [InlineData("fluid.density.x=1", "density is not a table")]
    [InlineData("boundary.inner.type=wall;boundary.inner.amplitude=1", "does not apply")]
    public void A_faulty_setting_is_refused(string settings, string message) => Refuses(() => Load("", settings), message);

    [Fact]
    public void A_mesh_is_found_from_the_case_file()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["my meshes"]);
        var (mesh, file) = (scratch.Write("my meshes/a b.msh", ""), scratch.Write("c.toml", Templates.Text("file")));
        Assert.Equal(new MeshFile(mesh), CaseFile.Load(file, "geometry.path=my meshes/a b.msh").Geometry);
        Assert.Equal(new MeshFile(mesh), CaseFile.Load(file, @"geometry.path='my meshes\a b.msh'").Geometry);
        Refuses(() => CaseFile.Load(file), "c.toml:11: geometry.path: there is no file");
        Refuses(() => CaseFile.Load(scratch["none.toml"]), "no such file");
    }

    [Fact]
    public void Damaged_cases_are_read_or_refused_cleanly()
    {
        const string Letters = "[]{}=.,\"'#\\ \n\t-+e0919xé*";
        var (random, refused) = (new Random(3), 0);
        for (var i = 0; i < 3000; i++)
        {
            var lines = Templates.Text(Templates.Names[i % 6]).Split('\n').Select(line => line.Split('#')[0].Trim())
                .Where(line => line != "");
            var text = string.Join('\n', lines) + (i % 5 == 0 ? "\n[sweep]\n\"fluid.density, mesh.size\" = [[1, 2]]" : "");
            var at = random.Next(text.Length - 3);
            var rest = i % 9 == 0 ? "" : text[(at + random.Next(4))..];
            text = text[..at] + string.Concat(random.GetItems<char>(Letters, random.Next(3))) + rest;
            var error = Record.Exception(() => CaseFile.Parse(text));
            Assert.True(error is null or InputException, $"{text}\n{error}");
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 1500, 2950);
        Refuses(() => CaseFile.Parse("a = " + new string('[', 100_000)), "case:1");
    }
}

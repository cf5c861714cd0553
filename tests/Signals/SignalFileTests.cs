using System.Text;
using ParFsi.Cases;
using ParFsi.IO.Signals;
using ParFsi.Studies;
using ParFsi.Tests.Analysis;

namespace ParFsi.Tests.Signals;

public sealed class SignalFileTests : IDisposable
{
    private static readonly Measurement Truth = new Rig { Periods = 5, PerPeriod = 40 }.Record();

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static string Table(
        string header, string row = "{0},{1},{2}", double time = 1, double motion = 1, double force = 1) =>
        header + "\n" + string.Join('\n', Rig.Rows(Truth, row, time, motion, force)) + "\n";

    private static string WithLine(int line, string text)
    {
        var lines = Table("time,displacement,force").Split('\n');
        lines[line - 1] = text;
        return string.Join('\n', lines);
    }

    private static void AssertTruth(Measurement record)
    {
        Assert.Equal(Truth.Times, record.Times, (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(Truth.Motion, record.Motion, (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal(Truth.Force, record.Force, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    private Measurement Read(string text, SignalFormat? format = null) =>
        SignalFile.Read(scratch.Write("s.csv", text), format ?? new());

    private string Refusal(string text, SignalFormat? format = null) =>
        Assert.Throws<InputException>(() => Read(text, format)).Message;

    [Theory]
    [InlineData("time,displacement,force", "{0},{1},{2}")]
    [InlineData("FORCE, Time , Displacement,", "{2}, {0} , {1},")]
    [InlineData("\"time\";\"displacement\";\"force\"\r", "\"{0}\";\"{1}\";\"{2}\"\r")]
    [InlineData("# t x F", "  {0,22}   {1:E9} {2}  ")]
    [InlineData("Time (s) Tube displacement (m) Fluid force [N]", "{0} {1} {2}")]
    [InlineData("Time, displacement and force\nRate\t1000\t1000\t1000\n\nn\ttime\tdisplacement\tforce\tnote\n",
        "7\t{0}\t{1}\t{2}\tok, 2\n\t\t\t\t")]
    [InlineData("sep=|\ntime|displacement|force\n----|----|----", "{0}|{1}|{2}\n# checked")]
    [InlineData("Test 12,3 March,\n,,\n,time,displacement,force", ",{0},{1},{2}")]
    public void Layouts_of_one_record_read_alike(string header, string row) => AssertTruth(Read(Table(header, row)));

    [Theory]
    [InlineData("time;displacement;force", "{0};{1};{2}")]
    [InlineData("time\tdisplacement\tforce", "{0:E9}\t{1:E9}\t{2:E9}")]
    [InlineData("time displacement force", "{0} {1} {2}")]
    [InlineData("time,displacement,force", "\"{0}\",\"{1}\",\"{2}\"")]
    public void Decimal_commas_are_read(string header, string row) => AssertTruth(Read(Table(header, row).Replace('.', ',')));

    [Theory]
    [InlineData("Time (ms),Displacement (mm),Force (kN)", 1e3, 1e3, 1e-3)]
    [InlineData("TIME [MS],DISPLACEMENT [MM],FORCE [KN]", 1e3, 1e3, 1e-3)]
    [InlineData("time_us,displacement_mm,force_mN", 1e6, 1e3, 1e3)]
    [InlineData("t/s,x in µm,F / daN", 1, 1e6, 0.1)]
    [InlineData("Temps,Déplacement,Force\nmin,in,lbf", 1 / 60.0, 1 / 0.0254, 1 / 4.4482216152605)]
    public void Units_in_the_header_are_converted(string header, double time, double motion, double force) =>
        AssertTruth(Read(Table(header, "{0},{1},{2}", time, motion, force)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void Encodings_read_alike(string encoding)
    {
        var text = Table("Essai n° 3\nTemps (s);Accélération (m/s²);Force (µN)", "{0};{1};{2:#,0.000}", force: 1e6)
            .Replace(',', '\u00A0');
        File.WriteAllText(scratch["s.csv"], text.Replace('.', ','), Encoding.GetEncoding(encoding));
        var record = SignalFile.Read(scratch["s.csv"], new());
        AssertTruth(record);
        Assert.True(record.IsAcceleration);
    }

    [Fact]
    public void Options_name_columns_and_units()
    {
        var format = new SignalFormat { TimeColumn = "1", DisplacementColumn = "laser", ForceColumn = "3", ForceUnit = "kN" };
        AssertTruth(Read(Table("a,Laser (mm),Cell (V)", motion: 1e3, force: 1e-3), format));
        AssertTruth(Read(Table("", force: 1e-3), format with { DisplacementColumn = "2" }));
    }

    [Fact]
    public void Clock_times_count_from_the_first()
    {
        var start = new DateTime(2025, 3, 1, 23, 59, 59, 900);
        var rows = Truth.Times.Select((t, i) => $"{start.AddSeconds(t):yyyy-MM-dd HH:mm:ss.fffffff},{Truth.Motion[i]},1");
        Assert.Equal(Truth.Times, Read("Timestamp,displacement,force\n" + string.Join('\n', rows)).Times,
            (a, b) => Math.Abs(a - b) < 2e-7);
    }

    [Theory]
    [InlineData(1, "time,displacement,pressure", "s.csv:1: there is no force column", "--force-column")]
    [InlineData(1, "time,displacement,force_volts", "s.csv:1: there is no force column", "'force_volts'")]
    [InlineData(1, "time,displacement (V),force", "s.csv:1: 'V'", "--motion-unit")]
    [InlineData(1, "time,displacement,force,Force (N)", "s.csv:1: the force may be", "--force-column")]
    [InlineData(2, "0,oops,1", "s.csv:2: 'oops'", "displacement")]
    [InlineData(40, "0.0478,NaN,1", "s.csv:40: 'NaN'", "--skip-bad-rows")]
    [InlineData(40, "0.0478,1.5e-,1", "s.csv:40: '1.5e-'", "not a finite number")]
    [InlineData(40, "0.0478,0.001,1.2.3", "s.csv:40: '1.2.3'", "not a finite number")]
    [InlineData(40, "0.0478,-,1", "s.csv:40: '-'", "not a finite number")]
    [InlineData(40, "0.0478,1e999,1", "s.csv:40: '1e999'", "not a finite number")]
    [InlineData(40, "0.0478,0.001,", "s.csv:40:", "no value")]
    [InlineData(40, "0.0478,0.001,\"1,5\"", "s.csv:40: '1,5'", "decimal point")]
    [InlineData(40, "0,0478,0,001,1,5", "s.csv:40: the row has 6 cells", "semicolons")]
    [InlineData(40, "0.0478,\"0.001,1", "s.csv:40:", "")]
    [InlineData(40, "0.01,0.001,1", "s.csv:40:", "goes back")]
    [InlineData(3, "0,0.001,1", "s.csv:3:", "twice")]
    public void A_fault_is_refused_with_its_line_and_cause(int line, string text, string place, string cause)
    {
        var message = Refusal(WithLine(line, text));
        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_mark_that_might_group_thousands_is_not_guessed()
    {
        const string Text = "time (ms);displacement (µm);force (mN)\n1;1,250;2,500\n2;900;-1,000\n3;12;5\n";
        Assert.Contains("s.csv:2: '1,250'", Refusal(Text));
        Assert.Equal(2.5e-3, Read(Text, new() { DecimalMark = ',' }).Force[0], 1e-12);
        Assert.Equal(2.5, Read(Text, new() { DecimalMark = '.' }).Force[0], 1e-12);
    }

    [Fact]
    public void A_footer_or_an_unfinished_last_row_is_left_out_with_a_warning()
    {
        foreach (var end in new[] { "0.3,0.00", "\nEnd of record\nMean,0.1,0.2\n" })
        {
            var record = Read(Table("time,displacement,force") + end);
            AssertTruth(record);
            Assert.Contains("at the end", Assert.Single(record.Warnings));
        }
        Assert.Equal(Truth.Times.Length - 1, Read(WithLine(40, "0.0478,NaN,1"), new() { SkipBadRows = true }).Times.Length);
    }

    [Fact]
    public void A_damaged_file_is_fitted_or_refused_and_never_crashes()
    {
        var random = new Random(1);
        const string Noise = ",;\t \"\n\r.-e0159#(:x";
        for (var trial = 0; trial < 1500; trial++)
        {
            var text = Table("Run 1\nTime (s),Displacement (m),Force\ns,m,N", "{0:F5},{1:F6},{2:F3}")
                .Replace(',', ",; \t"[trial % 4]).ToCharArray();
            var length = trial % 3 == 0 ? random.Next(1, trial % 2 == 0 ? 100 : text.Length) : text.Length;
            for (var count = random.Next(4); count > 0; count--)
                text[random.Next(random.Next(2) == 0 ? 100 : length)] = Noise[random.Next(Noise.Length)];
            try
            {
                var found = FitStudy.Run(scratch.Write("s.csv", new(text, 0, length)), Rig.Settings).Coefficient;
                Assert.True(double.IsFinite(found.Mass + found.Damping + found.MassError!.Value), $"trial {trial}");
            }
            catch (InputException refusal)
            {
                Assert.Contains("s.csv", refusal.Message);
            }
        }
    }

    [Theory]
    [InlineData(2, 1, 1, 0)]
    [InlineData(3, 1, 0, -1)]
    [InlineData(2.5, 1, 0.6, 0.8)]
    [InlineData(5, 2.5, 1, 0)]
    [InlineData(20, 1, 1, 0)]
    public void A_runs_forces_are_fitted_per_metre_without_their_ramp(double periods, double ramp, double x, double y)
    {
        double Ramp(double t) => t >= ramp ? 1 : t / ramp - double.SinPi(2 * t / ramp) / Math.Tau;
        var rig = new Rig { Periods = periods, PerPeriod = 24, Envelope = Ramp };
        var record = rig.Record(3);
        var rows = record.Times.Select((t, i) => (t, u: record.Motion[i], f: record.Force[i] / 0.3))
            .Select(row => $"{row.t},{x * row.f},{y * row.f},1,2,{x * row.u},{y * row.u},{-2 * row.f},0");
        const string Header = "time,'=a.fx,'=a.fy,'=a.fx_pressure,'=a.fx_viscous,'=a.x,'=a.y,outer.fx,outer.fy\n";
        var path = scratch.Write("forces.csv", Header + string.Join('\n', rows));
        var result = FitStudy.Run(path, Rig.Settings);
        Near.Relative(Rig.Mass, result.Coefficient.Mass, 1e-5);
        Near.Relative(rig.Damping, result.Coefficient.Damping, 1e-3);
        Assert.Equal(("=a", y == 0 ? "x" : x == 0 ? "y" : "along"), (result.Coefficient.Moving, result.Coefficient.Motion));
        Assert.Empty(result.Warnings);
        var cross = FitStudy.Run(path, Rig.Settings with { Length = null, Format = new() { ForceColumn = "outer.fx" } })
            .Coefficient;
        Assert.Equal(("outer", "x"), (cross.On, cross.Force));
        Near.Relative(2 * Rig.Mass, Math.Abs(cross.Mass), 1e-5);
    }
}

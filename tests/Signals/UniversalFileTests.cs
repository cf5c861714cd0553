using System.Text;

namespace ParFsi.Tests.Signals;

public sealed class UniversalFileTests : Records
{
    /// <summary>A data set 58, or with a byte order 58b.</summary>
    private sealed record Function(string Name, int Type, string Unit, Func<double, double> Value)
    {
        public int Kind { get; init; } = 1;

        public int Direction { get; init; } = 1;

        public bool IsDouble { get; init; }

        public bool IsEven { get; init; } = true;

        public int ByteOrder { get; init; }

        public byte[] Bytes()
        {
            var times = Times.Where((_, row) => IsEven || row % 7 != 3).ToList();
            var numbers = times.SelectMany(t =>
                new[] { (Value: t, IsWide: false), (Value: Value(t), IsWide: IsDouble) }[(IsEven ? 1 : 0)..]);
            var data = ByteOrder == 0
                ? Encoding.ASCII.GetBytes(string.Concat(numbers
                    .Select(number => number.IsWide ? $"{number.Value,20:E12}" : $"{number.Value,13:E5}")
                    .Chunk(IsDouble ? 4 : 6).Select(line => string.Concat(line) + "\r\n")))
                : [.. numbers.SelectMany(number => Binary(number.Value, number.IsWide))];
            static string Axis(int type, string unit) => $"{type,10}    0    0    0 {"NONE",-20} {unit,-20}\r\n";
            var header = $"    -1\r\n    58{(ByteOrder == 0 ? "" : $"b{ByteOrder,6}     2{11,12}{data.Length,12}")}\r\n"
                + $"{Name}\r\nNONE\r\nNONE\r\nNONE\r\nNONE\r\n"
                + $"{Kind,5}{0,10}{0,5}{0,10} {"NONE",-10}{1,10}{Direction,4} {"NONE",-10}{0,10}{0,4}\r\n"
                + $"{(IsDouble ? 4 : 2),10}{times.Count,10}{(IsEven ? 1 : 0),10}"
                + $"{0.0,13:E5}{(IsEven ? Step : 0),13:E5}{0.0,13:E5}\r\n"
                + Axis(17, "s") + Axis(Type, Unit) + Axis(0, "NONE") + Axis(0, "NONE");
            return [.. Encoding.UTF8.GetBytes(header), .. data, .. "    -1\r\n"u8];
        }

        private IEnumerable<byte> Binary(double value, bool isWide)
        {
            var bytes = isWide ? BitConverter.GetBytes(value) : BitConverter.GetBytes((float)value);
            return BitConverter.IsLittleEndian == (ByteOrder == 1) ? bytes : Enumerable.Reverse(bytes);
        }
    }

    private static readonly Function Motion = new("Point 1", 12, "m/s²", t => -Omega * Omega * X(t));
    private static readonly Function Force = new("Point 1", 13, "N", F);

    private static byte[] Units(double length, double force) => Encoding.ASCII.GetBytes(
        $"    -1\n   164\n         9{"own",20}         1\n"
        + $"{length,25:E16}{force,25:E16}{1.0,25:E16}\n{0.0,25:E16}\n".Replace('E', 'D') + "    -1\n");

    private string Write(params byte[][] dataSets)
    {
        File.WriteAllBytes(Scratch["s.uff"], [.. dataSets.SelectMany(bytes => bytes)]);
        return Scratch["s.uff"];
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Text_and_both_byte_orders_give_one_result_at_any_precision_and_spacing(int order)
    {
        foreach (var (isDouble, isEven) in new[] { (false, false), (false, true), (true, false), (true, true) })
        {
            byte[] Saved(Function function) =>
                (function with { ByteOrder = order, IsDouble = isDouble, IsEven = isEven }).Bytes();
            var header = "    -1\n   151\nmodel\n    -1\n"u8.ToArray();
            var result = Fit(Write(header, Saved(Force), Saved(Force with { Kind = 4 }), Saved(Motion)));
            Assert.Equal(
                ["time  s", "acceleration 2 m/s²", "force 1 N"],
                result.Columns.Select(c => $"{c.Quantity} {c.Number} {c.Unit}"));
            Assert.Empty(result.Warnings);
        }
    }

    [Theory]
    [InlineData(1000, 1000, "mm", "mN")]
    [InlineData(39.37007874015748, 0.2248089430997105, "in", "lbf")]
    [InlineData(3.280839895013123, 7.233013851209894, "ft", "pdl")]
    public void Data_set_164_gives_the_units_that_have_no_label(double length, double force, string lengthUnit, string forceUnit)
    {
        var motion = new Function("NONE", 8, "NONE", t => length * X(t)).Bytes();
        var result = Fit(Write(Units(length, force), motion, (Force with { Unit = "NONE", Value = t => force * F(t) }).Bytes()));
        Assert.Equal(["s", lengthUnit, forceUnit], result.Columns.Select(column => column.Unit));
        Assert.Contains("164", Assert.Single(Fit(Write(Units(length, force), motion, Force.Bytes())).Warnings));
    }

    [Fact]
    public void A_sensor_that_points_backwards_is_turned_round()
    {
        var force = Force with { Direction = -2, Value = t => -F(t) };
        var result = Fit(Write((Motion with { Direction = 2 }).Bytes(), force.Bytes()));
        Assert.Equal(("y", "y"), (result.Coefficient.Motion, result.Coefficient.Force));
        Assert.Contains("along -y", Assert.Single(result.Warnings));
    }

    [Fact]
    public void What_is_no_time_history_or_is_in_doubt_is_refused_by_name()
    {
        Assert.Contains("a frequency response function", Refusal(Write((Motion with { Kind = 4, ByteOrder = 1 }).Bytes())));
        Assert.Contains("2411 (nodes)", Refusal(Write("    -1\n  2411\n 1 1 1 11\n    -1\n"u8.ToArray())));
        Assert.Contains("1 'Point 1', 2 'Point 1'", Refusal(Write(Motion.Bytes(), Motion.Bytes(), Force.Bytes())));
        Assert.Contains("'V'", Refusal(Write(Motion.Bytes(), (Force with { Unit = "V" }).Bytes())));
        Assert.Contains("'0.5 N'", Refusal(Write(Units(1, 2), Motion.Bytes(), (Force with { Unit = "NONE" }).Bytes())));
        foreach (var order in new[] { 0, 1 })
            Assert.Contains("cut short", Refusal(Write(Motion.Bytes(), (Force with { ByteOrder = order }).Bytes()[..^100])));
    }

    [Fact]
    public void A_damaged_file_never_crashes()
    {
        foreach (var order in new[] { 0, 2 })
            Damage([.. (Motion with { ByteOrder = order }).Bytes(), .. Force.Bytes()]);
    }

    // The values are those that stand in the files, or that Python's struct module unpacks from them.
    [SkippableTheory]
    [InlineData("Sample_UFF58b_bin", "Pa", 79292, 1.52588e-5, -0.004314688965678215)]
    [InlineData("binary8byte", "g", 250, 0.01, 0.3090193569660187)]
    [InlineData("dataset_milestone_in_header", "Pa", 42, 1.95312e-5, 5.39653e-3)]
    [InlineData("time-history-not-all-columns-filled", "m/s²", 13, 5e-5, -5.84096)]
    public void Other_peoples_files_are_read(string name, string unit, int count, double step, double last)
    {
        var (heading, times, values) = Foreign($"pyuff/{name}.uff", 0);
        Assert.Equal((unit, count), (heading.Unit, values.Length));
        Assert.Equal(step, times[1] - times[0], 1e-15);
        Assert.Equal(last, values[^1], 1e-12);
    }

    [SkippableFact]
    public void Another_programs_transfer_function_is_refused() =>
        Assert.Contains("a frequency response function", Refusal(ForeignPath("pyuff/non_ascii_header.uff")));
}

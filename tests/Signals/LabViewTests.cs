using System.Text;

namespace ParFsi.Tests.Signals;

public sealed class LabViewTests : Records
{
    private const double PoundForce = 4.4482216152605, Gravity = 9.80665;

    private static string Head(string layout) =>
        $"LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\nX_Columns\t{layout}\n***End_of_Header***\t\n";

    /// <param name="origin">The time that the segment calls zero.</param>
    /// <param name="skew">How much later the force is sampled.</param>
    private static string Segment(string layout, Range rows, double origin = 0, double skew = 0, double forceStep = Step)
    {
        var (times, gap) = (Times.Take(rows).ToList(), layout == "Multi" ? "\t\t" : "\t");
        var stamp = new TimeOnly(9, 0).Add(TimeSpan.FromSeconds(origin)).ToString("HH:mm:ss.fffffff", null);
        return $"\t\nChannels\t2\nSamples\t{times.Count}{gap}{times.Count}\nDate\t2025/03/01{gap}2025/03/01\n"
            + $"Time\t{stamp}{gap}{stamp}\nY_Unit_Label\tg{gap}Pounds\nX_Dimension\tTime{gap}Time\n"
            + "***Start_Special***\nPacket_Notes\n1\t2\t3\n***End_Special***\n"
            + $"X0\t{times[0] - origin}{gap}{times[0] - origin + skew}\nDelta_X\t{Step}{gap}{forceStep}\n***End_of_Header***\n"
            + $"X_Value\tResponse (Trigger)\t{(layout == "Multi" ? "X_Value\t" : "")}Cell\\2C left\tComment\n"
            + string.Concat(times.Select(t => $"{(layout == "No" ? "" : t - origin)}\t{-Omega * Omega * X(t) / Gravity}\t"
                + $"{(layout == "Multi" ? $"{t - origin + skew}\t" : "")}{F(t + skew) / PoundForce}"
                + $"{(t == 0 ? "\t2\" tube" : "")}\n"));
    }

    private string Write(string text) => Scratch.Write("s.lvm", text);

    [Theory]
    [InlineData("No")]
    [InlineData("One")]
    [InlineData("Multi")]
    public void Any_layout_separator_decimal_mark_and_segments_give_one_result(string layout)
    {
        string[] bodies =
        [
            Segment(layout, ..),
            Segment(layout, ..130) + Segment(layout, 130..),
            Segment(layout, ..130) + Segment(layout, 130.., origin: 130 * Step),
            Segment(layout, ..130) + Segment(layout, 145.., origin: 145 * Step),
        ];
        foreach (var text in bodies.Select(body => Head(layout) + body))
        {
            foreach (var saved in new[] { text, text.Replace('.', ',').Replace("\n", "\r\n"), text.Replace('\t', ',') })
            {
                var result = Fit(Write(saved));
                Assert.Equal((Count - 1) * Step, result.To, 1e-9);
                Assert.Equal(
                    ["Response (Trigger) g", "Cell, left lbf"], result.Columns.Skip(1).Select(c => $"{c.Name} {c.Unit}"));
                Assert.Empty(result.Warnings);
            }
        }
    }

    [Fact]
    public void A_title_above_the_file_and_another_word_for_its_comments_do_no_harm() =>
        Fit(Write("Run 3\n" + Head("No") + Segment("No", ..).Replace("Comment", "Kommentar")));

    [Theory]
    [InlineData("No", 0.4)]
    [InlineData("One", -0.3)]
    [InlineData("Multi", 7.25)]
    public void Channels_that_were_sampled_in_turn_keep_their_phase(string layout, double steps) =>
        Assert.Contains("apart", Assert.Single(Fit(Write(Head(layout) + Segment(layout, .., skew: steps * Step))).Warnings));

    [Theory]
    [InlineData("Pounds", "Volts", "'Volts'")]
    [InlineData("X_Dimension\tTime\tTime", "X_Dimension\tFrequency\tFrequency", "function of Frequency")]
    [InlineData("Delta_X", "Notes", "no Delta_X")]
    [InlineData("0.00125\t0.00125", "0.00125\t0.0025", "one rate")]
    [InlineData("Comment\n", "Comment\n\tNaN\t1\n", "s.lvm:21:")]
    public void What_cannot_be_trusted_is_refused(string sound, string faulty, string cause) =>
        Assert.Contains(cause, Refusal(
            Write((Head("No") + Segment("No", ..)).Replace(sound, faulty)), With(new() { ForceColumn = "3" })));

    [Fact]
    public void Segments_that_do_not_join_are_refused()
    {
        Assert.Contains("units", Refusal(Write(Head("No") + Segment("No", ..99) + Segment("No", 99..).Replace("Pounds", "N"))));
        Assert.Contains("goes back", Refusal(Write(Head("One") + Segment("One", ..) + Segment("One", ..))));
    }

    [Theory]
    [InlineData("0.000195", "rounded by up to 0.26%")]
    [InlineData("1.000000", "no unit for the time")]
    public void A_step_that_is_rounded_or_was_never_set_gets_a_warning(string step, string doubt)
    {
        var text = (Head("No") + Segment("No", ..)).Replace("0.00125\t0.00125", $"{step}\t{step}");
        Assert.Contains(Fit(Write(text)).Warnings, warning => warning.Contains(doubt));
    }

    [Fact]
    public void A_damaged_file_never_crashes()
    {
        foreach (var layout in new[] { "No", "Multi" })
            Damage(Encoding.UTF8.GetBytes(Head(layout) + Segment(layout, ..50) + Segment(layout, 50..100)));
    }

    // The values are those that stand in the files.
    [SkippableTheory]
    [InlineData("short", 2, "m/s^2", 10, 9 * 3.90625e-5, 1.212775)]
    [InlineData("multi_time_column", 3, "g", 3, 3.90625e-5, 0.467541)]
    [InlineData("no_decimal_separator", 5, "g", 4, 0.00075, -0.009433)]
    [InlineData("with_comments", 2, "°C", 9, 9.723275, 5.407475)]
    [InlineData("with_empty_fields", 7, null, 7, 0.006, -0.020074)]
    public void Other_peoples_files_are_read(string name, int column, string? unit, int count, double end, double last)
    {
        var (heading, times, values) = Foreign($"lvm_read/{name}.lvm", column);
        Assert.Equal((unit, count), (heading.Unit, values.Length));
        Assert.Equal(end, times[^1], 1e-12);
        Assert.Equal(last, values[^1]);
    }
}

using System.Globalization;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Tests.Results;
using static ParFsi.Tests.Exports.Summaries;

namespace ParFsi.Tests.Exports;

public class SiMatrixTests
{
    private static readonly MatrixCoordinate[] Mixed =
        [Along("a", "x"), About("a", "rz"), Along("b", "x") with { Volume = 0.008 }];

    // ρ √(Vᵢ Vⱼ) leverᵢ leverⱼ.
    private static readonly double[] Scales = [2, 0.02, 4, 0.02, 2e-4, 0.04, 4, 0.04, 8];

    [Fact]
    public void Each_entry_has_the_volumes_and_levers_of_its_row_and_column()
    {
        // The order of the coefficients counts, and not that of the coordinates.
        var set = LabelledMatrices.Of(Of(3, Mixed) with { Coordinates = [Mixed[2], Mixed[0], Mixed[1]] }).Single();
        var matrices = set.Matrices().ToDictionary(matrix => matrix.Name, matrix => matrix.Values.ToArray());
        for (var i = 0; i < 9; i++)
        {
            Assert.Equal(Scales[i] * Mass(i / 3, i % 3), matrices["mass_si"][i], 1e-13);
            Assert.Equal(Scales[i] * Omega * Mass(i / 3, i % 3) / 7, matrices["damping_si"][i], 1e-12);
        }
    }

    [Theory]
    [InlineData(3, 0, 1, "kg", "kg/s")]
    [InlineData(2, 1, 2, "kg m^2/m", "kg m^2/s/m")]
    [InlineData(3, 0, 3, "kg between translations, kg m between a rotation and a translation, kg m^2 between rotations",
        "kg/s between translations, kg m/s between a rotation and a translation, kg m^2/s between rotations")]
    public void Units_follow_the_kinds_of_coordinate(int dimension, int from, int to, string mass, string damping) =>
        Assert.Equal(
            ["1", mass, "1", damping],
            LabelledMatrices.Of(Of(dimension, Mixed[from..to])).Single().Matrices().Select(matrix => matrix.Unit));

    [Fact]
    public void A_rotation_that_is_not_described_does_not_pass_for_a_translation() => Assert.Contains(
        "a.rz",
        Assert.Throws<InputException>(() => LabelledMatrices.Of(Of(3, Mixed) with { Coordinates = [] })[0].Coordinates).Message);

    [Fact]
    public void Every_file_has_the_true_values_and_units()
    {
        using var scratch = new Scratch();
        var summary = Of(2, Mixed) with { Modes = [new(6, 0.01, [new("a", "x", 1, 0)]) { DryMode = 2 }] };
        using var store = new ResultStore(MpiRuntime.World, scratch.Folder);
        store.WriteMatrices(summary);
        store.Publish(Samples.Provenance, summary);
        var stored = Command.Run(1, scratch.Folder, Readers.Python, "-c",
            "import h5py; m = h5py.File('results.h5')['matrices/10Hz/mass_si']; print(float(m[1, 2]), m.attrs['unit'], sep=';')");
        var (h5, market) = (stored.Expect(0).Output.Split(';'), File.ReadAllLines(scratch["matrices/mass_si-10Hz.mtx"]));
        string[] values = [h5[0], market[^2], File.ReadAllLines(scratch["matrices/mass_si-10Hz.csv"])[2].Split(',')[3]];
        Assert.All(values, value => Assert.Equal(0.04 * Mass(1, 2), double.Parse(value, CultureInfo.InvariantCulture), 1e-15));
        Assert.All(
            [h5[1], market[1], File.ReadAllText(scratch["matrices/units.csv"])],
            text => Assert.Contains("kg m/m between a rotation and a translation", text));
        Assert.Equal(
            [["dry_mode", "growth_rate"], ["2", ""]],
            File.ReadLines(scratch["matrices/modes.csv"]).Select(line => line.Split(',')[9..]));
    }
}

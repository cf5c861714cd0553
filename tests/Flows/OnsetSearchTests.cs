using System.Numerics;
using CsCheck;
using ParFsi.Analysis;

namespace ParFsi.Tests.Flows;

public sealed class OnsetSearchTests
{
    [Fact]
    public void The_first_branch_to_grow_is_found_in_few_speeds_even_if_it_was_the_most_damped() =>
        Gen.Select(Gen.Double[1.2, 7], Gen.Double[0.5, 4]).Hold(100, (onset, power) =>
        {
            var (crossing, extra) = Search(x => Math.Pow(x / onset, power) - 1, x => 0.01 * (x / (1.05 * onset) - 1));
            Assert.Equal(0, crossing!.Branch);
            Assert.Equal(onset, crossing.Factor, 1e-3 * onset);
            Assert.Equal(power / onset, crossing.Slope!.Value.Real, 0.3 * power / onset);
            Assert.InRange(extra, 0, 4);
        });

    [Fact]
    public void A_hump_that_grows_between_two_speeds_is_not_passed_over() =>
        Gen.Double[1.5, 6].Hold(100, middle =>
        {
            // It grows within ±8% of its middle, and the speeds are 41% apart.
            var (crossing, _) = Search(x => -1 + 1.1 / (1 + 0.1 * Math.Pow(Math.Log(x / middle) / 0.08, 2)));
            Assert.Equal(middle * Math.Exp(-0.08), crossing!.Factor, 5e-3 * middle);
        });

    [Fact]
    public void A_jump_is_bracketed_and_has_no_slope() =>
        Gen.Select(Gen.Double[1.2, 7], Gen.Double[0.01, 30]).Hold(100, (onset, height) =>
    {
        var (crossing, extra) = Search(x => x < onset ? -1 + 0.01 * x : height + 0.01 * x);
        Assert.InRange(crossing!.Factor, onset, 1.005 * onset);
        Assert.Null(crossing.Slope);
        Assert.InRange(extra, 1, 30);
    });

    [Fact]
    public void Nothing_is_found_where_nothing_grows_and_growth_from_the_start_is_at_the_start()
    {
        Assert.Equal((null, 0), Search(x => -1 - x));
        Assert.Equal(1, Search(x => x).Crossing!.Factor);
    }

    /// <summary>From 1 to 8 in steps of √2, with the speeds that it asks for.</summary>
    private static (Crossing? Crossing, int Extra) Search(params Func<double, double>[] growth)
    {
        var (points, extra) = (new List<GrowthPoint>(), 0);
        for (var step = 0; step <= 6 && !points.Exists(point => point.Grows); step++, extra--)
        {
            for (double? next = Math.Pow(2, step / 2.0); next is { } x && extra < 100; next = OnsetSearch.Next(points), extra++)
            {
                points.Add(new(x, growth.Index().ToDictionary(own => own.Index, own => new Complex(own.Item(x), 1))));
                points.Sort((a, b) => a.Factor.CompareTo(b.Factor));
            }
        }
        return (OnsetSearch.Find(points), extra);
    }
}

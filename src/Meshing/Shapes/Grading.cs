namespace ParFsi.Meshing;

/// <summary>Cuts a length into cells of given sizes.</summary>
internal static class Grading
{
    // Absurd sizes must cost little, since the estimate that refuses them is made of such cuts too.
    private const int MostSamples = 100_000, MostCells = 1_000_000;

    // No cell is added for the sake of less than this share of one.
    private const double Sliver = 0.123;

    /// <summary>The ends of cells from 0 to the length, each near the size where it lies and none much larger.</summary>
    /// <param name="cells">The number of cells, given the number that the sizes ask for.</param>
    public static double[] Cut(double length, Func<double, double> size, Func<double, int> cells)
    {
        var (places, counts) = Integrate(length, size);
        var ends = new double[cells(counts[^1]) + 1];
        for (int i = 1, step = 1; i < ends.Length - 1; i++)
        {
            var count = counts[^1] * i / (ends.Length - 1);
            while (counts[step] < count)
                step++;
            ends[i] = double.Lerp(places[step - 1], places[step], (count - counts[step - 1]) / (counts[step] - counts[step - 1]));
        }
        ends[^1] = length;
        return ends;
    }

    /// <summary>Rounds a number of cells up.</summary>
    public static int Whole(double cells, int least = 1) =>
        Math.Max(least, (int)Math.Min(Math.Ceiling(cells - Sliver), MostCells));

    private static (List<double> Places, List<double> Counts) Integrate(double length, Func<double, double> size)
    {
        List<double> places = [0], counts = [0];
        while (places[^1] < length)
        {
            var least = length * (places.Count < MostSamples ? 1e-12 : 1.0 / MostSamples);
            var next = Math.Min(length, places[^1] + Math.Clamp(size(places[^1]) / 3, least, length / 4));
            counts.Add(counts[^1] + (next - places[^1]) / size((places[^1] + next) / 2));
            places.Add(next);
        }
        return (places, counts);
    }
}

using System.Numerics;

namespace ParFsi.Structures;

/// <summary>Follows modes from one speed to the next by their shapes, so that two whose frequencies cross keep apart.</summary>
public static class ModeBranches
{
    /// <summary>For each table, the branch of each mode: from 1, in the order of the first.</summary>
    /// <param name="tables">By rising speed.</param>
    public static List<int[]> Follow(IReadOnlyList<ModeTable> tables)
    {
        var (all, most) = (new List<int[]>(), 0);
        foreach (var (k, table) in tables.Index())
        {
            var branches = k == 0 ? new int[table.Roots.Length]
                : Array.ConvertAll(Match(tables[k - 1], table), i => i < 0 ? 0 : all[^1][i]);
            all.Add(Array.ConvertAll(branches, branch => branch > 0 ? branch : ++most));
        }
        return all;
    }

    /// <summary>For each mode of the second table its place in the first, or -1. The likest two are paired first.</summary>
    private static int[] Match(ModeTable before, ModeTable now)
    {
        var (places, isTaken) = (new int[now.Roots.Length], new bool[before.Roots.Length]);
        Array.Fill(places, -1);
        var (earlier, later) = (Units(before), Units(now));
        var pairs =
            from i in Enumerable.Range(0, earlier.Length)
            from j in Enumerable.Range(0, later.Length)
            let moved = (before.Roots[i] - now.Roots[j]).Magnitude / Math.Max(before.Roots[i].Magnitude, now.Roots[j].Magnitude)
            orderby moved - Assurance(earlier[i], later[j])
            select (i, j);
        foreach (var (i, j) in pairs.Where(pair => !isTaken[pair.i] && places[pair.j] < 0))
            (places[j], isTaken[i]) = (i, true);
        return places;
    }

    private static Complex[][] Units(ModeTable table) =>
    [.. table.Shapes.Chunk(table.Shapes.Length / table.Roots.Length).Select(shape =>
    {
        var size = Math.Sqrt(shape.Sum(part => part.Magnitude * part.Magnitude));
        return Array.ConvertAll(shape, part => part / size);
    })];

    /// <summary>The modal assurance criterion of two unit shapes: 1 if they are alike, and 0 if orthogonal.</summary>
    private static double Assurance(Complex[] a, Complex[] b)
    {
        var product = Complex.Zero;
        for (var i = 0; i < a.Length; i++)
            product += Complex.Conjugate(a[i]) * b[i];
        return product.Magnitude * product.Magnitude;
    }
}

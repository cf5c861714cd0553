using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>The cells across each cell's faces. Those of other ranks are the ghosts of <see cref="Map"/>.</summary>
public sealed class CellHalo(IndexMap map, int[] neighbours, int sides)
{
    public IndexMap Map => map;

    /// <summary>The cell beyond a side, or the cell itself at the boundary.</summary>
    public int Across(int cell, int side) => neighbours[cell * sides + side];

    /// <summary>Collective.</summary>
    public static CellHalo Of(Subdomain domain, Entities faces)
    {
        // Each face sums the global indices of its cells, counted from 1; a cell then takes its own away.
        var cells = domain.Cells.Map;
        var sides = faces.PerCell;
        var sums = new double[faces.Map.Count];
        for (var i = 0; i < faces.OfCells.Length; i++)
            sums[faces.OfCells[i]] += cells.Offset + i / sides + 1;
        new GhostExchange(faces.Map, 1).Sum(sums);
        long Other(int i) => (long)sums[faces.OfCells[i]] - (cells.Offset + i / sides + 1) - 1;
        bool IsRemote(long global) => global >= 0 && (global < cells.Offset || global >= cells.Offset + cells.Owned);

        var neighbours = new int[faces.OfCells.Length];
        long[] ghosts = [.. Enumerable.Range(0, neighbours.Length).Select(Other).Where(IsRemote).Distinct().Order()];
        for (var i = 0; i < neighbours.Length; i++)
        {
            var other = Other(i);
            neighbours[i] = other < 0 ? i / sides
                : IsRemote(other) ? cells.Owned + Array.BinarySearch(ghosts, other)
                : (int)(other - cells.Offset);
        }
        return new(new IndexMap(domain.Ranks, cells.Owned, ghosts), neighbours, sides);
    }
}

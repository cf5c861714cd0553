using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>What one part has to compute and to exchange.</summary>
/// <param name="Halo">The faces that it shares with other parts.</param>
/// <param name="Neighbours">The parts that it shares faces with.</param>
public readonly record struct PartitionCounts(int Cells, int Halo, int Neighbours)
{
    /// <summary>Of each part of a whole mesh.</summary>
    public static PartitionCounts[] Of(Mesh mesh, int[] parts, int count)
    {
        var cells = new int[count];
        var halo = new int[count];
        var others = Enumerable.Range(0, count).Select(_ => new HashSet<int>()).ToArray();
        foreach (var part in parts)
            cells[part]++;
        var neighbours = Adjacency.Neighbours(mesh);
        for (var i = 0; i < neighbours.Length; i++)
        {
            var part = parts[i / (mesh.Dimension + 1)];
            if (neighbours[i] < 0 || parts[neighbours[i]] == part)
                continue;
            halo[part]++;
            others[part].Add(parts[neighbours[i]]);
        }
        return [.. Enumerable.Range(0, count).Select(part => new PartitionCounts(cells[part], halo[part], others[part].Count))];
    }

    /// <summary>Of each rank. Collective.</summary>
    public static PartitionCounts[] Of(Subdomain domain)
    {
        if (domain.Ranks.Size == 1)
            return [new(domain.CellCount, 0, 0)];
        IndexMap faces = domain.FindFaces().Map;
        return domain.Ranks.AllGather(
            new PartitionCounts(domain.CellCount, faces.Count - faces.Owned + faces.Shared.Length, faces.Neighbours.Count()));
    }
}

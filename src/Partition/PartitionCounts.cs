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
        var (neighbours, sides, cells) = (Adjacency.Neighbours(mesh), mesh.Dimension + 1, new int[count]);
        foreach (var part in parts)
            cells[part]++;
        var across = Enumerable.Range(0, neighbours.Length)
            .Where(face => neighbours[face] >= 0 && parts[neighbours[face]] != parts[face / sides])
            .ToLookup(face => parts[face / sides], face => parts[neighbours[face]]);
        return [.. cells.Select((own, part) => new PartitionCounts(own, across[part].Count(), across[part].Distinct().Count()))];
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

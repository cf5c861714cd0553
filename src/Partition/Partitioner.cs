using System.Runtime.InteropServices;
using ParFsi.Meshing;

namespace ParFsi.Partition;

/// <summary>Shares cells out with METIS, cutting as few faces as it can.</summary>
public static partial class Partitioner
{
    private const string Library = "parfsi_metis";

    public static string Version => $"{Number() / 10000}.{Number() / 100 % 100}.{Number() % 100}";

    /// <summary>The part of each cell.</summary>
    public static int[] Parts(Mesh mesh, int parts)
    {
        if (parts > mesh.CellCount)
            throw new InputException($"{parts} ranks are too many for a mesh of {mesh.CellCount} cells: use fewer");
        var part = new int[mesh.CellCount];
        if (parts == 1)
            return part;
        var neighbours = Adjacency.Neighbours(mesh);
        var starts = new int[mesh.CellCount + 1];
        var count = 0;
        for (var i = 0; i < neighbours.Length; i++)
        {
            if (neighbours[i] >= 0)
                neighbours[count++] = neighbours[i];
            starts[i / (mesh.Dimension + 1) + 1] = count;
        }
        var code = Partition(mesh.CellCount, starts, neighbours, parts, part);
        return code == 0 ? part : throw new SimulationException($"METIS could not make {parts} parts (code {code})");
    }

    /// <summary>The vertices of a graph, given in compressed rows, in the order of a nested dissection.</summary>
    public static int[] Dissect(int[] starts, ReadOnlySpan<int> neighbours)
    {
        var order = Enumerable.Range(0, starts.Length - 1).ToArray();
        var code = neighbours.IsEmpty ? 0 : Dissect(order.Length, starts, neighbours, order);
        return code == 0 ? order : throw new SimulationException($"METIS could not order the unknowns (code {code})");
    }

    [LibraryImport(Library, EntryPoint = "parfsi_metis_dissect")]
    private static partial int Dissect(int count, ReadOnlySpan<int> starts, ReadOnlySpan<int> neighbours, Span<int> order);

    [LibraryImport(Library, EntryPoint = "parfsi_metis_version")]
    private static partial int Number();

    [LibraryImport(Library, EntryPoint = "parfsi_metis_partition")]
    private static partial int Partition(
        int count, ReadOnlySpan<int> starts, ReadOnlySpan<int> neighbours, int parts, Span<int> part);
}

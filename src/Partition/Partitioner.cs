using System.Runtime.InteropServices;
using ParFsi.Meshing;

namespace ParFsi.Partition;

/// <summary>Shares cells out with METIS, cutting as few faces as it can.</summary>
public static partial class Partitioner
{
    private const string Library = "parfsi_metis";

    // With fewer for each part, METIS would leave some parts empty.
    private const int LeastColumns = 4;

    public static string Version => $"{Number() / 10000}.{Number() / 100 % 100}.{Number() % 100}";

    /// <summary>The part of each cell.</summary>
    public static int[] Parts(Mesh mesh, int parts)
    {
        if (parts > mesh.CellCount)
            throw new InputException($"{parts} ranks are too many for a mesh of {mesh.CellCount} cells: use fewer");
        var part = new int[mesh.CellCount];
        if (parts == 1)
            return part;
        var (group, sides) = (KeepsColumns(mesh, parts) ? mesh.CellsPerColumn : 1, mesh.Dimension + 1);
        var (neighbours, starts, count) = (Adjacency.Neighbours(mesh), new int[mesh.CellCount / group + 1], 0);
        for (var i = 0; i < neighbours.Length; i++)
        {
            var (own, other) = (i / sides / group, neighbours[i] / group);
            if (neighbours[i] >= 0 && other != own && !neighbours.AsSpan(starts[own]..count).Contains(other))
                neighbours[count++] = other;
            starts[own + 1] = count;
        }
        if (Partition(starts.Length - 1, starts, neighbours, parts, part) is var code and not 0)
            throw new SimulationException($"METIS could not make {parts} parts (code {code})");
        for (var cell = part.Length - 1; cell > 0; cell--)
            part[cell] = part[cell / group];
        return part;
    }

    /// <summary>Whether the mesh has columns of prisms, and enough of them to give each part some whole ones.</summary>
    public static bool KeepsColumns(Mesh mesh, int parts) =>
        mesh.CellsPerColumn > 0 && mesh.CellCount / mesh.CellsPerColumn >= LeastColumns * parts;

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

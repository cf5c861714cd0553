using System.Runtime.InteropServices;
using ParFsi.Meshing;

namespace ParFsi.Partition;

/// <summary>Shares cells out with METIS, cutting as few faces as it can.</summary>
public static partial class Partitioner
{
    private const string Library = "parfsi_metis";

    // With fewer for each part, the parts would be very unequal.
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
        if (group > 1)
            FillEmpty(part.AsSpan(0, starts.Length - 1), parts);
        for (var cell = part.Length - 1; cell > 0; cell--)
            part[cell] = part[cell / group];
        return part;
    }

    /// <summary>The most parts that can each have whole columns of prisms; 0 if the mesh has none.</summary>
    public static int MostColumnParts(Mesh mesh) =>
        mesh.CellsPerColumn == 0 ? 0 : mesh.CellCount / mesh.CellsPerColumn / LeastColumns;

    public static bool KeepsColumns(Mesh mesh, int parts) => parts <= MostColumnParts(mesh);

    /// <summary>The vertices of a graph, given in compressed rows, in the order of a nested dissection.</summary>
    public static int[] Dissect(int[] starts, ReadOnlySpan<int> neighbours)
    {
        var order = Enumerable.Range(0, starts.Length - 1).ToArray();
        var code = neighbours.IsEmpty ? 0 : Dissect(order.Length, starts, neighbours, order);
        return code == 0 ? order : throw new SimulationException($"METIS could not order the unknowns (code {code})");
    }

    /// <summary>METIS may leave a part empty, and a rank learns the layers from its own columns.</summary>
    private static void FillEmpty(Span<int> part, int parts)
    {
        var sizes = new int[parts];
        foreach (var one in part)
            sizes[one]++;
        for (int empty; (empty = Array.IndexOf(sizes, 0)) >= 0; sizes[empty]++)
        {
            var largest = Array.IndexOf(sizes, sizes.Max());
            part[part.IndexOf(largest)] = empty;
            sizes[largest]--;
        }
    }

    [LibraryImport(Library, EntryPoint = "parfsi_metis_dissect")]
    private static partial int Dissect(int count, ReadOnlySpan<int> starts, ReadOnlySpan<int> neighbours, Span<int> order);

    [LibraryImport(Library, EntryPoint = "parfsi_metis_version")]
    private static partial int Number();

    [LibraryImport(Library, EntryPoint = "parfsi_metis_partition")]
    private static partial int Partition(
        int count, ReadOnlySpan<int> starts, ReadOnlySpan<int> neighbours, int parts, Span<int> part);
}

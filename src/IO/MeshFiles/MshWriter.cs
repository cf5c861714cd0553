using System.Globalization;
using System.Text;
using ParFsi.Meshing;

namespace ParFsi.IO.MeshFiles;

/// <summary>
/// Writes a mesh as MSH 4.1 text, with a physical group for each boundary and the group <c>fluid</c> for the cells.
/// </summary>
public static class MshWriter
{
    // Gmsh cuts longer names, and has no escape for a quote or a line break.
    private const int NameBytes = 120;

    /// <param name="parts">The rank of each cell, which Gmsh shows as the view <c>partition</c>.</param>
    public static void Write(Stream stream, Mesh mesh, IReadOnlyList<int>? parts = null)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        var faces = mesh.Faces.ToLookup(face => face.Boundary, face => FaceMap.Nodes(mesh, face));
        text.WriteLine("$MeshFormat\n4.1 0 8\n$EndMeshFormat");
        WriteNames(text, mesh, "$PhysicalNames", Plain);
        WriteEntities(text, mesh, faces);
        WriteNodes(text, mesh);
        WriteElements(text, mesh, faces);
        if (parts is not null)
            WritePartition(text, mesh, parts);
        if (mesh.Boundaries.Any(name => Plain(name) != name))
            WriteNames(text, mesh, MshReader.ExactNames, Uri.EscapeDataString);
    }

    private static string Plain(string name)
    {
        var bytes = 0;
        return string.Concat(name.EnumerateRunes().TakeWhile(letter => (bytes += letter.Utf8SequenceLength) <= NameBytes)
            .Select(letter => letter.Value == '"' || Rune.IsControl(letter) ? "_" : letter.ToString()));
    }

    private static void WriteNames(StreamWriter text, Mesh mesh, string section, Func<string, string> encode)
    {
        text.WriteLine($"{section}\n{mesh.Boundaries.Count + 1}");
        foreach (var (index, name) in mesh.Boundaries.Index())
            text.WriteLine($"{mesh.Dimension - 1} {index + 1} \"{encode(name)}\"");
        text.WriteLine($"{mesh.Dimension} {mesh.Boundaries.Count + 1} \"fluid\"\n$End{section[1..]}");
    }

    private static void WriteEntities(StreamWriter text, Mesh mesh, ILookup<int, int[]> faces)
    {
        var count = mesh.Boundaries.Count;
        text.WriteLine("$Entities");
        WriteRow(text, mesh.Dimension == 2 ? [0, count, 1, 0] : [0, 0, count, 1]);
        for (var boundary = 0; boundary < count; boundary++)
            WriteEntity(boundary + 1, boundary + 1, faces[boundary].SelectMany(nodes => nodes));
        WriteEntity(1, count + 1, Enumerable.Range(0, mesh.NodeCount));
        text.WriteLine("$EndEntities");

        void WriteEntity(int tag, int group, IEnumerable<int> nodes)
        {
            var (lower, upper) = Bounds.Of(nodes.Select(mesh.Point));
            WriteRow(text, [tag, lower.X, lower.Y, lower.Z, upper.X, upper.Y, upper.Z, 1, group, 0]);
        }
    }

    private static void WriteNodes(StreamWriter text, Mesh mesh)
    {
        text.WriteLine("$Nodes");
        WriteRow(text, [1, mesh.NodeCount, 1, mesh.NodeCount]);
        WriteRow(text, [mesh.Dimension, 1, 0, mesh.NodeCount]);
        for (var node = 0; node < mesh.NodeCount; node++)
            WriteRow(text, [node + 1]);
        foreach (var (x, y, z) in Enumerable.Range(0, mesh.NodeCount).Select(mesh.Point))
            WriteRow(text, [x, y, z]);
        text.WriteLine("$EndNodes");
    }

    // Cells get the first numbers, so that element n is the solver's cell n − 1.
    private static void WriteElements(StreamWriter text, Mesh mesh, ILookup<int, int[]> faces)
    {
        var (total, number) = (mesh.CellCount + mesh.Faces.Length, mesh.CellCount);
        text.WriteLine("$Elements");
        WriteRow(text, [mesh.Boundaries.Count + 1, total, 1, total]);
        for (var boundary = 0; boundary < mesh.Boundaries.Count; boundary++)
        {
            var type = ElementType.Of(mesh.Dimension - 1, faces[boundary].First().Length);
            WriteRow(text, [type.Dimension, boundary + 1, type.GmshNumber, faces[boundary].Count()]);
            foreach (var nodes in faces[boundary])
                WriteElement(text, ++number, nodes);
        }
        WriteRow(text, [mesh.Dimension, 1, ElementType.Of(mesh.Dimension, mesh.NodesPerCell).GmshNumber, mesh.CellCount]);
        for (var cell = 0; cell < mesh.CellCount; cell++)
            WriteElement(text, cell + 1, mesh.Cell(cell));
        text.WriteLine("$EndElements");
    }

    // meshio ignores the numbers: it needs a value for every element, in the order of $Elements. A face takes its cell's.
    private static void WritePartition(StreamWriter text, Mesh mesh, IReadOnlyList<int> parts)
    {
        text.WriteLine("$ElementData\n1\n\"partition\"\n1\n0\n3\n0\n1");
        WriteRow(text, [mesh.CellCount + mesh.Faces.Length]);
        foreach (var (index, face) in mesh.Faces.OrderBy(face => face.Boundary).Index())
            WriteRow(text, [mesh.CellCount + index + 1, parts[face.Cell]]);
        for (var cell = 0; cell < mesh.CellCount; cell++)
            WriteRow(text, [cell + 1, parts[cell]]);
        text.WriteLine("$EndElementData");
    }

    private static void WriteElement(StreamWriter text, int number, ReadOnlySpan<int> nodes)
    {
        Span<double> row = stackalloc double[nodes.Length + 1];
        row[0] = number;
        for (var i = 0; i < nodes.Length; i++)
            row[i + 1] = nodes[i] + 1;
        // The one place where Gmsh's numbering is not ours.
        if (nodes.Length == 10)
            (row[9], row[10]) = (row[10], row[9]);
        WriteRow(text, row);
    }

    private static void WriteRow(StreamWriter text, ReadOnlySpan<double> values)
    {
        Span<char> digits = stackalloc char[32];
        for (var i = 0; i < values.Length; i++)
        {
            _ = values[i] == (int)values[i]
                ? ((int)values[i]).TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture)
                : values[i].TryFormat(digits, out length, provider: CultureInfo.InvariantCulture);
            text.Write(digits[..length]);
            text.Write(i + 1 < values.Length ? ' ' : '\n');
        }
    }
}

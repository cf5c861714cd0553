using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>Has Gmsh triangulate the space within loops of nodes, whose edges it must keep.</summary>
internal sealed class GmshFill(Triangulation patch, Box bounds, PlaneDomain domain, SizeField sizing)
{
    // The size field goes to Gmsh as a quadtree, whose squares are at most this many cells wide.
    private const double SquareWidth = 3;

    // Keeps the walls within the quadtree, whatever the round-off.
    private const double Overhang = 1e-3;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly StringBuilder script = new();

    /// <summary>Adds the new nodes to the patch, and returns three vertices for each triangle.</summary>
    /// <param name="loops">The outer one first.</param>
    public int[] Fill(IReadOnlyList<List<int>> loops)
    {
        WriteLoops(loops);
        script.Append("View \"size\" {\n");
        var extent = bounds.Upper - bounds.Lower;
        WriteSizes(bounds.Lower - new Vec3(Overhang, Overhang), Math.Max(extent.X, extent.Y) + 2 * Overhang);
        script.Append("""
            };
            Background Mesh View[0];
            Mesh.Algorithm = 6;
            Mesh.Smoothing = 4;
            Mesh.MeshSizeExtendFromBoundary = 0;
            Mesh.MeshSizeFromPoints = 0;
            Mesh.LcIntegrationPrecision = 1e-2;
            """);
        return ReadTriangles(Gmsh.MeshScript(script.ToString()), [.. loops.SelectMany(loop => loop)]);
    }

    /// <summary>The blocks of a section of binary MSH 4.1, each as the dimension and tag of its entity, and its length.</summary>
    private static IEnumerable<(int Dimension, int Entity, long Count)> Blocks(BinaryReader file, byte[] bytes, string section)
    {
        var heading = Encoding.ASCII.GetBytes($"\n{section}\n");
        file.BaseStream.Position = bytes.AsSpan().IndexOf(heading) + heading.Length;
        var blocks = file.ReadInt64();
        file.BaseStream.Position += 3 * sizeof(long);
        for (; blocks > 0; blocks--)
        {
            var (dimension, entity, _) = (file.ReadInt32(), file.ReadInt32(), file.ReadInt32());
            yield return (dimension, entity, file.ReadInt64());
        }
    }

    /// <param name="given">The patch's node for each point of the script.</param>
    private int[] ReadTriangles(byte[] bytes, int[] given)
    {
        using var file = new BinaryReader(new MemoryStream(bytes));
        var (points, nodes, triangles) = (new Dictionary<long, Vec3>(), new Dictionary<long, int>(), new List<int>());
        foreach (var (dimension, entity, count) in Blocks(file, bytes, "$Nodes"))
        {
            foreach (var tag in Tags(count))
            {
                points[tag] = new(file.ReadDouble(), file.ReadDouble(), file.ReadDouble());
                if (dimension == 0)
                    nodes[tag] = given[entity - 1];
            }
        }
        foreach (var (dimension, _, count) in Blocks(file, bytes, "$Elements"))
        {
            // Each element has its own tag, and then those of its vertices.
            foreach (var tag in Tags(count * (dimension + 2)).Where((_, i) => dimension == 2 && i % 4 > 0))
                triangles.Add(nodes.TryGetValue(tag, out var node) ? node : nodes[tag] = patch.Add(points[tag]));
        }
        return [.. triangles];

        long[] Tags(long count) => MemoryMarshal.Cast<byte, long>(file.ReadBytes((int)count * sizeof(long))).ToArray();
    }

    private void WriteLoops(IReadOnlyList<List<int>> loops)
    {
        var last = 0;
        foreach (var (index, loop) in loops.Index())
        {
            var first = last + 1;
            foreach (var node in loop)
                script.Append(Invariant, $"Point({++last})={{{patch[node].X:R},{patch[node].Y:R},0}};\n");
            for (var line = first; line <= last; line++)
                script.Append(Invariant, $"Line({line})={{{line},{(line < last ? line + 1 : first)}}};\n");
            script.Append(Invariant, $"Curve Loop({index + 1})={{{first}:{last}}};\n");
        }
        script.Append(Invariant, $"Transfinite Curve{{1:{last}}}=2;\nPlane Surface(1)={{1:{loops.Count}}};\n");
    }

    private void WriteSizes(Vec3 corner, double width)
    {
        var middle = corner + new Vec3(width, width) / 2;
        if (corner.X > bounds.Upper.X || corner.Y > bounds.Upper.Y || domain.Nearest(middle).Height < -0.75 * width)
            return;
        ReadOnlySpan<Vec3> offsets = [default, new(1, 0), new(1, 1), new(0, 1)];
        if (width > SquareWidth * sizing.At(middle).Size)
        {
            foreach (var offset in offsets)
                WriteSizes(corner + width / 2 * offset, width / 2);
            return;
        }
        script.Append("SQ(");
        foreach (var offset in offsets)
            script.Append(Invariant, $"{corner.X + width * offset.X:R},{corner.Y + width * offset.Y:R},0,");
        script.Length--;
        script.Append("){");
        foreach (var offset in offsets)
            script.Append(Invariant, $"{sizing.At(corner + width * offset).Size:G4},");
        script.Length--;
        script.Append("};\n");
    }
}

using System.Runtime.InteropServices;

namespace ParFsi.IO.MeshFiles;

/// <summary>Finds the corners of cells that a finite volume code knows only by their faces.</summary>
internal sealed class FacedCells
{
    private const int MostFaces = 6;

    // Each face is its count of nodes, the place of its cell's previous face, and its nodes. Place 0 stands for none.
    private readonly List<int> faces = [0];
    private readonly List<int> latest = [];

    public int Count => latest.Count;

    /// <param name="cell">Negative for the outside.</param>
    public void AddFace(int cell, ReadOnlySpan<int> nodes)
    {
        if (cell < 0)
            return;
        while (latest.Count <= cell)
            latest.Add(0);
        var place = faces.Count;
        faces.AddRange([nodes.Length, latest[cell]]);
        faces.AddRange(nodes);
        latest[cell] = place;
    }

    /// <summary>The cell's type, with its corners in Gmsh's order or its mirror image. Null if it is no standard cell.</summary>
    public ElementType? Corners(int cell, int dimension, Span<int> corners)
    {
        Span<int> places = stackalloc int[MostFaces + 1];
        var (count, nodes) = (0, 0);
        for (var place = cell < Count ? latest[cell] : 0; place > 0 && count <= MostFaces; place = faces[place + 1])
            (places[count++], nodes) = (place, nodes + faces[place]);

        // A base, and above it either one apex or a corner for each of its own.
        var (around, total) = (dimension, count, nodes) switch
        {
            (2, 3, 6) => (2, 3), // triangle
            (2, 4, 8) => (2, 4), // quadrilateral
            (3, 4, 12) => (3, 4), // tetrahedron
            (3, 5, 16) => (4, 5), // pyramid
            (3, 5, 18) => (3, 6), // prism
            (3, 6, 24) => (4, 8), // hexahedron
            _ => default,
        };
        foreach (var place in places[..count])
        {
            if (faces[place] != around)
                continue;
            Face(place).CopyTo(corners);
            for (var i = around; i < total; i++)
                corners[i] = Above(corners[dimension == 2 ? 3 - i : i - around], corners[..around], places[..count]);
            return corners[..total].Contains(-1) ? null : ElementType.Of(dimension, total);
        }
        return null;
    }

    private ReadOnlySpan<int> Face(int place) => CollectionsMarshal.AsSpan(faces).Slice(place + 2, faces[place]);

    /// <summary>The other end of the edge that leaves the base at a corner; -1 if there is none.</summary>
    private int Above(int corner, ReadOnlySpan<int> bottom, ReadOnlySpan<int> places)
    {
        foreach (var place in places)
        {
            var face = Face(place);
            if (face.IndexOf(corner) is not (>= 0 and var at))
                continue;
            foreach (var next in (ReadOnlySpan<int>)[face[(at + 1) % face.Length], face[(at + face.Length - 1) % face.Length]])
            {
                if (!bottom.Contains(next))
                    return next;
            }
        }
        return -1;
    }
}

namespace ParFsi.Meshing;

/// <summary>A cell with two or more boundary faces has too few free velocities to hold its pressures.</summary>
internal static class CornerCells
{
    /// <summary>
    /// Splits each such cell about its centre, curved as it was, unless it is so thin that the centre lies outside its
    /// chords. Other cells and all faces keep their numbers.
    /// </summary>
    public static Mesh Split(Mesh mesh)
    {
        var walls = new byte[mesh.CellCount];
        foreach (var face in mesh.Faces)
            walls[face.Cell]++;
        if (walls.AsSpan().IndexOfAnyExceptInRange((byte)0, (byte)1) < 0)
            return mesh;

        // Child i has the centre in place of vertex i, and so keeps face i. Child 0 takes its parent's number.
        var points = new List<Vec3>();
        var cells = new List<int>();
        var size = mesh.NodesPerCell;
        var split = new Dictionary<int, (int[] FirstChild, int SecondChild)>();
        for (var cell = 0; cell < walls.Length; cell++)
        {
            if (walls[cell] < 2)
                continue;
            var (centre, added) = (mesh.NodeCount + points.Count, Centre(mesh, cell));
            var children = Enumerable.Range(0, mesh.Dimension + 1).Select(side => Child(mesh, cell, side, centre)).ToList();
            Vec3 Point(int node) => node < centre ? mesh.Point(node) : added[node - centre];
            if (mesh.Order == 2 && !children.TrueForAll(child => CellMap.IsValid(mesh.Dimension, Array.ConvertAll(child, Point))))
                continue;
            points.AddRange(added);
            split[cell] = (children[0], mesh.CellCount + cells.Count / size);
            cells.AddRange(children.Skip(1).SelectMany(child => child));
        }
        var faces = Array.ConvertAll(mesh.Faces, face => face.Side > 0 && split.TryGetValue(face.Cell, out var parent)
            ? face with { Cell = parent.SecondChild + face.Side - 1 }
            : face);
        double[] coordinates = [.. mesh.Points, .. new double[points.Count * mesh.Dimension]];
        for (var i = 0; i < points.Count; i++)
            points[i].Store(coordinates, mesh.NodeCount + i, mesh.Dimension);
        int[] all = [.. mesh.Cells, .. cells];
        foreach (var (cell, (child, _)) in split)
            child.CopyTo(all, cell * size);
        return mesh with { Points = coordinates, Cells = all, Faces = faces };
    }

    /// <summary>The centre, and for a curved cell the point halfway from it to each vertex.</summary>
    private static Vec3[] Centre(Mesh mesh, int cell)
    {
        Span<double> lambda = stackalloc double[mesh.Dimension + 1];
        var points = new Vec3[mesh.Order == 2 ? 1 + lambda.Length : 1];
        for (var i = 0; i < points.Length; i++)
        {
            lambda.Fill((i == 0 ? 1 : 0.5) / lambda.Length);
            if (i > 0)
                lambda[i - 1] += 0.5;
            points[i] = CellMap.Position(mesh, cell, lambda);
        }
        return points;
    }

    private static int[] Child(Mesh mesh, int cell, int side, int centre)
    {
        var nodes = mesh.Cell(cell).ToArray();
        nodes[side] = centre;
        for (var i = mesh.Dimension + 1; i < nodes.Length; i++)
        {
            if (Simplex.Ends(mesh.Dimension, i) is var (a, b) && (a == side || b == side))
                nodes[i] = centre + 1 + (a + b - side);
        }
        return nodes;
    }
}

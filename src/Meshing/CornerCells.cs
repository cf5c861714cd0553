namespace ParFsi.Meshing;

/// <summary>A cell with two or more boundary faces has too few free velocities to hold its pressures.</summary>
internal static class CornerCells
{
    /// <summary>Splits each such cell about its centre, curved as it was. Other cells and all faces keep their numbers.</summary>
    public static Mesh Split(Mesh mesh)
    {
        var walls = new byte[mesh.CellCount];
        foreach (var face in mesh.Faces)
            walls[face.Cell]++;
        if (walls.AsSpan().IndexOfAnyExceptInRange((byte)0, (byte)1) < 0)
            return mesh;

        // Child i has the centre in place of vertex i, and so keeps face i. Child 0 takes its parent's number.
        var (points, cells, size) = (new List<double>(), new List<int>(mesh.Cells), mesh.NodesPerCell);
        var secondChild = new Dictionary<int, int>();
        for (var cell = 0; cell < walls.Length; cell++)
        {
            if (walls[cell] < 2)
                continue;
            var centre = mesh.NodeCount + points.Count / mesh.Dimension;
            AddCentre(mesh, cell, points);
            secondChild[cell] = cells.Count / size;
            for (var side = 1; side <= mesh.Dimension; side++)
                cells.AddRange(Child(mesh, cell, side, centre));
            foreach (var (i, node) in Child(mesh, cell, 0, centre).Index())
                cells[cell * size + i] = node;
        }
        var faces = Array.ConvertAll(mesh.Faces, face =>
            face.Side > 0 && walls[face.Cell] > 1 ? face with { Cell = secondChild[face.Cell] + face.Side - 1 } : face);
        return mesh with { Points = [.. mesh.Points, .. points], Cells = [.. cells], Faces = faces };
    }

    /// <summary>Adds the centre, and for a curved cell the point halfway from it to each vertex.</summary>
    private static void AddCentre(Mesh mesh, int cell, List<double> points)
    {
        Span<double> lambda = stackalloc double[mesh.Dimension + 1];
        for (var towards = -1; towards < (mesh.Order == 2 ? lambda.Length : 0); towards++)
        {
            lambda.Fill((towards < 0 ? 1 : 0.5) / lambda.Length);
            if (towards >= 0)
                lambda[towards] += 0.5;
            var point = CellMap.Position(mesh, cell, lambda);
            for (var axis = 0; axis < mesh.Dimension; axis++)
                points.Add(point[axis]);
        }
    }

    private static int[] Child(Mesh mesh, int cell, int side, int centre)
    {
        var nodes = mesh.Cell(cell).ToArray();
        nodes[side] = centre;
        for (var i = mesh.Dimension + 1; i < nodes.Length; i++)
        {
            var (a, b) = Simplex.Edges(mesh.Dimension)[i - mesh.Dimension - 1];
            if (a == side || b == side)
                nodes[i] = centre + 1 + (a + b - side);
        }
        return nodes;
    }
}

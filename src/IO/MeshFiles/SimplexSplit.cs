namespace ParFsi.IO.MeshFiles;

/// <summary>
/// Splits elements into simplices without new vertices. In 3D each quadrilateral is cut from its lowest node, and each
/// cell is a fan from its lowest node over its other faces, so neighbours agree without looking at each other.
/// </summary>
internal static class SimplexSplit
{
    /// <summary>Room for the six tetrahedra of a hexahedron.</summary>
    public const int MostCorners = 24;

    private static readonly int[] Whole = [0, 1, 2, 3, 4, 5, 6, 7], Four = Whole[..4];
    private static readonly int[][] PyramidFaces = [[0, 1, 2, 3], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];
    private static readonly int[][] PrismFaces = [[0, 1, 2], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]];
    private static readonly int[][] HexahedronFaces =
        [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];

    /// <summary>The element's corners that make up each simplex, one simplex after another.</summary>
    /// <param name="plane">The points of a plane mesh, whose quadrilaterals may take the better diagonal; else null.</param>
    public static ReadOnlySpan<int> Split(ElementType type, ReadOnlySpan<int> nodes, double[]? plane, Span<int> room)
    {
        if (type.Corners == type.Dimension + 1)
            return Whole.AsSpan(0, type.Corners);
        if (type.Dimension == 2)
            return room[..Fan(Four, plane is null ? Lowest(Four, nodes) : BetterDiagonal(nodes, plane), [], room)];

        var (apex, count) = (Lowest(Whole.AsSpan(0, type.Corners), nodes), 0);
        foreach (var face in type.Corners switch { 5 => PyramidFaces, 6 => PrismFaces, _ => HexahedronFaces })
        {
            if (!face.AsSpan().Contains(apex))
                count += Fan(face, Lowest(face, nodes), [apex], room[count..]);
        }
        return room[..count];
    }

    /// <summary>
    /// Where a curved element has the middle of the edge or diagonal between two corners; null for a straight one.
    /// </summary>
    public static Vec3? Middle(ElementType type, ReadOnlySpan<int> nodes, int a, int b, double[] points, int dimension)
    {
        if (type.Order == 1)
            return null;
        var (index, ends) = (0, 1 << a | 1 << b);
        while ((type.Amid[index] & ends) != ends)
            index++;
        if (type.Corners + index < type.Nodes)
            return Vec3.At(points, nodes[type.Corners + index], dimension);

        // An incomplete element lacks the centres of its quadrilaterals and its own: its shape functions give them.
        var (around, centre) = (type.Amid[index], default(Vec3));
        for (var node = 0; node < type.Nodes; node++)
        {
            var corners = node < type.Corners ? 1 << node : type.Amid[node - type.Corners];
            if ((corners & around) == corners)
                centre += (node < type.Corners ? -0.25 : int.PopCount(around) == 4 ? 0.5 : 0.25)
                    * Vec3.At(points, nodes[node], dimension);
        }
        return centre;
    }

    private static int Fan(int[] face, int first, ReadOnlySpan<int> apex, Span<int> room)
    {
        var count = 0;
        for (var step = 1; step + 1 < face.Length; step++, count += 3 + apex.Length)
        {
            (room[count], room[count + 1]) = (face[first], face[(first + step) % face.Length]);
            room[count + 2] = face[(first + step + 1) % face.Length];
            apex.CopyTo(room[(count + 3)..]);
        }
        return count;
    }

    private static int Lowest(ReadOnlySpan<int> face, ReadOnlySpan<int> nodes)
    {
        var lowest = 0;
        for (var i = 1; i < face.Length; i++)
            lowest = nodes[face[i]] < nodes[face[lowest]] ? i : lowest;
        return lowest;
    }

    /// <summary>The one that cuts the largest angle, as it must where that is 180° or more. Round-off does not decide.</summary>
    private static int BetterDiagonal(ReadOnlySpan<int> nodes, double[] plane)
    {
        Span<Vec3> sides = stackalloc Vec3[4];
        for (var i = 0; i < 4; i++)
            sides[i] = Vec3.At(plane, nodes[(i + 1) % 4], 2) - Vec3.At(plane, nodes[i], 2);
        var orientation = Math.CopySign(1, (sides[0] + sides[1]).Cross(sides[1] + sides[2]).Z);
        Span<double> turns = stackalloc double[4];
        for (var i = 0; i < 4; i++)
            turns[i] = Math.Atan2(orientation * sides[(i + 3) % 4].Cross(sides[i]).Z, sides[(i + 3) % 4].Dot(sides[i]));
        return Math.Min(turns[0], turns[2]) < Math.Min(turns[1], turns[3]) + 1e-4 ? 0 : 1;
    }
}

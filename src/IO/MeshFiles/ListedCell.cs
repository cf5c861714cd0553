namespace ParFsi.IO.MeshFiles;

/// <summary>An element as a format lists it: where each node of <paramref name="Type"/> is among the format's.</summary>
internal sealed record ListedCell(ElementType Type, int Nodes, int[] Places)
{
    public const int MostUnvNodes = 20;

    // Curved elements list their nodes round the base, up, and round the top.
    private static readonly ListedCell[] Unv =
    [
        Of(1, "0 1"),
        Of(1, "0 01 1"),
        Of(2, "0 1 2"),
        Of(2, "0 01 1 12 2 20"),
        Of(2, "0 1 2 3"),
        Of(2, "0 01 1 12 2 23 3 30"),
        Of(3, "0 1 2 3"),
        Of(3, "0 01 1 12 2 20 03 13 23 3"),
        Of(3, "0 1 2 3 4"),
        Of(3, "0 01 1 12 2 23 3 30 04 14 24 34 4"),
        Of(3, "0 1 2 3 4 5"),
        Of(3, "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53"),
        Of(3, "0 1 2 3 4 5 6 7"),
        Of(3, "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74"),
    ];

    /// <summary>Null for cubic elements, springs and masses.</summary>
    /// <param name="descriptor">The element's physics, of which only its dimension counts.</param>
    public static ListedCell? InUnv(int descriptor, int nodes)
    {
        var dimension = descriptor switch { >= 11 and <= 32 => 1, >= 41 and <= 96 => 2, (>= 101 and <= 119) or 312 => 3, _ => 0 };
        return Array.Find(Unv, cell => cell.Type.Dimension == dimension && cell.Type.Nodes == nodes);
    }

    /// <summary>The element that a MED group's name stands for; null for polygons, polyhedra and cubic lines.</summary>
    public static ListedCell? InMed(string name)
    {
        // A name ends with its count of nodes. MED's volumes are the mirror images of Gmsh's, which does not matter.
        int Count() => int.Parse(name.AsSpan(char.IsAsciiDigit(name[1]) ? 1 : 2), null);
        return name switch
        {
            "PO1" => Of(0, "0"),
            "SE2" or "SE3" => Of(1, "0 1 01", Count()),
            "TR3" or "TR6" or "TR7" => Of(2, "0 1 2 01 12 20", Count()),
            "QU4" or "QU8" or "QU9" => Of(2, "0 1 2 3 01 12 23 30 0123", Count()),
            "TE4" or "T10" => Of(3, "0 1 2 3 01 12 20 03 13 23", Count()),
            "PY5" or "P13" => Of(3, "0 1 2 3 4 01 12 23 30 04 14 24 34", Count()),
            "PE6" or "P15" or "P18" => Of(3, "0 1 2 3 4 5 01 12 20 34 45 53 03 14 25 0143 1254 2035", Count()),
            "HE8" or "H20" or "H27" =>
                Of(3, "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 0123 0154 1265 2376 3047 4567 01234567", Count()),
            _ => null,
        };
    }

    /// <param name="nodes">Each as the corners that it lies amid.</param>
    /// <param name="count">How many the format lists, if not just those.</param>
    private static ListedCell Of(int dimension, string nodes, int? count = null)
    {
        var listed = ElementType.MasksOf(nodes);
        var type = ElementType.Of(dimension, Math.Min(count ?? listed.Length, listed.Length));
        return new(type, count ?? listed.Length, [.. Enumerable.Range(0, type.Nodes)
            .Select(node => Array.IndexOf(listed, node < type.Corners ? 1 << node : type.Amid[node - type.Corners]))]);
    }
}

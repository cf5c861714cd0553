using System.Runtime.CompilerServices;

namespace ParFsi.IO.MeshFiles;

/// <summary>
/// Reads the unstructured mesh of a MED 3 or 4 file. Tables are stored column by column, and nodes count from 1. Each
/// node and element has a family, and each family lists the groups that it is in.
/// </summary>
internal sealed class MedReader(HdfTree file)
{
    private const int NameBytes = 80;

    private readonly Dictionary<long, Group[]> families = [];
    private readonly List<ElementBlock> blocks = [];
    private long elements;

    /// <exception cref="InputException">The bytes are no valid MED file.</exception>
    public static RawMesh Read(byte[] bytes, string source)
    {
        using var file = new HdfTree(bytes, source);
        return new MedReader(file).ReadMesh(source);
    }

    private RawMesh ReadMesh(string source)
    {
        if (!file.Has("/INFOS_GENERALES") || file.Children("/ENS_MAA") is not [var name, ..] meshes)
            throw file.Error("/ENS_MAA", "this HDF5 file holds no MED mesh. Export the mesh as MED");
        if (file.Attribute("/INFOS_GENERALES", "MAJ") is not (3 or 4) and var version)
            throw file.Error("/INFOS_GENERALES", $"MED {version} cannot be read. Export the mesh as MED 3 or 4");
        if (meshes.Count > 1)
            throw file.Error("/ENS_MAA",
                $"there are {meshes.Count} meshes: {string.Join(", ", meshes)}. Export the fluid's alone");
        var mesh = $"/ENS_MAA/{name}";
        if (file.Attribute(mesh, "TYP") is not (0 or null) || file.Attribute(mesh, "REP") is 1 or 2)
            throw file.Error(mesh, "this is a structured grid, or not Cartesian. Export it as an unstructured Cartesian mesh");

        // A mesh that changes in time has a group for each step; the first is the mesh at rest.
        var step = file.Children(mesh).Select(child => $"{mesh}/{child}").FirstOrDefault(path => file.Has($"{path}/NOE/COO"))
            ?? throw file.Error(mesh, "the mesh has no nodes. Compute it before exporting it");
        var points = ReadPoints($"{step}/NOE/COO", file.Attribute(mesh, "ESP") ?? file.Attribute(mesh, "DIM"));
        ReadFamilies($"/FAS/{name}/ELEME");
        foreach (var type in file.Children($"{step}/MAI"))
        {
            ReadCells($"{step}/MAI/{type}", points.Length / 3, ListedCell.InMed(type) ?? throw file.Error($"{step}/MAI/{type}",
                "polygons, polyhedra and elements above the second order cannot be read. Mesh with standard cells"));
        }
        ReadFamilies($"/FAS/{name}/NOEUD");
        var nodes = Enumerable.Range(1, points.Length / 3).ToArray();
        AddBlocks($"{step}/NOE", ListedCell.InMed("PO1")!, nodes, nodes.Length);
        return new(source, points, blocks);
    }

    private double[] ReadPoints(string path, long? dimension)
    {
        var columns = file.Reals(path);
        if (dimension is not (2 or 3))
            throw file.Error(path, $"nodes must have 2 or 3 coordinates, not {dimension ?? 0}. Export the mesh again");
        var count = Rows(path, columns.Length, (int)dimension);
        var points = new double[3 * count];
        for (var i = 0; i < columns.Length; i++)
        {
            points[i % count * 3 + i / count] = double.IsFinite(columns[i])
                ? columns[i]
                : throw file.Error(path, $"a coordinate of node {i % count + 1} is {columns[i]}. Mesh the geometry again");
        }
        return points;
    }

    private void ReadFamilies(string path)
    {
        families.Clear();
        foreach (var family in file.Children(path).Select(child => $"{path}/{child}"))
        {
            var number = file.Attribute(family, "NUM")
                ?? throw file.Error(family, "the family has no number. Export the mesh again");
            var names = file.Has($"{family}/GRO/NOM") ? file.Texts($"{family}/GRO/NOM", NameBytes) : [];
            families[number] = [.. names.Where(name => name.Length > 0).Select(name => new Group(name, null))];
        }
    }

    private void ReadCells(string path, int nodeCount, ListedCell type)
    {
        if (!file.Has($"{path}/NOD"))
            throw file.Error(path, "the elements do not list their nodes. Export the mesh with nodal connectivity");
        var columns = file.Indices($"{path}/NOD");
        var count = Rows($"{path}/NOD", columns.Length, type.Nodes);
        if (columns.AsSpan().IndexOfAnyExceptInRange(1, nodeCount) is >= 0 and var bad)
        {
            throw file.Error($"{path}/NOD",
                $"element {bad % count + 1} uses node {columns[bad]}, which is missing from the {nodeCount} nodes. "
                    + "Export the mesh again");
        }
        AddBlocks(path, type, columns, count);
        elements += count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlocks(string path, ListedCell type, int[] columns, int count)
    {
        var (familyOf, numbers) = (Column($"{path}/FAM", count), Column($"{path}/NUM", count));
        foreach (var family in Enumerable.Range(0, count).GroupBy(row => familyOf?[row] ?? 0))
        {
            // A family in no group is known by its number, unless it is family 0, which stands for none.
            var number = (int)(Math.Abs((double)family.Key) % int.MaxValue);
            var groups = families.GetValueOrDefault(family.Key) is [_, ..] named
                ? named
                : number == 0 ? [] : [new Group(null, number)];
            var rows = family.ToArray();
            var nodes = new int[rows.Length * type.Places.Length];
            for (var place = 0; place < type.Places.Length; place++)
            {
                for (var i = 0; i < rows.Length; i++)
                    nodes[i * type.Places.Length + place] = columns[type.Places[place] * count + rows[i]] - 1;
            }
            blocks.Add(new(type.Type, 0, groups, nodes, Array.ConvertAll(rows, row => numbers?[row] ?? elements + row + 1)));
        }
    }

    private long[]? Column(string path, int count)
    {
        var values = file.Has(path) ? file.Integers(path) : null;
        return values is null || values.Length == count ? values : throw Miscount(path, values.Length, count);
    }

    private int Rows(string path, int values, int columns)
    {
        var rows = file.Attribute(path, "NBR") ?? values / columns;
        return (double)rows * columns == values ? (int)rows : throw Miscount(path, values, (double)rows * columns);
    }

    private InputException Miscount(string path, int found, double expected) =>
        file.Error(path, $"{expected} values are announced, but there are {found}. The file is corrupt: export it again");
}

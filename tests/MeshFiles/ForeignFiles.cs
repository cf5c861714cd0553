using System.IO.Compression;
using System.Text;
using ParFsi.Cases;
using ParFsi.IO.MeshFiles;
using PureHDF;

namespace ParFsi.Tests.MeshFiles;

/// <summary>Writes what programs other than Gmsh write.</summary>
internal static class ForeignFiles
{
    /// <summary>MED's name for a Gmsh type, and Gmsh's node for each of MED's, as Gmsh's own MED export has them.</summary>
    private static readonly Dictionary<int, (string Name, int[] Order)> MedTypes = new()
    {
        [1] = ("SE2", [0, 1]),
        [2] = ("TR3", [0, 1, 2]),
        [3] = ("QU4", [0, 1, 2, 3]),
        [4] = ("TE4", [0, 2, 1, 3]),
        [5] = ("HE8", [0, 3, 2, 1, 4, 7, 6, 5]),
        [6] = ("PE6", [0, 2, 1, 3, 5, 4]),
        [7] = ("PY5", [0, 3, 2, 1, 4]),
        [8] = ("SE3", [0, 1, 2]),
        [9] = ("TR6", [0, 1, 2, 3, 4, 5]),
        [10] = ("QU9", [0, 1, 2, 3, 4, 5, 6, 7, 8]),
        [11] = ("T10", [0, 2, 1, 3, 6, 5, 4, 7, 8, 9]),
        [12] = ("H27", [0, 3, 2, 1, 4, 7, 6, 5, 9, 13, 11, 8, 17, 19, 18, 16, 10, 15, 14, 12, 20, 22, 24, 23, 21, 25, 26]),
        [13] = ("P18", [0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10, 16, 17, 15]),
        [16] = ("QU8", [0, 1, 2, 3, 4, 5, 6, 7]),
        [17] = ("H20", [0, 3, 2, 1, 4, 7, 6, 5, 9, 13, 11, 8, 17, 19, 18, 16, 10, 15, 14, 12]),
        [18] = ("P15", [0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10]),
        [19] = ("P13", [0, 3, 2, 1, 4, 6, 10, 8, 5, 7, 12, 11, 9]),
    };

    public static RawMesh Read(string path) => MshReader.Read(File.ReadAllBytes(path), path);

    /// <summary>Packs a file beside itself, and gives the new path.</summary>
    public static string Gzip(string path)
    {
        using var packed = new GZipStream(File.Create($"{path}.gz"), CompressionLevel.Fastest);
        packed.Write(File.ReadAllBytes(path));
        return $"{path}.gz";
    }

    public static RawMesh Moved(this RawMesh raw, Func<Vec3, Vec3> map) =>
        raw with
        {
            Points = [.. Enumerable.Range(0, raw.Points.Length / 3).Select(raw.Point).Select(map)
            .SelectMany(p => new[] { p.X, p.Y, p.Z })]
        };

    /// <summary>
    /// MSH 2.2 text. With a seed, nodes are shuffled and have sparse tags from 0, and some triangles are reversed.
    /// </summary>
    public static string Msh2(this RawMesh raw, int? seed = null)
    {
        var tags = Enumerable.Range(0, raw.Points.Length / 3)
            .Select(node => seed is null ? node + 1 : (long)node * node * node * node).ToArray();
        var (random, order) = (new Random(seed ?? 0), Enumerable.Range(0, tags.Length).ToArray());
        if (seed is not null)
        {
            random.Shuffle(tags);
            random.Shuffle(order);
        }
        var names = raw.Blocks.SelectMany(block => block.Groups.Where(group => group.Name is not null),
            (block, group) => $"{block.Type.Dimension} {group.Number} \"{group.Name}\"").Distinct();
        var elements =
            from block in raw.Blocks
            from physical in block.Groups.Select(@group => @group.Number).DefaultIfEmpty(0)
            from element in Enumerable.Range(0, block.Count)
            let nodes = block.Element(element).ToArray().Select(node => tags[node])
            let reversed = seed is not null && block.Type.GmshNumber == 2 && random.Next(2) == 0
            select $"{block.Numbers[element]} {block.Type.GmshNumber} 2 {physical} {block.Entity} "
                + $"{string.Join(' ', reversed ? nodes.Reverse() : nodes)}";
        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + Section("PhysicalNames", [.. names])
            + Section("Nodes", [.. order.Select(node => $"{tags[node]} "
            + $"{string.Join(' ', raw.Points[(3 * node)..(3 * node + 3)])}")])
            + Section("Elements", [.. elements]);

        static string Section(string name, string[] lines) =>
            $"${name}\n{lines.Length}\n{string.Join('\n', lines)}\n$End{name}\n";
    }

    /// <summary>A family for each block. Version 4 gets 64-bit integers.</summary>
    public static void WriteMed(this RawMesh raw, string path, int version = 4, int coordinates = 3)
    {
        var (cells, families) = (new H5Group(), new H5Group());
        foreach (var blocks in raw.Blocks.Index().Where(block => block.Item.Type.Dimension > 0).GroupBy(block => block.Item.Type))
        {
            var (name, order) = MedTypes[blocks.Key.GmshNumber];
            var familyOf = blocks.SelectMany(block =>
                Enumerable.Repeat(block.Item.Groups.Count == 0 ? 0 : -1 - block.Index, block.Item.Count)).ToArray();
            var nodes = order.SelectMany(place =>
                blocks.SelectMany(block => block.Item.Nodes.Where((_, i) => i % order.Length == place)));
            cells[name] = new H5Group
            {
                ["NOD"] = Table(nodes.Select(node => node + 1), familyOf.Length),
                ["FAM"] = Table(familyOf, familyOf.Length)
            };
        }
        foreach (var (index, block) in raw.Blocks.Index().Where(block => block.Item.Groups.Count > 0))
        {
            byte[] names = [.. block.Groups.SelectMany(group => Encoding.UTF8.GetBytes(group.Label)
                .Concat(Enumerable.Repeat((byte)' ', 80)).Take(80))];
            families[$"FAM_{index}"] = new H5Group
            {
                ["GRO"] = new H5Group { ["NOM"] = names },
                Attributes = { ["NUM"] = -1 - index }
            };
        }
        double[] columns = [.. Enumerable.Range(0, coordinates).SelectMany(axis => raw.Points.Where((_, i) => i % 3 == axis))];
        var step = new H5Group { ["NOE"] = new H5Group { ["COO"] = columns }, ["MAI"] = cells };
        var mesh = new H5Group
        {
            ["-0000000000000000001-0000000000000000001"] = step,
            Attributes = { ["ESP"] = coordinates, ["TYP"] = 0 }
        };
        new H5File
        {
            ["INFOS_GENERALES"] = new H5Group { Attributes = { ["MAJ"] = version, ["MIN"] = 0 } },
            ["ENS_MAA"] = new H5Group { ["Mesh 1"] = mesh },
            ["FAS"] = new H5Group { ["Mesh 1"] = new H5Group { ["ELEME"] = families } },
        }.Write(path);

        H5Dataset Table(IEnumerable<int> values, int rows) =>
            new(version < 4
                ? values.ToArray()
                : values.Select(value => (long)value).ToArray())
            { Attributes = { ["NBR"] = rows } };
    }
}

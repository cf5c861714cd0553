using System.Runtime.InteropServices;

namespace ParFsi.IO.MeshFiles;

/// <summary>
/// Reads the mesh of an I-DEAS universal file, as SALOME, Gmsh and NX write it. Gmsh cannot convert it for us: it passes over
/// SALOME's groups (dataset 2467), and ends SALOME's curved edges at their middle nodes.
/// </summary>
internal sealed class UnvReader(MshCursor cursor)
{
    // Stands before and after each dataset.
    private const int Delimiter = -1;
    private const int NodeMember = 7, ElementMember = 8;

    private readonly MshNodes nodes = new(cursor);
    private readonly List<(ListedCell Cell, long Number, int Property)> elements = [];
    private readonly List<int> elementNodes = [];
    private readonly ElementBatches<int> batches = new();

    // A family is one combination of groups. The first has none.
    private readonly List<Group[]> families = [[]];
    private readonly Dictionary<long, int> familyOf = [];
    private double? scale;

    /// <exception cref="InputException">The bytes are no valid universal file of a mesh.</exception>
    public static RawMesh Read(byte[] bytes, string source) => new UnvReader(new(bytes, source)).Read(source);

    private RawMesh Read(string source)
    {
        while (!cursor.AtEnd())
        {
            cursor.Section = "the universal file";
            if (cursor.Int() != Delimiter)
                throw cursor.Unexpected("-1, which starts a dataset");
            var dataset = cursor.Word();
            cursor.Line();
            cursor.Section = $"UNV dataset {dataset}";
            switch (dataset)
            {
                case "164": ReadUnits(); break;
                case "2411" or "781": ReadNodes(); break;
                case "2412": ReadElements(); break;
                case "2435" or "2452" or "2467" or "2477": ReadGroups(fields: 4); break;
                case "2417" or "2429" or "2430" or "2432": ReadGroups(fields: 2); break;
                case "15" or "71" or "752" or "780":
                    throw cursor.Error("this old dataset cannot be read. Export nodes as 2411, elements as 2412, groups as 2467");
                default: SkipDataset(); break;
            }
        }
        return elements.Count > 0
            ? new(source, nodes.Points, Blocks()) { DeclaredScale = scale }
            : throw new InputException($"{source}: this universal (UNV) file holds no elements. Export a mesh, once computed.");
    }

    private List<ElementBlock> Blocks()
    {
        // Without groups, the numbers of property tables mark the parts, unless all elements of a dimension share one.
        var marked = families.Count > 1 ? [] : elements.Select(element => (element.Cell.Type.Dimension, element.Property))
            .Distinct().CountBy(part => part.Dimension).Where(parts => parts.Value > 1).Select(parts => parts.Key).ToHashSet();
        var rest = CollectionsMarshal.AsSpan(elementNodes);
        foreach (var ((type, _, _), number, property) in elements)
        {
            batches.Add(type, marked.Contains(type.Dimension) ? property : familyOf[number], number, rest[..type.Nodes]);
            rest = rest[type.Nodes..];
        }
        return batches.ToBlocks((type, key) => marked.Contains(type.Dimension) ? [new Group(null, key)] : families[key]);
    }

    private void SkipDataset()
    {
        while ((cursor.Word(), cursor.Line()) is not ("-1", ""))
            continue;
    }

    // SALOME declares metres whatever was drawn, so only another unit tells anything.
    private void ReadUnits()
    {
        cursor.Line();
        scale = cursor.Real() is > 0 and not 1 and var perMetre ? 1 / perMetre : null;
        cursor.Line();
        SkipDataset();
    }

    private void ReadNodes()
    {
        while (cursor.Size() is not Delimiter and var tag)
        {
            nodes.Add(tag);
            cursor.Line();
            nodes.ReadPoint();
        }
    }

    private void ReadElements()
    {
        Span<int> listed = stackalloc int[ListedCell.MostUnvNodes];
        while (cursor.Size() is not Delimiter and var number)
        {
            var (descriptor, property, _, _, count) = (cursor.Int(), cursor.Int(), cursor.Int(), cursor.Int(), cursor.Int());
            var cell = ListedCell.InUnv(descriptor, count) ?? throw cursor.Error(
                $"element {number}, of type {descriptor} with {count} nodes, is no line, face or solid of the first or "
                + "second order. Export the fluid's cells and their faces alone");
            if (!familyOf.TryAdd(number, 0))
                throw cursor.Error($"element {number} is defined twice. Renumber the elements");

            // A beam's orientation and cross-sections.
            cursor.SkipReals(cell.Type.Dimension == 1 ? 3 : 0);
            nodes.ReadElement(number, listed[..count]);
            foreach (var place in cell.Places)
                elementNodes.Add(listed[place]);
            elements.Add((cell, number, property));
        }
    }

    /// <param name="fields">The numbers that each member takes.</param>
    private void ReadGroups(int fields)
    {
        while (cursor.Int() is not Delimiter and var number)
        {
            cursor.SkipReals(6);
            var count = cursor.Count("members", fields);
            cursor.Line();
            var group = new Group(cursor.Line() is { Length: > 0 } name ? name : null, number);
            var joined = new Dictionary<int, int>();
            int Join(int family)
            {
                if (joined.TryAdd(family, families.Count))
                    families.Add([.. families[family].Union([group])]);
                return joined[family];
            }
            for (Span<int> node = [0]; count > 0; count--)
            {
                var kind = cursor.Int();
                if (kind == NodeMember)
                {
                    nodes.ReadElement(count, node);
                    batches.Add(ElementType.Of(0, 1), Join(0), count, node);
                }
                else if (cursor.Size() is var member && kind == ElementMember)
                {
                    familyOf[member] = familyOf.TryGetValue(member, out var family) ? Join(family) : throw cursor.Error(
                        $"the group \"{group.Label}\" holds element {member}, which the file lacks. SALOME leaves out "
                        + "pyramids and polygons: export the mesh as MED");
                }
                cursor.SkipReals(fields - 2);
            }
        }
    }
}

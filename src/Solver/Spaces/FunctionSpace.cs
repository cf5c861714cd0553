namespace ParFsi.Solver.Spaces;

/// <summary>A field with so many components at each of its nodes, which need not be those of the geometry.</summary>
internal sealed record Field(string Name, Entities Nodes, int Components = 1);

/// <summary>
/// The unknowns of some fields on a subdomain. A vector has the owned values field by field, and then the ghosts. The components
/// of a node are side by side.
/// </summary>
internal class FunctionSpace
{
    private readonly int stride;

    /// <summary>Collective.</summary>
    public FunctionSpace(Subdomain domain, params Field[] fields)
    {
        (Domain, Fields) = (domain, fields);
        Layout = new Layout([.. fields.Select(field => (field.Nodes.Map, field.Components))]);
        (Exchange, Scratch) = (new GhostExchange(Layout.Map, 1), new VectorPool(Size));
        stride = fields.Sum(field => field.Nodes.PerCell);
        CellUnknowns = new int[checked(domain.CellCount * stride)];
        for (int cell = 0, at = 0; cell < domain.CellCount; cell++)
        {
            for (var field = 0; field < fields.Length; field++)
            {
                foreach (var node in fields[field].Nodes.Of(cell))
                    CellUnknowns[at++] = Layout.Index(field, node);
            }
        }
    }

    public Subdomain Domain { get; }

    public Ranks Ranks => Domain.Ranks;

    public int Dimension => Domain.Dimension;

    public IReadOnlyList<Field> Fields { get; }

    public Layout Layout { get; }

    public GhostExchange Exchange { get; }

    /// <summary>Vectors with room for ghosts.</summary>
    public VectorPool Scratch { get; }

    /// <summary>The values on this rank, ghosts too.</summary>
    public int Size => Layout.Map.Count;

    public int Owned => Layout.Map.Owned;

    /// <summary><see cref="Unknowns"/> of one cell after another.</summary>
    public int[] CellUnknowns { get; }

    public Range OwnedPart(int field) => Layout.Start(field)..Layout.Start(field + 1);

    /// <summary>Where the values of each of a cell's nodes start, field by field.</summary>
    public ReadOnlySpan<int> Unknowns(int cell) => CellUnknowns.AsSpan(cell * stride, stride);
}

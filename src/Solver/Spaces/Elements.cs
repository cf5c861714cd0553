namespace ParFsi.Solver.Spaces;

/// <summary>The unknowns of some elements of one kind: a subdomain's cells, or its prisms.</summary>
/// <param name="Nodes">Of the velocity, in each.</param>
/// <param name="Starts">For one element after another, where the velocity of each node starts, and then each pressure.</param>
/// <param name="Geometry">Likewise, the subdomain's nodes that give it its shape.</param>
/// <param name="Interior">So many of the first touch no ghost.</param>
internal sealed record Elements(int Components, int Nodes, int Pressures, int[] Starts, int[] Geometry, int Count, int Interior)
{
    /// <summary>The rows of an element's matrix.</summary>
    public int Slots => Nodes * Components + Pressures;

    public ReadOnlySpan<int> Of(int element) => Starts.AsSpan(element * (Nodes + Pressures), Nodes + Pressures);

    /// <summary>The unknown of each row of an element's matrix.</summary>
    public void Unknowns(int element, Span<int> unknowns)
    {
        var starts = Of(element);
        for (var node = 0; node < Nodes; node++)
        {
            for (var axis = 0; axis < Components; axis++)
                unknowns[node * Components + axis] = starts[node] + axis;
        }
        starts[Nodes..].CopyTo(unknowns[(Nodes * Components)..]);
    }
}

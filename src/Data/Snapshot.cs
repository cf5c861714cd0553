using ParFsi.Parallel;

namespace ParFsi.Data;

/// <summary>One rank's part of the fields at one instant, as they are shown.</summary>
/// <param name="Order">1 or 2: cells and their nodes are numbered as in <c>Meshing.Simplex</c>.</param>
/// <param name="Nodes">Owned nodes, then ghosts. Each cell belongs to one rank.</param>
/// <param name="Cells">Local node numbers.</param>
/// <param name="Points">Where each local node is now, <paramref name="Dimension"/> values for each.</param>
public sealed record Snapshot(
    int Dimension, int Order, IndexMap Nodes, int[] Cells, double[] Points, IReadOnlyList<NodalField> Fields);

/// <summary><paramref name="Components"/> values at each local node, ghosts too.</summary>
public sealed record NodalField(string Name, int Components, double[] Values);

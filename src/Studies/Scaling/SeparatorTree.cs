using ParFsi.Meshing;

namespace ParFsi.Studies.Scaling;

/// <summary>
/// The fronts that ranks share, as the solver's rank tree has them. Parts pair off level by level, and one rank eliminates the
/// separator between the two groups of a pair, while the others of both wait.
/// </summary>
internal static class SeparatorTree
{
    /// <summary>
    /// The entries of symmetric factors on the longest path from a part to the root, if each face had one unknown. They grow as
    /// the square of the unknowns on a face.
    /// </summary>
    /// <param name="count">Of the parts: a power of two.</param>
    public static double LongestPath(Mesh mesh, int[] parts, int count)
    {
        // The root is node 1, the children of n are 2n and 2n + 1, and the parts are the leaves.
        var (neighbours, sides) = (Adjacency.Neighbours(mesh), mesh.Dimension + 1);
        double[] pivots = new double[2 * count], handedOn = new double[2 * count], paths = new double[2 * count];
        for (var face = 0; face < neighbours.Length; face++)
        {
            if (neighbours[face] < 0)
                continue;
            var (own, other) = (count + parts[face / sides], count + parts[neighbours[face]]);
            for (; own != other; (own, other) = (own / 2, other / 2))
                handedOn[own]++;

            // It is met from both of its sides.
            pivots[own] += 0.5;
        }
        for (var node = count - 1; node > 0; node--)
            paths[node] = pivots[node] * (pivots[node] / 2 + handedOn[node]) + Math.Max(paths[2 * node], paths[2 * node + 1]);
        return paths[1];
    }
}

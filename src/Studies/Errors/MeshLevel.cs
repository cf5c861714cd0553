using ParFsi.IO.Results;
using ParFsi.Meshing;
using ParFsi.Partition;
using ParFsi.Solver;

namespace ParFsi.Studies.Errors;

/// <summary>One of the meshes that estimate errors: made to some sizes, or cut from another. Not collective.</summary>
internal sealed class MeshLevel
{
    /// <summary>Of the sizes of two meshes, neither of which is cut from the other.</summary>
    public const double Apart = 1.5;

    private readonly MeshLevel? parent;
    private readonly long[]? cells;
    private MeshedCase? meshed;

    public MeshLevel(int number, MeshSettings sizes) => (Number, Sizes) = (number, sizes);

    private MeshLevel(MeshLevel parent, int number, long[]? cells) =>
        (this.parent, Number, Sizes, Factor, this.cells) = (parent, number, parent.Sizes, parent.Factor, cells);

    /// <inheritdoc cref="StoredSolve.Level"/>
    public int Number { get; }

    /// <summary>Those of the mesh that was made.</summary>
    public MeshSettings Sizes { get; }

    /// <summary>On the inflow that it is made for.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>
    /// Whether a finer mesh is a split one. Two such differ smoothly, where two that are made apart may agree by chance, as when
    /// both have the same few layers. But a user's own cells leave no choice, and in space a split costs too much.
    /// </summary>
    public static bool Nests(Case problem, int dimension) =>
        !problem.MakesItsMesh || (dimension == 2 && SpatialScheme.Of(problem.Method).Residual is not null);

    /// <summary>With every edge halved.</summary>
    public MeshLevel Split(int number) => new(this, number, null);

    /// <summary>With the edges of some cells halved.</summary>
    /// <param name="ids">As the ranks know them.</param>
    public MeshLevel Cut(int number, long[] ids) => new(this, number, ids);

    /// <summary>The same cuts, of a mesh that is still to be made.</summary>
    public MeshLevel Afresh() => parent is null ? new(Number, Sizes) { Factor = Factor } : new(parent.Afresh(), Number, cells);

    /// <summary>On the root. It is made once.</summary>
    /// <param name="make">Meshes the case to some sizes.</param>
    /// <param name="admit">Is told the dimension and the cells, and may refuse them.</param>
    public MeshedCase Mesh(Func<MeshSettings, MeshedCase> make, Action<int, double> admit)
    {
        if (meshed is not null || parent is null)
            return meshed ??= make(Sizes);
        var coarse = parent.Mesh(make, admit);
        var (mesh, splits) = cells is null
            ? (coarse.Mesh, coarse.Splits + 1)
            : (Bisection.Refine(coarse.Mesh, Distribution.CellsOf(coarse.Mesh, coarse.Splits, cells)), coarse.Splits);
        return meshed = coarse.On(mesh, splits, admit);
    }
}

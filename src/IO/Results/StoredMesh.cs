using System.Numerics;
using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.IO.Results;

/// <summary>
/// A run's whole mesh as the root made it, with all else that came of the rules for its sizes. Only the root has it.
/// </summary>
/// <param name="Splits">How many times the ranks halve its edges.</param>
/// <param name="Flow">The speeds and frequencies that it was sized for, which set the steps too.</param>
/// <param name="Warnings">Those of the mesher or the reader.</param>
/// <param name="Source">The digest of the user's file that it came from; empty for a built-in shape.</param>
public sealed record StoredMesh(Mesh Mesh, int Splits, FlowScales Flow, IReadOnlyList<string> Warnings, string Source)
{
    private const int FaceWidth = 4, SurfaceWidth = 5;

    /// <summary>Collective.</summary>
    internal static void Write(ParallelWriter file, Ranks ranks, StoredMesh? stored)
    {
        var mesh = stored?.Mesh;
        var layout =
            ranks.Broadcast<int>(mesh is null ? null : [mesh.Dimension, mesh.Order, stored!.Splits, mesh.CellsPerColumn]);
        void Table<T>(string name, int width, T[]? values) where T : INumber<T> =>
            file.WriteGuarded($"/mesh/{name}", new(ranks.Max(values?.LongLength ?? 0) / width, width), 0, values ?? []);

        Table("layout", layout.Length, ranks.IsRoot ? layout : null);
        Table("points", layout[0], mesh?.Points);
        Table("cells", Simplex.Nodes(layout[0], layout[1]), mesh?.Cells);
        Table("faces", FaceWidth, mesh?.Faces.SelectMany(Numbers).ToArray());
        Table("surfaces", SurfaceWidth, mesh?.Surfaces.SelectMany(Numbers).ToArray());
        Table("flow", 1, stored?.Flow.ToNumbers(mesh!.Boundaries));
        file.Write("/mesh/boundaries", ranks.BroadcastAll(mesh?.Boundaries));
        file.Set("/mesh", "warnings", string.Join('\n', stored?.Warnings ?? []));
        file.Set("/mesh", "source", stored?.Source);
    }

    /// <summary>Collective. Null but on the root.</summary>
    internal static StoredMesh? Read(ParallelReader file, Ranks ranks)
    {
        double[] Reals(string name) => file.ReadOnRoot($"/mesh/{name}");
        string Text(string name) => file.Read(file => file.Text("/mesh", name));
        int[] Integers(string name) => Array.ConvertAll(Reals(name), value => (int)value);
        var (layout, points, cells, faces) = (Integers("layout"), Reals("points"), Integers("cells"), Integers("faces"));
        var (surfaces, flow) = (Reals("surfaces"), Reals("flow"));
        var boundaries = file.Read(file => file.ReadTexts("/mesh/boundaries"));
        var (warnings, source) = (Text("warnings").Split('\n', StringSplitOptions.RemoveEmptyEntries), Text("source"));
        if (!ranks.IsRoot)
            return null;
        var mesh = new Mesh(
            layout[0], layout[1], points, cells,
            [.. faces.Chunk(FaceWidth).Select(face => new BoundaryFace(face[0], face[1], face[2], face[3]))], boundaries,
            [.. surfaces.Chunk(SurfaceWidth).Select(round => new RoundSurface(Vec3.At(round, 0, 3), round[3], round[4] > 0))]);
        mesh = mesh with { CellsPerColumn = layout.ElementAtOrDefault(3) };
        return new(mesh, layout[2], FlowScales.FromNumbers(boundaries, flow), warnings, source);
    }

    private static int[] Numbers(BoundaryFace face) => [face.Cell, face.Side, face.Boundary, face.Surface];

    private static double[] Numbers(RoundSurface round) =>
        [round.Centre.X, round.Centre.Y, round.Centre.Z, round.Radius, round.IsSphere ? 1 : 0];
}

using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>A face's vertices in rising order. An edge repeats its second.</summary>
internal readonly record struct FaceKey(int A, int B, int C)
{
    public static FaceKey Of(ReadOnlySpan<int> vertices) =>
        vertices.Length == 2 ? Of(vertices[0], vertices[1]) : Of(vertices[0], vertices[1], vertices[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FaceKey Of(Mesh mesh, int cell, int side)
    {
        var nodes = mesh.Cell(cell);
        return mesh.Dimension == 2
            ? Of(nodes[(side + 1) % 3], nodes[(side + 2) % 3])
            : Of(nodes[(side + 1) & 3], nodes[(side + 2) & 3], nodes[(side + 3) & 3]);
    }

    private static FaceKey Of(int a, int b) => new(Math.Min(a, b), Math.Max(a, b), Math.Max(a, b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FaceKey Of(int a, int b, int c)
    {
        var (low, high) = (Math.Min(a, Math.Min(b, c)), Math.Max(a, Math.Max(b, c)));
        return new(low, a ^ b ^ c ^ low ^ high, high);
    }
}

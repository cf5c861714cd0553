using System.Globalization;
using ParFsi.IO.Hdf5;

namespace ParFsi.IO.Results;

/// <summary>What a stored result came from.</summary>
/// <param name="Case">The case as run, in TOML.</param>
/// <param name="Mesh">The identity of the mesh, which is the same on any number of ranks.</param>
public sealed record Provenance(string Case, ulong Mesh)
{
    internal static Provenance Of(Hdf5File file) => new(
        file.Text("/", "case"),
        ulong.TryParse(file.Text("/", "mesh_identity"), NumberStyles.HexNumber, null, out var mesh)
            ? mesh
            : throw new IOException("no mesh identity"));

    internal void Stamp(Hdf5File file)
    {
        file.Set("/", "case", Case);
        file.Set("/", "mesh_identity", Mesh.ToString("x16", CultureInfo.InvariantCulture));
    }
}

using System.IO.Hashing;

namespace ParFsi.IO.MeshFiles;

/// <summary>Tells whether a user's mesh file has changed, without reading it as a mesh.</summary>
public static class MeshSource
{
    /// <summary>Says so if a case's file is no longer the one of a digest; or else null, as where either is unknown.</summary>
    public static string? Change(Case problem, string? digest) =>
        string.IsNullOrEmpty(digest) || Digest(problem.Geometry) is var now && (now.Length == 0 || now == digest)
            ? null
            : $"{problem.Origin.Locate("geometry.path")}: the mesh file has changed";

    /// <summary>Of the file's bytes. Empty for a built-in shape, and where the file is gone or cannot be read.</summary>
    public static string Digest(Geometry geometry)
    {
        if (geometry is not MeshFile { Path: var path })
            return "";
        try
        {
            using var stream = File.OpenRead(path);
            var hash = new XxHash64();
            hash.Append(stream);
            return Convert.ToHexStringLower(hash.GetCurrentHash());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}

using System.IO.Hashing;

namespace ParFsi.IO.MeshFiles;

/// <summary>Tells whether a user's mesh file has changed, without reading it as a mesh.</summary>
public static class MeshSource
{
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

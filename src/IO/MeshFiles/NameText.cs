using System.Text;
using System.Text.Unicode;

namespace ParFsi.IO.MeshFiles;

/// <summary>Mesh formats do not say how their names are encoded.</summary>
internal static class NameText
{
    /// <summary>UTF-8 where the bytes are valid as such, and Windows-1252 otherwise.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes);
}

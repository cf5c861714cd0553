using ParFsi.IO.Results;

namespace ParFsi.IO.Previews;

/// <summary>A field or, with no <paramref name="Scale"/>, the mesh, painted over a region.</summary>
public sealed record Picture(string Title, string Note, Region Region, ColourScale? Scale, string Quantity, byte[] Png);

/// <summary>Pictures of a mesh and its fields, whose size does not depend on the mesh: the file <c>preview.bin</c>.</summary>
/// <param name="instant">A sentence that says when the fields were taken.</param>
public sealed class Preview(string instant)
{
    public string Instant { get; } = instant;

    public List<Picture> Pictures { get; } = [];

    /// <summary>Null if the folder has none.</summary>
    public static Preview? Read(string folder)
    {
        var path = Path.Combine(folder, ResultFolder.PreviewFile);
        if (!File.Exists(path))
            return null;
        using var file = new BinaryReader(new MemoryStream(TextFile.ReadBytes(path)));
        try
        {
            StoredFormat.Preview.Require(path, file.ReadString(), file.ReadInt32());
            var preview = new Preview(file.ReadString());
            for (var count = file.ReadInt32(); count > 0; count--)
                preview.Pictures.Add(ReadPicture(file));
            return preview;
        }
        catch (Exception damage) when (damage is IOException or FormatException or InvalidDataException)
        {
            throw StoredFormat.Preview.Foreign(path, null);
        }
    }

    public void Write(string folder) => AtomicFile.Write(Path.Combine(folder, ResultFolder.PreviewFile), stream =>
    {
        using var file = new BinaryWriter(stream);
        file.Write(StoredFormat.Preview.Name);
        file.Write(StoredFormat.Preview.Version);
        file.Write(Instant);
        file.Write(Pictures.Count);
        foreach (var (title, note, region, scale, quantity, png) in Pictures)
        {
            foreach (var text in new[] { title, note, quantity })
                file.Write(text);
            file.Write(region.Normal);
            var (x, y, z) = region.Centre;
            foreach (var number in new[] { x, y, z, region.Width, region.Height, scale?.Low ?? 0, scale?.High ?? 0 })
                file.Write(number);
            file.Write(png.Length);
            file.Write(png);
        }
    });

    private static Picture ReadPicture(BinaryReader file)
    {
        var (title, note, quantity) = (file.ReadString(), file.ReadString(), file.ReadString());
        var (normal, centre) = (file.ReadInt32(), new Vec3(file.ReadDouble(), file.ReadDouble(), file.ReadDouble()));
        var region = new Region(normal, centre, file.ReadDouble(), file.ReadDouble());
        var scale = new ColourScale(file.ReadDouble(), file.ReadDouble());
        var length = file.ReadInt32();
        if (length < 0 || length > file.BaseStream.Length - file.BaseStream.Position || !(region.Width > 0 && region.Height > 0))
            throw new InvalidDataException();
        var png = file.ReadBytes(length);
        return Png.IsIntact(png)
            ? new(title, note, region, scale.Low < scale.High ? scale : null, quantity, png)
            : throw new InvalidDataException();
    }
}

namespace ParFsi.IO.MeshFiles;

/// <summary>Reads Gmsh's MSH files, text or binary. This part holds what versions 2.2 and 4.1 have in common.</summary>
internal abstract class MshReader(MshCursor cursor, bool binary)
{
    /// <summary>Our own section, for names that $PhysicalNames cannot hold. It has that form, percent-encoded.</summary>
    public const string ExactNames = "$ParFsiNames1";

    private readonly Dictionary<(int Dimension, int Tag), string> names = [];

    protected MshCursor Cursor => cursor;

    protected bool IsBinary => binary;

    protected MshNodes Nodes { get; } = new(cursor);

    protected bool HasNames => names.Count > 0;

    /// <param name="source">The file, as messages should name it.</param>
    /// <exception cref="InputException">The bytes are no valid MSH file.</exception>
    public static RawMesh Read(byte[] bytes, string source)
    {
        var cursor = new MshCursor(bytes, source);
        MshReader? reader = null;
        while (!cursor.AtEnd())
        {
            cursor.Section = "";
            var section = cursor.Word();
            if (reader is null && section is not ("$MeshFormat" or "$Comments"))
                throw cursor.Error("this is no MSH 2.2 or 4.1 file, as it does not start with $MeshFormat, nor any other "
                    + "known format. Export the mesh as MSH, MED, UNV, SU2 or a Fluent mesh");
            if (section is not ['$', _, ..] || !section.Skip(1).All(char.IsAsciiLetterOrDigit))
                throw cursor.Unexpected("the name of a section");
            cursor.Line();
            (cursor.Section, cursor.Binary) = (section, false);
            if (reader is null && section == "$MeshFormat")
                reader = ReadFormat(cursor);
            else if (section is "$PhysicalNames" or ExactNames)
                reader!.ReadNames();
            else if (reader?.ReadSection(section) != true)
                cursor.SkipSection();
            cursor.EndSection();
        }
        return reader?.Finish(source) ?? throw new InputException($"{source}: the file is empty. Save or copy the mesh again.");
    }

    /// <summary>False for a section that is of no use.</summary>
    protected abstract bool ReadSection(string section);

    protected abstract RawMesh Finish(string source);

    // A negative tag only says that the group takes the entity reversed.
    protected Group GroupOf(int dimension, int tag) =>
        new(names.GetValueOrDefault((dimension, tag)) ?? names.GetValueOrDefault((dimension, -tag)), tag < 0 ? -tag : tag);

    protected ElementType ReadType()
    {
        var number = Cursor.Int();
        return ElementType.FromGmsh(number)
            ?? throw Cursor.Error($"element type {number} is not of the first or second order. Save the mesh with order 1 or 2");
    }

    private static MshReader ReadFormat(MshCursor cursor)
    {
        var version = cursor.Real();
        if (version is not (4.1 or (>= 2 and <= 2.2)))
            throw cursor.Error($"version {version} cannot be read. Save the mesh as MSH 4.1");
        var (kind, size) = (cursor.Int(), cursor.Int());
        if (kind is not (0 or 1) || (kind == 1 && size != 8 && (size != 4 || version < 4)))
            throw cursor.Error($"file type {kind} with data size {size} is unknown. Save the mesh again");
        if (kind == 1)
        {
            cursor.Line();
            cursor.Binary = true;
            var one = cursor.Int();
            cursor.BigEndian = one is 1 or 1 << 24
                ? one != 1
                : throw cursor.Error("the byte-order mark is corrupt. Copy it again");
            cursor.SizeBytes = version < 4 ? 4 : size;
        }
        return version < 4 ? new Msh2Reader(cursor, kind == 1) : new Msh4Reader(cursor, kind == 1);
    }

    private void ReadNames()
    {
        for (var count = Cursor.Count("names", 3); count > 0; count--)
        {
            var key = (Cursor.Int(), Cursor.Int());
            var line = Cursor.Line();
            var name = line is ['"', .. var quoted, '"'] ? quoted : line;
            if (name.Length > 0)
                names[key] = Cursor.Section == ExactNames ? Uri.UnescapeDataString(name) : name;
        }
    }
}

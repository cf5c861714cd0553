using System.Security;
using ParFsi.IO.Hdf5;
using static System.FormattableString;

namespace ParFsi.IO.Results;

/// <summary>
/// <c>results.xdmf</c>, which tells ParaView where the frames lie. Its paths are relative, so the folder may move.
/// </summary>
internal static class Xdmf
{
    public static void Write(Stream stream, IEnumerable<StoredFrame> frames)
    {
        using var xml = new StreamWriter(stream, leaveOpen: true);
        xml.Write("""
            <?xml version="1.0" encoding="utf-8"?>
            <Xdmf Version="2.0">
              <Domain>
                <Grid Name="fluid" GridType="Collection" CollectionType="Temporal">

            """);
        foreach (var frame in frames)
            Grid(xml, frame);
        xml.Write("""
                </Grid>
              </Domain>
            </Xdmf>

            """);
    }

    private static void Grid(TextWriter xml, StoredFrame frame)
    {
        var layout = frame.Stretch.Layout!;
        var cell = layout.Cells.Width switch { 3 => "Triangle", 6 => "Triangle_6", 4 => "Tetrahedron", _ => "Tetrahedron_10" };
        xml.Write(Invariant($"""
                  <Grid Name="{SecurityElement.Escape(frame.Frame.Name)}" GridType="Uniform">
                    <Time Value="{frame.Frame.Time}"/>
                    <Topology TopologyType="{cell}" NumberOfElements="{layout.Cells.Rows}">
                      {Item("/mesh/cells", Element.LongInteger, layout.Cells)}
                    </Topology>
                    <Geometry GeometryType="XYZ">
                      {Item(frame.DatasetOf("points"), Element.Real, layout.Points)}
                    </Geometry>

            """));
        foreach (var field in layout.Fields)
            Attribute(field.Name, "Node", frame.DatasetOf(field.Name), Element.Real, field.Shape);
        Attribute("partition", "Cell", "/mesh/partition", Element.Integer, new(layout.Cells.Rows));
        xml.Write("      </Grid>\n");

        void Attribute(string name, string centre, string dataset, Element type, Shape shape) => xml.Write($"""
                    <Attribute Name="{name}" AttributeType="{(shape.Width == 0 ? "Scalar" : "Vector")}" Center="{centre}">
                      {Item(dataset, type, shape)}
                    </Attribute>

            """);

        string Item(string dataset, Element type, Shape shape)
        {
            var dimensions = shape.Width == 0 ? Invariant($"{shape.Rows}") : Invariant($"{shape.Rows} {shape.Width}");
            var kind = type == Element.Real ? "Float" : "Int";
            var number = Invariant($"NumberType=\"{kind}\" Precision=\"{Hdf5File.SizeOf(type)}\"");
            return $"<DataItem Dimensions=\"{dimensions}\" {number} Format=\"HDF\">{frame.Stretch.File}:{dataset}</DataItem>";
        }
    }
}

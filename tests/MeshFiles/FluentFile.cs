using System.Text;
using ParFsi.IO.MeshFiles;

namespace ParFsi.Tests.MeshFiles;

/// <summary>Writes a first-order mesh by its faces, as Fluent does.</summary>
internal static class FluentFile
{
    private const int Interior = 0x1a;

    private static readonly Dictionary<ElementShape, string> Sides = new()
    {
        [ElementShape.Triangle] = "01 12 20",
        [ElementShape.Quadrilateral] = "01 12 23 30",
        [ElementShape.Tetrahedron] = "012 013 023 123",
        [ElementShape.Pyramid] = "014 124 0123 234 304",
        [ElementShape.Prism] = "0143 012 345 1254 2035",
        [ElementShape.Hexahedron] = "0123 4567 0154 1265 2376 3047",
    };

    /// <summary>Every boundary face must be in a group.</summary>
    public static void WriteFluent(this RawMesh raw, string path, bool binary = false)
    {
        var dimension = raw.Blocks.Max(block => block.Type.Dimension);
        var elements = raw.Blocks
            .SelectMany(block => block.Nodes.Chunk(block.Type.Nodes), (block, nodes) => (Block: block, Nodes: nodes))
            .ToLookup(element => element.Block.Type.Dimension);
        static string Key(int[] nodes) => string.Join(' ', nodes.Order());
        var groups = elements[dimension - 1].ToDictionary(face => Key(face.Nodes), face => face.Block.Groups[0]);
        var faces = (
            from cell in elements[dimension].Index()
            from side in Sides[cell.Item.Block.Type.Shape].Split(' ')
            let nodes = side.Select(corner => cell.Item.Nodes[corner - '0']).ToArray()
            group (Nodes: nodes, Cell: cell.Index + 1) by Key(nodes)).ToList();

        using var file = new BinaryWriter(File.Create(path));
        void Text(string text) => file.Write(Encoding.UTF8.GetBytes(text));
        void Section<T>(int index, string header, IEnumerable<T> values, Action<T> bytes, string format) where T : IFormattable
        {
            Text($"({index + (binary ? 3000 : 0)} ({header})(");
            foreach (var value in values)
                (binary ? bytes : number => Text($"\r\n{number.ToString(format, null)}"))(value);
            Text(binary ? $")\nEnd of Binary Section   {index + 3000})\n" : "))\n");
        }

        var (count, first) = (raw.Points.Length / 3, 1);
        Text($"(0 \"a comment :-)\")\n(2 {dimension})\n(37 (\n(key \"\\\" (\" #\\()))\n(10 (0 1 {count:x} 0))\n");
        Section(10, $"1 1 {count:x} 1", raw.Points.Where((_, i) => i % 3 < dimension), file.Write, "R");
        Text($"(12 (1b 1 {elements[dimension].Count():x} 1 0))\n(39 (27 fluid water 1)(\n))\n");
        foreach (var zone in faces.GroupBy(face => face.Count() == 2 ? new Group("inside", Interior) : groups[face.Key]))
        {
            var values = zone.SelectMany(face => (int[])
            [
                face.First().Nodes.Length, .. face.First().Nodes.Select(node => node + 1),
                face.ElementAtOrDefault(1).Cell, face.First().Cell,
            ]);
            var (number, condition) = (zone.Key.Number, zone.Key.Number == Interior ? 2 : 3);
            Section(13, $"{number:x} {first:x} {(first += zone.Count()) - 1:x} {condition} 0", values, file.Write, "x");
            Text($"(45 ({number} wall {zone.Key.Name})())\n");
        }
    }
}

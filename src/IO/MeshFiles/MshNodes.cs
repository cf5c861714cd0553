using System.Runtime.CompilerServices;

namespace ParFsi.IO.MeshFiles;

/// <summary>The nodes of an MSH file or the like, whose tags may be in any order and of any size.</summary>
internal sealed class MshNodes(MshCursor cursor)
{
    // Tags small beside the file's size index an array, which holds index + 1. Others cost a look-up, but no more memory.
    private readonly long denseTags = cursor.FileBytes / 8 + 1024;
    private readonly Dictionary<long, int> sparse = [];
    private readonly List<double> points = [];
    private int[] dense = [];
    private int count;

    public double[] Points => [.. points];

    public void Add(long tag)
    {
        if (IndexOf(tag) >= 0)
            throw cursor.Error($"node {tag} is defined twice. Renumber the nodes");
        if (tag < 0 || tag >= denseTags)
        {
            sparse.Add(tag, count++);
            return;
        }
        if (tag >= dense.Length)
            Array.Resize(ref dense, (int)Math.Min(denseTags, 2 * tag + 1024));
        dense[tag] = ++count;
    }

    public void ReadPoint(int dimension = 3)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            var value = axis < dimension ? cursor.Real() : 0;
            points.Add(double.IsFinite(value) ? value : throw cursor.Error($"a coordinate is {value}. Mesh the geometry again"));
        }
    }

    /// <summary>Reads the tags of an element's nodes, as indices of points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadElement(long element, Span<int> nodes)
    {
        foreach (ref var node in nodes)
        {
            var tag = cursor.Size();
            node = IndexOf(tag);
            if (node < 0)
                throw cursor.Error($"element {element} uses node {tag}, which the file lacks. Save the mesh again");
        }
    }

    private int IndexOf(long tag) => tag >= 0 && tag < dense.Length ? dense[tag] - 1 : sparse.GetValueOrDefault(tag, -1);
}

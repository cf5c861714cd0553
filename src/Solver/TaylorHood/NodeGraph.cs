using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood;

/// <summary>The patterns of a matrix and of its incomplete factors, node by node.</summary>
internal static class NodeGraph
{
    /// <summary>The nodes that each node's rows reach.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Lists Of(SparseMatrix matrix, int components)
    {
        var (columns, values, nodes) = (new int[matrix.Rows], new double[matrix.Rows], matrix.Rows / components);
        var (starts, neighbours, seenBy) = (new int[nodes + 1], new List<int>(), new int[nodes]);
        for (var row = 0; row < matrix.Rows; row++)
        {
            var next = row / components + 1;
            foreach (var column in columns.AsSpan(0, matrix.Row(row, columns, values)))
            {
                if (seenBy[column / components] != next)
                    neighbours.Add(column / components);
                seenBy[column / components] = next;
            }
            starts[next] = neighbours.Count;
        }
        return new(starts, [.. neighbours]);
    }

    /// <summary>The nodes in the order of reverse Cuthill–McKee, which keeps the fill near the diagonal.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static int[] Banded(Lists graph)
    {
        var (order, visits, count) = (new int[graph.Count], new int[graph.Count], 0);
        var degrees = new int[graph.Count];
        for (var seed = 0; seed < graph.Count; seed++)
        {
            // Each sweep of a piece starts where the last one ended, which is far from everything.
            for (int sweep = 1, end = count, start = seed; visits[seed] == sweep - 1 && sweep <= 3; sweep++)
            {
                (order[count], visits[start], end) = (start, sweep, count + 1);
                for (var next = count; next < end; next++)
                {
                    var first = end;
                    foreach (var node in graph[order[next]])
                    {
                        if (visits[node] < sweep)
                            (visits[node], order[end], degrees[end++]) = (sweep, node, graph[node].Length);
                    }
                    Array.Sort(degrees, order, first, end - first);
                }
                (start, count) = (order[end - 1], sweep == 3 ? end : count);
            }
        }
        Array.Reverse(order);
        return order;
    }

    /// <summary>For each place in an order, the places of its row of ILU(1): the matrix's, and all that those fill.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Lists Filled(Lists graph, int[] order, int[] places)
    {
        var (starts, filled, seenBy) = (new int[order.Length + 1], new List<int>(), new int[order.Length]);
        for (var row = 0; row < order.Length; row++)
        {
            foreach (var node in graph[order[row]])
            {
                foreach (var other in places[node] < row ? graph[node] : [node])
                {
                    if (places[other] < places[node] || seenBy[other] == row + 1)
                        continue;
                    seenBy[other] = row + 1;
                    filled.Add(places[other]);
                }
            }
            CollectionsMarshal.AsSpan(filled)[starts[row]..].Sort();
            starts[row + 1] = filled.Count;
        }
        return new(starts, [.. filled]);
    }
}

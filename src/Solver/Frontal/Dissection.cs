using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Frontal;

/// <summary>
/// Orders a rank's interior unknowns, and groups them into a tree of fronts. The pressures are dissected, which joins the blocks
/// into ever larger patches, and an unknown is eliminated in the first patch that holds all its blocks. So a pressure never
/// comes before the velocities on the edges around it, and Taylor–Hood's saddle point needs no pivoting between fronts.
/// </summary>
internal sealed class Dissection
{
    // A front joins its parent if that stores no more zeros than so many, or than this share of its entries.
    private const double FewZeros = 100, ShareOfZeros = 0.05;

    private readonly Lists blocksOf;
    private readonly Func<int, bool> isShared;

    // The nodes of the tree are first the patches, with one root after them; and later the fronts.
    private readonly int[] nodeOfBlock, nodeOfUnknown;

    /// <param name="pressures">The interior ones.</param>
    /// <param name="shared">The unknowns that are not eliminated here, in their order.</param>
    public Dissection(Lists blocks, int unknowns, int[] pressures, int[] shared)
    {
        var mask = new bool[unknowns];
        foreach (var unknown in shared)
            mask[unknown] = true;
        (blocksOf, isShared) = (blocks.Transposed(unknowns), unknown => mask[unknown]);
        (nodeOfBlock, nodeOfUnknown) = (new int[blocks.Count], new int[unknowns]);
        Join(Dissect(blocks, pressures));
        Amalgamate();

        // Within a front the pressures come last, as they do among the owned rows.
        Pivots = new int[Parents.Length];
        for (var unknown = 0; unknown < unknowns; unknown++)
            Pivots[nodeOfUnknown[unknown]] += mask[unknown] ? 0 : 1;
        var next = Ranks.Starts(Pivots);
        Order = new int[unknowns];
        shared.CopyTo(Order, next[^1]);
        for (var unknown = 0; unknown < unknowns; unknown++)
        {
            if (!mask[unknown])
                Order[next[nodeOfUnknown[unknown]]++] = unknown;
        }
    }

    /// <summary>Of each front. Children come before their parents, and the root is last, with -1.</summary>
    public int[] Parents { get; private set; } = [];

    /// <summary>How many unknowns each front eliminates.</summary>
    public int[] Pivots { get; }

    /// <summary>The unknowns, front by front, and then the shared ones.</summary>
    public int[] Order { get; }

    /// <summary>For each front, the places in <see cref="Order"/> of the unknowns that it hands on to its parent.</summary>
    public Lists Remainders() => Passes(Order).Transposed(Parents.Length);

    [MethodImpl(AggressiveOptimization)]
    private int[] Dissect(Lists blocks, int[] pressures)
    {
        var (vertexOf, seenBy) = (new int[nodeOfUnknown.Length], new int[pressures.Length]);
        Array.Fill(vertexOf, -1);
        Array.Fill(seenBy, -1);
        for (var vertex = 0; vertex < pressures.Length; vertex++)
            vertexOf[pressures[vertex]] = vertex;
        var (starts, neighbours) = (new int[pressures.Length + 1], new List<int>());
        for (var vertex = 0; vertex < pressures.Length; vertex++)
        {
            seenBy[vertex] = vertex;
            foreach (var block in blocksOf[pressures[vertex]])
            {
                foreach (var unknown in blocks[block])
                {
                    if (vertexOf[unknown] is var other and >= 0 && seenBy[other] != vertex)
                    {
                        seenBy[other] = vertex;
                        neighbours.Add(other);
                    }
                }
            }
            starts[vertex + 1] = neighbours.Count;
        }
        return Array.ConvertAll(Partitioner.Dissect(starts, [.. neighbours]), vertex => pressures[vertex]);
    }

    /// <summary>Each pressure in turn joins the patches around it into one.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Join(int[] pressures)
    {
        // A block with no interior pressure is a patch by itself.
        Array.Fill(nodeOfBlock, -1);
        foreach (var pressure in pressures)
        {
            foreach (var block in blocksOf[pressure])
                nodeOfBlock[block] = int.MaxValue;
        }
        var lone = 0;
        foreach (ref var node in nodeOfBlock.AsSpan())
            node = node < 0 ? lone++ : node;

        var root = lone + pressures.Length;
        var (parents, leaders) = (new int[root + 1], new int[root + 1]);
        Array.Fill(parents, root);
        for (var node = lone; node < root; node++)
        {
            leaders[node] = node;
            foreach (var block in blocksOf[pressures[node - lone]])
            {
                var patch = nodeOfBlock[block] = Math.Min(nodeOfBlock[block], node);
                while (leaders[patch] != patch)
                    (leaders[patch], patch) = (node, leaders[patch]);
                if (patch != node)
                    parents[patch] = leaders[patch] = node;
            }
        }
        for (var unknown = 0; unknown < nodeOfUnknown.Length; unknown++)
        {
            var blocks = blocksOf[unknown];
            var common = blocks.IsEmpty || isShared(unknown) ? root : nodeOfBlock[blocks[0]];
            foreach (var block in common == root ? [] : blocks)
            {
                for (var other = nodeOfBlock[block]; other != common;)
                    (other, common) = other < common ? (parents[other], common) : (other, parents[common]);
            }
            nodeOfUnknown[unknown] = common;
        }
        parents[root] = -1;
        Parents = parents;
    }

    /// <summary>Merges nodes into fronts, and numbers those so that each subtree is one run.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Amalgamate()
    {
        var (parents, root) = (Parents, Parents.Length - 1);
        int[] pivots = new int[root + 1], rest = new int[root + 1], marks = new int[root + 1], fronts = new int[root + 1];
        var path = new List<int>();
        for (var unknown = 0; unknown < nodeOfUnknown.Length; unknown++)
        {
            pivots[nodeOfUnknown[unknown]] += isShared(unknown) ? 0 : 1;
            path.Clear();
            Climb(unknown, marks, path);
            foreach (var node in path)
                rest[node]++;
        }

        // Now fronts holds the number of fronts below each node.
        var merges = new bool[root + 1];
        for (var node = 0; node < root; node++)
        {
            var (parent, own) = (parents[node], (double)pivots[node]);
            merges[node] = own * (pivots[parent] + rest[parent] - rest[node])
                <= Math.Max(FewZeros, ShareOfZeros * own * (own + rest[node]));
            pivots[parent] += merges[node] ? pivots[node] : 0;
            fronts[parent] += fronts[node] + (merges[node] ? 0 : 1);
        }

        // Each front deals out the numbers below its own to its children.
        int[] frontOf = new int[root + 1], lowest = new int[fronts[root] + 1];
        Parents = new int[fronts[root] + 1];
        (frontOf[root], lowest[^1], Parents[^1]) = (fronts[root], fronts[root], -1);
        for (var node = root - 1; node >= 0; node--)
        {
            var parent = frontOf[node] = frontOf[parents[node]];
            if (merges[node])
                continue;
            var front = frontOf[node] = lowest[parent] - 1;
            (Parents[front], lowest[front], lowest[parent]) = (parent, front, front - fronts[node]);
        }
        foreach (var nodes in new[] { nodeOfBlock, nodeOfUnknown })
        {
            foreach (ref var node in nodes.AsSpan())
                node = frontOf[node];
        }
    }

    /// <summary>For each of these unknowns, the nodes that hand it on.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Lists Passes(int[] unknowns)
    {
        var (starts, nodes, marks) = (new int[unknowns.Length + 1], new List<int>(), new int[Parents.Length]);
        for (var i = 0; i < unknowns.Length; i++)
        {
            Climb(unknowns[i], marks, nodes);
            starts[i + 1] = nodes.Count;
        }
        return new(starts, [.. nodes]);
    }

    /// <summary>
    /// Adds the nodes from an unknown's blocks up to where it is eliminated. The root hands on every shared one.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Climb(int unknown, int[] marks, List<int> nodes)
    {
        var (parents, end) = (Parents, nodeOfUnknown[unknown]);
        foreach (var block in blocksOf[unknown])
        {
            for (var node = nodeOfBlock[block]; node != end && marks[node] != unknown + 1; node = parents[node])
            {
                marks[node] = unknown + 1;
                nodes.Add(node);
            }
        }
        if (isShared(unknown))
            nodes.Add(end);
    }
}

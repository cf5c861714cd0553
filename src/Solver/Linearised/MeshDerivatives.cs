using System.Numerics;

namespace ParFsi.Solver.Linearised;

/// <summary>
/// How the residual R(x, X, w) of a steady flow changes with the places X and the velocities w of the mesh's nodes, when each of
/// some coordinates moves the cells near its walls. It comes from R itself, so it needs no gradient on a wall.
/// </summary>
internal sealed class MeshDerivatives
{
    // X is differenced over this share of the shortest edge, and w over this one of the greatest speed.
    private const double Interval = 1e-4, SpeedInterval = 1e-5;

    private readonly FlowEquations equations;
    private readonly Motion[] motions;
    private readonly double shortestEdge;
    private (double[] OfPlace, double[] OfVelocity)[] derivatives = [];

    /// <summary>Collective.</summary>
    public MeshDerivatives(FlowEquations equations, IReadOnlyList<Coordinate> coordinates, PetscOptions options)
    {
        var (problem, domain) = (equations.Problem, equations.Space.Domain);
        (this.equations, shortestEdge) = (equations, domain.FindShortestEdge());
        using var extension = new MeshExtension(problem, options);
        var (field, patches) = (new double[domain.Points.Length], problem.Patches.Select(patch => patch.Name).ToArray());
        motions = new Motion[coordinates.Count];
        foreach (var body in coordinates.Index().GroupBy(coordinate => coordinate.Item.Body))
        {
            var walls = body.SelectMany(q => q.Item.Fields).Select(own => own.Wall).ToHashSet();
            bool Moves(int patch) => patch >= 0 && walls.Contains(patches[patch]);
            var (near, reached) = (extension.Near(Moves), equations.Cells.Reach(Moves).ToHashSet());
            foreach (var (k, coordinate) in body)
            {
                var fields = problem.FieldsByPatch([coordinate]);
                extension.Extend((patch, rest) => fields[patch] is [var own] ? own.Field.At(rest) : default, field, near);
                motions[k] = Motion.Of(domain, field, reached);
            }
        }
    }

    /// <summary>Takes them at a state, and leaves the equations linearised about it.</summary>
    public void Update(FlowState steady)
    {
        var (space, rest) = (equations.Space, equations.Space.Domain.Points);
        using VectorPool.Lease ofPlace = space.Scratch.Take(), ofVelocity = space.Scratch.Take(), relative = space.Scratch.Take();
        var (moved, field, speed) = (new double[rest.Length], new double[rest.Length], space.GreatestSpeed(steady.Fluid));
        derivatives = Array.ConvertAll(motions, motion =>
        {
            Array.Clear(ofPlace.Values);
            Array.Clear(ofVelocity.Values);
            motion.Write(field, space.Dimension);
            foreach (var step in new[] { -1, 1 }.Select(sign => sign * Interval * shortestEdge / motion.Largest))
            {
                rest.CopyTo(moved, 0);
                Vectors.AddScaled(moved, step, field);
                equations.Move(moved);
                equations.Convect(steady.Fluid, steady.Fluid, shift: 0, load: []);
                (1 / (2 * step) * equations.Jacobian).AddTo(ofPlace, steady.Fluid);

                // The mass matrix penalises the rate of div v, to which the mesh's velocity adds.
                (1 / (2 * step) * (equations.Mass + -1 * equations.GalerkinMass)).AddTo(ofVelocity, steady.Fluid);
            }
            equations.Move(rest);
            foreach (var step in new[] { -1, 1 }.Select(sign => sign * SpeedInterval * speed / motion.Largest))
            {
                // It is v − w that convects.
                Array.Clear(relative.Values);
                space.FromMesh(field, relative);
                Vectors.Scale(relative, -step);
                Vectors.AddScaled(relative, 1, steady.Fluid);
                equations.Convect(steady.Fluid, relative, shift: 0, load: []);
                (1 / (2 * step) * equations.Jacobian).AddTo(ofVelocity, steady.Fluid);
            }
            return (motion.Take(ofPlace, space.Cells), motion.Take(ofVelocity, space.Cells));
        });
        equations.Linearise(steady.Fluid);
    }

    /// <summary>(∂R/∂X / s + ∂R/∂w) d, for a unit velocity of each coordinate.</summary>
    public CellLoad[] Loads(Complex s) =>
    [
        .. motions.Zip(derivatives, (motion, own) =>
            new CellLoad(motion.Cells, [.. own.OfPlace.Zip(own.OfVelocity, (place, velocity) => place / s + velocity)])),
    ];

    /// <summary>d·∇x at each unknown, as a mean over its cells. Collective.</summary>
    public double[] Swept(int coordinate, FlowState steady)
    {
        var (space, domain) = (equations.Space, equations.Space.Domain);
        var (field, sums, counts) = (new double[domain.Points.Length], new double[space.Size], new double[space.Size]);
        Span<Vec3> gradients = stackalloc Vec3[space.NodesPerCell];
        motions[coordinate].Write(field, space.Dimension);
        for (var i = 0; i < domain.CellCount * space.NodesPerCell; i++)
        {
            var (cell, node) = Math.DivRem(i, space.NodesPerCell);
            var frame = new CellFrame(domain, domain.Points, cell, space.NodeAt(node));
            var (shift, at) = (Vec3.At(field, domain.Nodes.Of(cell)[node], space.Dimension), space.Nodes(cell)[node]);
            space.VelocityGradients(frame, space.NodeAt(node), gradients);
            for (var k = 0; k < gradients.Length; k++)
                space.Write(sums, at,
                    space.Read(sums, at) + shift.Dot(gradients[k]) * space.Read(steady.Fluid, space.Nodes(cell)[k]));
            space.Write(counts, at, space.Read(counts, at) + new Vec3(1, 1, 1));
            for (var k = 0; k < space.PressuresPerCell && node <= space.Dimension; k++)
            {
                var vertex = k % (space.Dimension + 1);
                var own = space.Pressures(cell)[k - vertex + node];
                sums[own] += shift.Dot(frame.Gradient(vertex)) * steady.Fluid[space.Pressures(cell)[k]];
                counts[own] += vertex == node ? 1 : 0;
            }
        }
        space.Exchange.Sum(sums);
        space.Exchange.Sum(counts);
        counts.AsSpan().Replace(0, 1);
        Vectors.Divide(sums, sums, counts);
        return sums;
    }

    /// <summary>The displacement d of the nodes that a coordinate moves on this rank, and the cells that have one.</summary>
    /// <param name="Largest">On any rank.</param>
    private sealed record Motion(int[] Nodes, Vec3[] Displacements, int[] Cells, double Largest)
    {
        /// <param name="reached">Cells that feel it although they stand still.</param>
        public static Motion Of(Subdomain domain, double[] field, IEnumerable<int> reached)
        {
            Vec3 At(int node) => Vec3.At(field, node, domain.Dimension);
            int[] nodes = [.. Enumerable.Range(0, domain.Nodes.Map.Count).Where(node => At(node) != default)];
            var moved = domain.Nodes.OfCells.Index().Where(node => At(node.Item) != default);
            var largest = domain.Ranks.Max(nodes.Select(node => At(node).Length).Append(0).Max());
            return new(
                nodes, Array.ConvertAll(nodes, At), [.. moved.Select(node => node.Index / domain.Nodes.PerCell).Union(reached)],
                largest > 0 ? largest : 1);
        }

        public void Write(double[] field, int dimension)
        {
            Array.Clear(field);
            for (var i = 0; i < Nodes.Length; i++)
                Displacements[i].Store(field, Nodes[i], dimension);
        }

        /// <summary>Moves a vector's values on these cells to the order of a <see cref="CellLoad"/>.</summary>
        public double[] Take(Span<double> vector, Elements elements)
        {
            var values = new double[Cells.Length * elements.Slots];
            Span<int> unknowns = stackalloc int[elements.Slots];
            for (int k = 0, at = 0; k < Cells.Length; k++)
            {
                elements.Unknowns(Cells[k], unknowns);
                foreach (var unknown in unknowns)
                    (values[at++], vector[unknown]) = (vector[unknown], 0);
            }
            return values;
        }
    }
}

namespace ParFsi.Solver.Measures;

/// <summary>The flow at the mesh's nodes, for pictures. What jumps between cells is averaged by their volumes.</summary>
internal static class NodalFields
{
    /// <summary>Collective.</summary>
    /// <param name="parts">Each with what follows its fields' names.</param>
    public static Snapshot Snapshot(FlowEquations equations, params (double[] State, string Suffix)[] parts)
    {
        var domain = equations.Space.Domain;
        return new(domain.Dimension, domain.Order, domain.Nodes.Map, domain.Nodes.OfCells, equations.Points,
            [.. parts.SelectMany(part => Of(equations, part.State, part.Suffix))]);
    }

    /// <summary>The eddy viscosity, if the flow has one. Collective.</summary>
    public static NodalField[] Eddies(FlowEquations equations, FlowState state) =>
        equations.Space.EddyField is null ? [] : Of(equations, state.Values, "")[^1..];

    private static NodalField[] Of(FlowEquations equations, ReadOnlySpan<double> state, string suffix)
    {
        var (space, domain, density) = (equations.Space, equations.Space.Domain, equations.Problem.Fluid.Density);
        var (dimension, count, spins) = (domain.Dimension, domain.Nodes.Map.Count, domain.Dimension == 2 ? 1 : 3);
        double[] velocity = new double[count * dimension], pressure = new double[count];
        double[] vorticity = new double[count * spins], volumes = new double[count];

        // A part of a vibration has no viscosity of its own.
        var eddies = new double[space.EddyField is not null && suffix == "" ? count : 0];
        Span<Vec3> gradients = stackalloc Vec3[space.NodesPerCell];
        Span<double> lambda = stackalloc double[dimension + 1];
        for (var cell = 0; cell < domain.CellCount; cell++)
        {
            var (curl, volume) = (default(Vec3), 0.0);
            for (var k = 0; k < domain.Nodes.PerCell; k++)
            {
                Simplex.NodeAt(k, lambda);
                if (k == 0 || domain.Order == 2)
                {
                    var frame = new CellFrame(domain, equations.Points, cell, lambda);
                    space.VelocityGradients(frame, lambda, gradients);
                    (curl, volume) = (default, Math.Abs(frame.Volume));
                    for (var n = 0; n < gradients.Length; n++)
                        curl += gradients[n].Cross(space.Read(state, space.Nodes(cell)[n]));
                }
                var node = domain.Nodes.Of(cell)[k];
                var sum = Vec3.At(velocity, node, dimension) + volume * space.Velocity(state, cell, lambda);
                sum.Store(velocity, node, dimension);
                pressure[node] += volume * density * space.Pressure(state, cell, lambda);
                for (var axis = 0; axis < spins; axis++)
                    vorticity[node * spins + axis] += volume * curl[3 - spins + axis];
                volumes[node] += volume;
                if (eddies.Length > 0)
                    eddies[node] += volume * space.EddyViscosity(state, cell, lambda, equations.Problem.Fluid.KinematicViscosity);
            }
        }
        new GhostExchange(domain.Nodes.Map, 1).Sum(volumes);
        NodalField[] fields =
        [
            new("velocity" + suffix, dimension, velocity),
            new("pressure" + suffix, 1, pressure),
            new("vorticity" + suffix, spins, vorticity),
            .. eddies.Length > 0 ? [new("eddy_viscosity", 1, eddies)] : Array.Empty<NodalField>(),
        ];
        foreach (var (_, components, values) in fields)
        {
            new GhostExchange(domain.Nodes.Map, components).Sum(values);
            for (var i = 0; i < values.Length; i++)
                values[i] /= volumes[i / components];
        }
        return fields;
    }
}

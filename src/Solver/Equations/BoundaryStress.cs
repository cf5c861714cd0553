namespace ParFsi.Solver.Equations;

/// <summary>
/// Terms on boundary faces. The cells carry ν∇v, whose natural condition is <c>outflow</c>'s. Where the true stress matters,
/// ν((∇v)ᵀn − n div v) is added here: it has only derivatives along the face, so it needs no Korn inequality in the cells.
/// Where fluid comes back in through an open face, −½(a·n)v takes out the energy that it brings.
/// </summary>
internal sealed class BoundaryStress : FaceTerm
{
    private readonly FlowSpace space;
    private readonly double viscosity;
    private readonly IReadOnlyList<Patch> patches;
    private readonly bool[] hasStress;
    private readonly int size;

    // For each face, a matrix on its cell's velocities, and one on the cell's nodes.
    private readonly double[] stress, backflow;

    // Another on the velocities, once there is a state to linearise about: the backflow's derivative.
    private double[] newton = [];

    private BoundaryStress(FlowSpace space, FlowProblem problem, bool[] hasStress) : base(
        space,
        Array.FindAll(space.Domain.BoundaryFaces, face => hasStress[face.Boundary] || problem.Patches[face.Boundary].IsNatural))
    {
        (this.space, this.hasStress) = (space, hasStress);
        (patches, viscosity, size) = (problem.Patches, problem.Fluid.KinematicViscosity, space.NodesPerCell * space.Components);
        stress = new double[Faces.Length * size * size];
        backflow = new double[Faces.Length * space.NodesPerCell * space.NodesPerCell];
    }

    /// <summary>
    /// The added stress vanishes on a wall that only translates, and does no work on a flat slip wall. Collective.
    /// </summary>
    /// <param name="onBendingWalls">
    /// There it adds nothing to the force on a whole body, nor to the modal one along the motion.
    /// </param>
    public static BoundaryStress Of(FlowSpace space, FlowProblem problem, bool onBendingWalls)
    {
        var planes = ConstrainedDirections.Planes(space.Domain);
        return new(space, problem, [.. problem.Patches.Select((patch, index) => patch.Kind == PatchKind.StressFree
            || (patch.Kind == PatchKind.Slip && planes[index] is null) || (patch.BendsOrTurns && onBendingWalls))]);
    }

    public override void Update(ReadOnlySpan<double> points, ReadOnlySpan<double> convecting)
    {
        var nodes = space.NodesPerCell;
        Span<double> shapes = stackalloc double[nodes];
        Span<Vec3> gradients = stackalloc Vec3[nodes];
        Array.Clear(stress);
        Array.Clear(backflow);
        for (var f = 0; f < Faces.Length; f++)
        {
            var (face, rule) = (Faces[f], space.FaceRules[Faces[f].Side]);
            for (var q = 0; q < rule.Count; q++)
            {
                var frame = new CellFrame(space.Domain, points, face.Cell, rule.Point(q));
                var area = rule.Weight(q) * frame.Area(face.Side);
                space.VelocityShapes(rule.Point(q), shapes);
                if (hasStress[face.Boundary])
                {
                    space.VelocityGradients(frame, rule.Point(q), gradients);
                    AddStress(stress.AsSpan(f * size * size), shapes, gradients, viscosity * area);
                }
                var inflow = patches[face.Boundary].IsNatural && !convecting.IsEmpty
                    ? -space.Velocity(convecting, face.Cell, rule.Point(q)).Dot(area)
                    : 0;
                for (var i = 0; i < nodes * nodes && inflow > 0; i++)
                    backflow[f * nodes * nodes + i] += inflow / 2 * shapes[i / nodes] * shapes[i % nodes];
            }
        }
    }

    public override void Differentiate(ReadOnlySpan<double> points, ReadOnlySpan<double> state, ReadOnlySpan<double> relative,
        double shift)
    {
        var components = space.Components;
        Span<double> shapes = stackalloc double[space.NodesPerCell];
        newton = newton.Length == stress.Length ? newton : new double[stress.Length];
        Array.Clear(newton);
        for (var f = 0; f < Faces.Length; f++)
        {
            var (face, rule) = (Faces[f], space.FaceRules[Faces[f].Side]);
            for (var q = 0; q < rule.Count && patches[face.Boundary].IsNatural; q++)
            {
                var area = rule.Weight(q) * new CellFrame(space.Domain, points, face.Cell, rule.Point(q)).Area(face.Side);
                var velocity = space.Velocity(state, face.Cell, rule.Point(q));
                space.VelocityShapes(rule.Point(q), shapes);
                for (var i = 0; i < size * size && velocity.Dot(area) < 0; i++)
                {
                    var ((test, a), (trial, b)) = (Math.DivRem(i / size, components), Math.DivRem(i % size, components));
                    newton[f * size * size + i] -= shapes[test] * velocity[a] * shapes[trial] * area[b] / 2;
                }
            }
        }
    }

    public override void Apply(in Weights weights, ReadOnlySpan<double> x, Span<double> y)
    {
        if (weights is { Viscosity: 0, Convection: 0, Newton: 0 })
            return;
        var (components, count) = (space.Components, space.NodesPerCell);
        Span<int> slots = stackalloc int[Elements.Slots];
        Span<double> values = stackalloc double[size];
        for (var f = 0; f < Faces.Length; f++)
        {
            Elements.Unknowns(Faces[f].Cell, slots);
            for (var i = 0; i < size; i++)
                values[i] = x[slots[i]];
            for (var i = 0; i < size && hasStress[Faces[f].Boundary]; i++)
                y[slots[i]] += weights.Viscosity * Vectors.Dot(values, stress.AsSpan((f * size + i) * size));
            for (var i = 0; i < size && weights.Newton != 0; i++)
                y[slots[i]] += weights.Newton * Vectors.Dot(values, newton.AsSpan((f * size + i) * size));
            for (var i = 0; i < count * count; i++)
            {
                var weight = weights.Convection * backflow[f * count * count + i];
                for (var axis = 0; axis < components && weight != 0; axis++)
                    y[slots[i / count * components + axis]] += weight * values[i % count * components + axis];
            }
        }
    }

    public override void Matrices(in Weights weights, int batch, Span<double> matrices)
    {
        var (components, count) = (space.Components, space.NodesPerCell);
        matrices.Clear();
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                var entering = i % components == j % components
                    ? backflow[(batch * count + i / components) * count + j / components]
                    : 0;
                var at = (batch * size + i) * size + j;
                matrices[i * Elements.Slots + j] = weights.Viscosity * stress[at] + weights.Convection * entering
                    + (weights.Newton == 0 ? 0 : weights.Newton * newton[at]);
            }
        }
    }

    private void AddStress(Span<double> matrix, ReadOnlySpan<double> shapes, ReadOnlySpan<Vec3> gradients, Vec3 area)
    {
        var components = space.Components;
        for (var row = 0; row < size; row++)
        {
            var (test, a) = Math.DivRem(row, components);
            for (var column = 0; column < size && shapes[test] != 0; column++)
            {
                var (trial, b) = Math.DivRem(column, components);

                // Along z, a wave's cos kz and sin kz have derivatives of opposite signs.
                var slope = gradients[trial] + new Vec3(0, 0, (b == 2 ? 1 : -1) * space.Wavenumber * shapes[trial]);
                matrix[row * size + column] += shapes[test] * (slope[a] * area[b] - area[a] * slope[b]);
            }
        }
    }
}

namespace ParFsi.Solver.Measures;

/// <summary>Adds a row of forces, displacements and probes to the series for each state.</summary>
internal sealed class Recorder
{
    // A straight face cuts a circle by less than this share of its cell, down to six faces around it.
    private const double MostOutside = 0.15;

    private readonly AleFlow flow;
    private readonly WallForces forces;
    private readonly Loads loads;
    private readonly Probe[] probes;
    private readonly List<Func<FlowState, Vec3>> vectors = [];
    private readonly double[] row;
    private readonly double density;
    private readonly int dimension;

    /// <summary>Collective.</summary>
    public Recorder(AleFlow flow)
    {
        (this.flow, density, dimension) = (flow, flow.Problem.Fluid.Density, flow.Space.Dimension);
        List<string> columns = ["time"];
        List<Coordinate> modal = [];
        void Add(string before, string after, Func<FlowState, Vec3> vector)
        {
            columns.AddRange(Enumerable.Range(0, dimension).Select(axis => before + Vec3.AxisName(axis) + after));
            vectors.Add(vector);
        }
        var walls = flow.Problem.Patches.Index().Where(patch => patch.Item is { IsNatural: false, Kind: not PatchKind.Inflow });
        foreach (var (index, patch) in walls)
        {
            Add($"{patch.Name}.f", "", _ => density * loads!.Total(index));
            Add($"{patch.Name}.f", "_pressure", _ => density * loads!.Pressure(index));
            Add($"{patch.Name}.f", "_viscous", _ => density * (loads!.Total(index) - loads.Pressure(index)));
            if (patch.ModalShape is { } shape)
            {
                var first = modal.Count;
                modal.AddRange(Enumerable.Range(0, dimension).Select(axis => Coordinate.Translation(patch.Name, axis, shape)));
                Add($"{patch.Name}.f", "_modal", _ => density * Vec3.At(loads!.Generalised[first..], 0, dimension));
            }
            if (patch is { Moves: true, FreeForm: null })
                Add($"{patch.Name}.", "", state => flow.Walls.Translation(index, state));
        }
        forces = new WallForces(flow.Equations, modal);
        loads = forces.NewLoads();
        probes = [.. flow.Problem.Probes.Select(point => new Probe(flow.Space, point))];
        foreach (var (index, probe) in probes.Index())
        {
            if (probe.Locate(flow.Space.Domain.Points) > MostOutside)
                LostProbe ??= flow.Problem.Probes[index];
            columns.Add($"probe_{index + 1}.pressure");
            columns.AddRange(Enumerable.Range(0, dimension).Select(axis => $"probe_{index + 1}.v{Vec3.AxisName(axis)}"));
        }
        (Series, row) = (new TimeSeries(columns), new double[columns.Count]);
    }

    public TimeSeries Series { get; }

    /// <inheritdoc cref="Simulation.LostProbe"/>
    public Vec3? LostProbe { get; }

    /// <summary>For the state in which the flow's mesh is placed. Collective.</summary>
    public void Record(double time, FlowState state)
    {
        forces.Measure(state, loads);
        row[0] = time;
        for (var i = 0; i < vectors.Count; i++)
            vectors[i](state).Store(row.AsSpan(1), i, dimension);
        for (var i = 0; i < probes.Length; i++)
        {
            var values = row.AsSpan(1 + vectors.Count * dimension + i * (dimension + 1), dimension + 1);
            if (flow.Mesh.Moves)
                probes[i].Locate(flow.Mesh.Points);
            probes[i].Read(state.Fluid, values);
            values[0] *= density;
        }
        Series.Add(row);
    }
}

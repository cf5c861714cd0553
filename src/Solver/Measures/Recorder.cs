namespace ParFsi.Solver.Measures;

/// <summary>Adds a row of forces, displacements and probes to the series after each step.</summary>
internal sealed class Recorder
{
    private readonly Stepper stepper;
    private readonly WallForces forces;
    private readonly Probe[] probes;
    private readonly List<Func<Vec3>> vectors = [];
    private readonly double[] row;
    private readonly double density;
    private readonly int dimension;

    /// <summary>Collective.</summary>
    public Recorder(Problem problem, Springs springs, Stepper stepper)
    {
        this.stepper = stepper;
        density = problem.Case.Fluid.Density;
        dimension = problem.Domain.Dimension;
        forces = new WallForces(stepper.Flow, problem.Conditions, problem.ShapeOf);
        List<string> columns = ["time"];
        void Add(string before, string after, Func<Vec3> vector)
        {
            columns.AddRange(Enumerable.Range(0, dimension).Select(axis => before + Vec3.AxisName(axis) + after));
            vectors.Add(vector);
        }
        var boundaries = Enumerable.Range(0, problem.Conditions.Count);
        foreach (var boundary in boundaries.Where(boundary => !problem.Conditions[boundary].IsOpen))
        {
            var name = problem.Domain.Boundaries[boundary];
            Add($"{name}.f", "", () => density * forces.Total(boundary));
            Add($"{name}.f", "_pressure", () => density * forces.Pressure(boundary));
            Add($"{name}.f", "_viscous", () => density * (forces.Total(boundary) - forces.Pressure(boundary)));
            if (problem.ShapeOf(boundary) is not null)
                Add($"{name}.f", "_modal", () => density * forces.Modal(boundary));
            if (problem.Conditions[boundary] is Spring)
                Add($"{name}.", "", () => springs.Displacement(boundary, stepper.Positions(stepper.Past[0])));
            else if (problem.Conditions[boundary].Moves && !stepper.Walls.IsBent(boundary))
                Add($"{name}.", "", () => stepper.Walls.Offset(boundary));
        }
        probes = [.. problem.Case.Output.Probes.Select(point => new Probe(stepper.Flow.Method, point))];
        for (var i = 0; i < probes.Length; i++)
        {
            // A straight face cuts a circle by less than this, down to six faces around it.
            if (probes[i].Locate(problem.Domain.Points) > 0.15)
                throw problem.Case.Error("output.probes", $"{problem.Case.Output.Probes[i]} is outside the fluid");
            columns.Add($"probe_{i + 1}.pressure");
            columns.AddRange(Enumerable.Range(0, dimension).Select(axis => $"probe_{i + 1}.v{Vec3.AxisName(axis)}"));
        }
        (Series, row) = (new TimeSeries(columns), new double[columns.Count]);
    }

    public TimeSeries Series { get; }

    /// <summary>Collective. Must follow the step at once, as it reads the residual that the step left.</summary>
    public void Record(double time)
    {
        var state = stepper.Past[0];
        forces.Measure(state, stepper.Flow.Output);
        row[0] = time;
        for (var i = 0; i < vectors.Count; i++)
            vectors[i]().Store(row.AsSpan(1), i, dimension);
        for (var i = 0; i < probes.Length; i++)
        {
            var values = row.AsSpan(1 + vectors.Count * dimension + i * (dimension + 1), dimension + 1);
            if (stepper.Grid.Moves)
                probes[i].Locate(stepper.Grid.Points);
            probes[i].Read(state, values);
            values[0] *= density;
        }
        Series.Add(row);
    }
}

namespace ParFsi.Solver.Linear;

/// <summary>
/// s M + J for a real s, as GMRES sees it: on the free unknowns only, and scaled to a unit diagonal, so that a residual measures
/// an error's energy in any units. The velocities q̇ of the structure come last, on the last rank. The nodes of its walls are
/// tied to them, v = Σ q̇ d(x), and its equations get the reactions there, weighted by d. Every method is collective.
/// </summary>
internal sealed class RealSystem : IShiftedSystem
{
    private readonly Structure structure;
    private readonly Tie[] ties;
    private readonly double[] structureScales, velocities, forces, structureForces;

    /// <param name="isSymmetric">Whether convection is left out of its preconditioners.</param>
    public RealSystem(FlowOperator shifted, bool isSymmetric, Structure structure)
    {
        (Operator, IsSymmetric, this.structure) = (shifted, isSymmetric, structure);
        Size = Space.Owned + (Space.Ranks.Rank == Space.Ranks.Size - 1 ? Coordinates : 0);
        (structureScales, velocities, forces) = (new double[Coordinates], new double[Coordinates], new double[Coordinates]);
        structureForces = new double[Coordinates];
        ties = Tie.Of(Equations, Equations.Constraints.Nodes, structure.Coordinates);

        Scales = shifted.Diagonal();
        foreach (var (unknown, coordinate, weight) in ties)
            structureScales[coordinate] += weight * weight * Scales[unknown];
        Space.Ranks.Sum(structureScales);
        foreach (var entry in structure.Diagonal)
            structureScales[entry.Row] = 1 / Math.Sqrt(structureScales[entry.Row] + Impedance(entry));
        foreach (ref var scale in Scales.AsSpan())
            scale = 1 / Math.Sqrt(scale);
    }

    /// <summary>It may change a little from one solve to the next. The scales stay.</summary>
    public FlowOperator Operator { get; set; }

    public bool IsSymmetric { get; }

    /// <summary>What preconditioners are made from.</summary>
    public FlowOperator Frozen => IsSymmetric ? Operator.SymmetricPart : Operator;

    public FlowEquations Equations => Operator.Equations;

    public FlowSpace Space => Equations.Space;

    public SpatialScheme Scheme => Equations.Problem.Scheme;

    public int Coordinates => structure.Count;

    public int Size { get; }

    /// <summary>For each local unknown, its value over its reduced value.</summary>
    public double[] Scales { get; }

    /// <summary>The global index of the first coordinate.</summary>
    public int FirstCoordinate => checked((int)Space.Layout.Map.Total);

    public void Multiply(ReadOnlySpan<double> x, Span<double> y) => Multiply(Operator, x, y);

    /// <summary>With another operator of the fluid.</summary>
    public void Multiply(FlowOperator fluid, ReadOnlySpan<double> x, Span<double> y)
    {
        using VectorPool.Lease expanded = Space.Scratch.Take(), product = Space.Scratch.Take();
        Expand(x, expanded, velocities);
        fluid.Apply(expanded, product);
        Array.Clear(structureForces);
        foreach (var entry in structure.Entries)
            structureForces[entry.Row] += Impedance(entry) * velocities[entry.Column];
        Reduce(product, structureForces, y);
    }

    /// <summary>The change to the owned unknowns, and to the structure's velocities, that a reduced vector stands for.</summary>
    public void Expand(ReadOnlySpan<double> reduced, Span<double> fluid, Span<double> ofStructure)
    {
        Vectors.Multiply(fluid[..Space.Owned], Scales, reduced);
        Equations.Constraints.KeepFree(fluid);
        ShareStructure(reduced, ofStructure);
        Vectors.Multiply(ofStructure, ofStructure, structureScales);
        foreach (var (unknown, coordinate, weight) in ties)
            fluid[unknown] += weight * ofStructure[coordinate];
    }

    /// <summary>The transpose of <see cref="Expand"/>, for residuals. It spoils <paramref name="fluid"/>.</summary>
    public void Reduce(Span<double> fluid, ReadOnlySpan<double> ofStructure, Span<double> reduced)
    {
        Array.Clear(forces);
        foreach (var (unknown, coordinate, weight) in ties)
            forces[coordinate] += weight * fluid[unknown];
        Space.Ranks.Sum(forces);
        for (var k = 0; k < Size - Space.Owned; k++)
            reduced[Space.Owned + k] = structureScales[k] * (forces[k] + ofStructure[k]);
        Equations.Constraints.KeepFree(fluid);
        Equations.Level.Balance(fluid);
        Vectors.Multiply(reduced[..Space.Owned], Scales, fluid);
    }

    /// <summary>Gives every rank the structure's part of a reduced vector.</summary>
    public void ShareStructure(ReadOnlySpan<double> reduced, Span<double> ofStructure)
    {
        ofStructure.Clear();
        reduced[Space.Owned..Size].CopyTo(ofStructure);
        Space.Ranks.Sum(ofStructure);
    }

    /// <summary>The size of a state's velocity in the norm of the residuals.</summary>
    public double Norm(FlowState state)
    {
        using var lease = Space.Scratch.Take();
        var scaled = lease.Values.AsSpan(Space.OwnedPart(0));
        Vectors.Divide(scaled, state.Fluid, Scales);
        return Vectors.Norm(Space.Ranks, scaled);
    }

    /// <summary>The reduced unknowns, with the structure's coordinates after them, and then those of a border.</summary>
    public Numbering Unknowns(IReadOnlyList<Coordinate> border)
    {
        var constraints = Equations.Constraints;
        (int, double) Term(Tie tie) =>
            (FirstCoordinate + tie.Coordinate, tie.Weight * (tie.Coordinate < Coordinates ? structureScales[tie.Coordinate] : 1));
        return Numbering.Of(Equations, ..Space.Owned) with
        {
            Scales = Scales,
            Ties = Tie.Of(Equations, constraints.Nodes.Concat(constraints.GhostNodes), [.. structure.Coordinates, .. border])
                .GroupBy(tie => tie.Unknown).ToDictionary(tied => tied.Key, tied => tied.Select(Term).ToArray()),
        };
    }

    public Action<BlockMatrix> Matrix() => Matrix(Unknowns([]));

    public FrontalPreconditioner Factorise(Border border) =>
        new(this, border.Coordinates, Matrix(Unknowns(border.Coordinates)));

    public IPreconditioner Approximate(PetscOptions options) =>
        new StructureElimination(this, Scheme.CreatePreconditioner(this, options));

    /// <summary>The fluid's equations are over its density, so the structure's are too.</summary>
    private double Impedance(StructureEntry entry) => entry.Impedance(Operator.Shift) / Equations.Problem.Fluid.Density;

    private Action<BlockMatrix> Matrix(Numbering unknowns) => matrix =>
    {
        matrix.AddCoupled(Frozen, unknowns);
        foreach (var entry in Size > Space.Owned ? structure.Entries : [])
        {
            var value = Impedance(entry) * structureScales[entry.Row] * structureScales[entry.Column];
            matrix.Add([FirstCoordinate + entry.Row], [FirstCoordinate + entry.Column], [value]);
        }
    };
}

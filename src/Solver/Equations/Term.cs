namespace ParFsi.Solver.Equations;

/// <summary>A part of the weak form on this rank: a sum of matrices, each on the unknowns of one element, in batches.</summary>
internal abstract class Term(Elements elements)
{
    public Elements Elements { get; } = elements;

    public abstract int Batches { get; }

    /// <summary>The run of elements that a batch has matrices for.</summary>
    public abstract (int First, int Count) CellsOf(int batch);

    /// <summary>Follows the mesh and the flow.</summary>
    /// <param name="convecting">The velocity relative to the mesh, or empty.</param>
    public virtual void Update(ReadOnlySpan<double> points, ReadOnlySpan<double> convecting)
    {
    }

    /// <summary>Takes the state at which <see cref="Weights.Newton"/> is the derivative, as it was given to convect.</summary>
    public virtual void Differentiate(ReadOnlySpan<double> points, ReadOnlySpan<double> state, ReadOnlySpan<double> relative,
        double shift)
    {
    }

    /// <summary>Adds its product with x to y.</summary>
    public abstract void Apply(in Weights weights, ReadOnlySpan<double> x, Span<double> y);

    /// <summary>Writes the matrices of a batch's elements, one after another, row by row.</summary>
    public abstract void Matrices(in Weights weights, int batch, Span<double> matrices);
}

/// <summary>A term on some boundary faces, each of which is a batch.</summary>
internal abstract class FaceTerm(FlowSpace space, BoundaryFace[] faces) : Term(space.Cells)
{
    public override int Batches => Faces.Length;

    protected BoundaryFace[] Faces { get; } = faces;

    public override (int First, int Count) CellsOf(int batch) => (Faces[batch].Cell, 1);
}

namespace ParFsi.Solver.Ale;

/// <summary>A way from one state to the next. Every method is collective.</summary>
internal abstract class FlowSolver(History past)
{
    public History Past { get; } = past;

    /// <summary>The length of the last step, in time or in a pseudo-time, or 0.</summary>
    public double LastStep { get; set; }

    /// <summary>In a steady case, the last residual over the one that counts as converged.</summary>
    public double Unsteadiness { get; set; } = double.PositiveInfinity;

    /// <summary>Whether it has met signs of more than one steady flow.</summary>
    public virtual bool IsAmbiguous => false;

    /// <summary>Whether the first state takes iterations, whose progress is worth saving.</summary>
    public virtual bool Approaches => false;

    /// <summary>Makes the first state, and builds the preconditioner.</summary>
    public abstract void Prepare();

    /// <summary>Makes the next iteration towards the first state. False once that is found.</summary>
    public virtual bool Approach() => false;

    /// <summary>The next state, with its reactions.</summary>
    public abstract FlowState Advance();
}

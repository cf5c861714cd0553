using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Frontal;

/// <summary>
/// Block LU factors of a real or complex matrix, by the multifrontal method. Each rank eliminates its own interior, so a solve
/// sends two short messages for each level of the <see cref="RankTree"/>. Every method is collective.
/// </summary>
/// <param name="parts">1 for a real matrix, 2 for a complex one.</param>
/// <param name="isSymmetric">Whether it equals its transpose, so that half the factors will do.</param>
internal sealed unsafe class FrontalFactors(EliminationPlan plan, int parts, bool isSymmetric) : IDisposable
{
    /// <summary>The loops of a solve go by whole SIMD vectors, and so up to this many numbers beyond the end.</summary>
    public const int Overrun = 4;

    // Beside a unit diagonal, an inverse from this size on comes of round-off.
    private const double SingularInverse = 1e11;

    private readonly PanelStore store = new(plan, parts, isSymmetric);
    private readonly int tallest = plan.Fronts.Max(front => front.Unknowns.Length) + Overrun;
    private readonly Stack<(nint Values, Front Front)> remainders = new();
    private int[] within = [];
    private double[] work = [];

    /// <summary>
    /// The Schur complement on the plan's border, on the root: by columns, with the parts of an entry together.
    /// </summary>
    public double[] Complement { get; private set; } = [];

    /// <summary>
    /// Whether the matrix is scaled to a unit diagonal. Its null vectors can then be told, and one unknown of each is pinned.
    /// Tetrahedra with two faces on walls leave the pressure such modes.
    /// </summary>
    public bool IsScaled { get; init; }

    /// <summary>May be called again, for new values.</summary>
    /// <param name="fills">What adds the real part, and any imaginary one.</param>
    public FrontalFactors Factorise(params ReadOnlySpan<Action<BlockMatrix>> fills)
    {
        if (work.Length == 0)
            (within, work) = (new int[tallest], new double[parts * (plan.Count + 2 * tallest)]);
        var (top, isRegular) = (store.Fill(fills), true);
        var scratch = Dense.Allocate(parts, Math.Max(tallest, EliminationPlan.MostWidth), 5 * EliminationPlan.MostWidth);
        foreach (var (index, front) in plan.Fronts.Index())
        {
            var size = front.Unknowns.Length;
            var matrix = ReferenceEquals(front, plan.Top) ? top : Dense.Allocate(parts, size, size);
            Gather(front, matrix, scratch);
            for (var panel = plan.FirstPanels[index]; panel < plan.FirstPanels[index + 1]; panel++)
                isRegular &= Eliminate(plan.Panels[panel], matrix, scratch);
            if (index < plan.Fronts.Length - 1)
                remainders.Push(((nint)matrix.Shrink(front.Pivots, lower: isSymmetric), front));
            else
                HandOn(front, matrix);
        }
        scratch.Free();
        store.Pack();
        return plan.Ranks.Any(!isRegular)
            ? throw new SimulationException("the preconditioner could not be built: the matrix is singular")
            : this;
    }

    /// <summary>x = A⁻¹ b on the owned rows, with zeros on the border. They may be the same. Allocates nothing.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        Array.Clear(work);
        fixed (double* values = work, given = b, solution = x)
        {
            var buffer = values + parts * plan.Count;
            Scatter(plan.OwnedPlaces, 1, given, values);
            Forward(values, buffer);

            // What is left is the parent's to find, or the border.
            var left = plan.Fronts[^1].Remainder;
            var message = new Span<double>(buffer, parts * left.Length);
            Gather(left, values, buffer);
            Scatter(left, -1, buffer, values);
            if (plan.Parent >= 0)
            {
                plan.Ranks.Send<double>(message, plan.Parent);
                plan.Ranks.Receive(message, plan.Parent);
                Scatter(left, 1, buffer, values);
            }
            Backward(values, buffer);
            Gather(plan.OwnedPlaces, values, solution);
        }
    }

    public void Dispose() => store.Dispose();

    /// <summary>Adds up the remainders of a front's children.</summary>
    private void Gather(Front front, Dense matrix, Dense scratch)
    {
        for (var k = 0; k < front.Children; k++)
        {
            var (child, its) = remainders.Pop();
            var (size, next) = (Locate(its.Remainder, front), child);
            for (var column = 0; column < size; column++)
                next = (nint)Extend((double*)next, size, matrix, column);
            NativeMemory.Free((void*)child);
        }
        for (int column = 0, size = Locate(front.Received, front); column < size; column++)
        {
            plan.Ranks.Receive(scratch.Shaped(isSymmetric ? size - column : size, 1).Column(0), front.Partner);
            Extend(scratch.Values, size, matrix, column);
        }
    }

    /// <summary>Finds where in a front each of some of its unknowns is, and gives their number.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int Locate(ReadOnlySpan<int> unknowns, Front front)
    {
        for (int i = 0, at = 0; i < unknowns.Length; within[i++] = at)
        {
            while (front.Unknowns[at] != unknowns[i])
                at++;
        }
        return unknowns.Length;
    }

    /// <summary>Adds one column of a remainder, and gives where the next begins.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double* Extend(double* values, int size, Dense matrix, int column)
    {
        var rows = within.AsSpan((isSymmetric ? column : 0)..size);
        Scatter(rows, 1, values, matrix.At(0, within[column]));
        return values + parts * rows.Length;
    }

    /// <summary>
    /// Of [P R; C F], with P the pivots, it leaves F − C P⁻¹ R in the front. It keeps [P⁻¹; C P⁻¹] and (P⁻¹ R)ᵀ.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Eliminate(in Panel panel, Dense front, Dense scratch)
    {
        var (start, width, rest) = (panel.Start, panel.Width, panel.Height - panel.Width);
        Dense lower = store.Lower(panel), inverse = lower.Part(0, 0, width, width);
        var multipliers = lower.Part(width, 0, rest, width);
        Dense own = front.Part(start, start, panel.Height, width), below = own.Part(width, 0, rest, width), right = below;
        var spare = scratch.At(0, 2 * EliminationPlan.MostWidth);
        own.Add(lower);
        if (!TryInvert(own.Part(0, 0, width, width), inverse, spare))
            return false;

        var transposed = inverse;
        if (!isSymmetric)
        {
            right = scratch.Shaped(rest, width);
            store.Upper(panel).CopyTo(right);
            right.Add(front.Part(start, start + width, width, rest), transposed: true);
            store.Upper(panel).Update(1, right, inverse, 0, spare);
            transposed = scratch.Part(0, EliminationPlan.MostWidth, 0, 0).Shaped(width, width);
            transposed.Shaped(width * width, 1).Column(0).Clear();
            transposed.Add(inverse, transposed: true);
        }
        multipliers.Update(1, below, transposed, 0, spare);
        front.Part(start + width, start + width, rest, rest).Update(-1, multipliers, right, 1, spare, lower: isSymmetric);
        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    private bool TryInvert(Dense pivots, Dense inverse, double* spare)
    {
        for (var pinned = 0; pinned <= pivots.Rows; pinned++)
        {
            pivots.CopyTo(inverse);
            if (isSymmetric)
                inverse.Mirror();
            if (!inverse.TryInvert(spare))
                return false;
            var (row, size) = inverse.LargestOnDiagonal();
            if (!IsScaled || size < SingularInverse)
                return true;
            *pivots.At(row, row) -= 1;
        }
        return false;
    }

    /// <summary>Sends the last remainder to the parent, or on the root keeps it.</summary>
    private void HandOn(Front front, Dense matrix)
    {
        var size = front.Remainder.Length;
        var left = matrix.Part(front.Pivots, front.Pivots, size, size);
        for (var column = 0; column < size && plan.Parent >= 0; column++)
            plan.Ranks.Send<double>(left.Column(column, isSymmetric ? column : 0), plan.Parent);
        if (plan.Parent < 0 && size > 0)
        {
            if (isSymmetric)
                left.Mirror();
            fixed (double* complement = Complement = new double[parts * size * size])
                left.CopyTo(new(complement, parts, size, size, size));
        }
        matrix.Free();
    }

    [MethodImpl(AggressiveOptimization)]
    private void Forward(double* values, double* buffer)
    {
        for (var index = 0; index < plan.Fronts.Length; index++)
        {
            if (plan.Fronts[index] is { Received: { } received } front)
            {
                plan.Ranks.Receive(new Span<double>(buffer, parts * received.Length), front.Partner);
                Scatter(received, 1, buffer, values);
            }
            for (var k = plan.FirstPanels[index]; k < plan.FirstPanels[index + 1]; k++)
            {
                ref var panel = ref plan.Panels[k];
                var own = values + parts * panel.Unknowns[0];
                store.Packed(panel, isUpper: false).Multiply(own, buffer, buffer + parts * tallest);
                Scatter(panel.Unknowns[panel.Width..], -1, buffer, values);
                store.Inverse(panel).Multiply(own, buffer, buffer + parts * tallest);
                new Span<double>(buffer, parts * panel.Width).CopyTo(new(own, parts * panel.Width));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Backward(double* values, double* buffer)
    {
        for (var index = plan.Fronts.Length - 1; index >= 0; index--)
        {
            for (var k = plan.FirstPanels[index + 1] - 1; k >= plan.FirstPanels[index]; k--)
            {
                ref var panel = ref plan.Panels[k];
                Gather(panel.Unknowns[panel.Width..], values, buffer);
                store.Packed(panel, isUpper: true).SubtractTransposed(buffer, values + parts * panel.Unknowns[0]);
            }
            if (plan.Fronts[index] is { Received: { } received } front)
            {
                Gather(received, values, buffer);
                plan.Ranks.Send(new ReadOnlySpan<double>(buffer, parts * received.Length), front.Partner);
            }
        }
    }

    /// <summary>Adds a multiple of each packed entry at its place.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Scatter(ReadOnlySpan<int> places, double factor, double* packed, double* values)
    {
        for (var i = 0; i < places.Length && parts == 1; i++)
            values[places[i]] += factor * packed[i];
        for (var i = 0; i < places.Length && parts == 2; i++)
        {
            values[2 * places[i]] += factor * packed[2 * i];
            values[2 * places[i] + 1] += factor * packed[2 * i + 1];
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Gather(ReadOnlySpan<int> places, double* values, double* packed)
    {
        for (var i = 0; i < places.Length && parts == 1; i++)
            packed[i] = values[places[i]];
        for (var i = 0; i < places.Length && parts == 2; i++)
            (packed[2 * i], packed[2 * i + 1]) = (values[2 * places[i]], values[2 * places[i] + 1]);
    }
}

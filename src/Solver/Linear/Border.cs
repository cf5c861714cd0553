using System.Numerics;

namespace ParFsi.Solver.Linear;

/// <summary>This rank's contributions to a few of the local unknowns.</summary>
/// <param name="Cells">Those that it comes from.</param>
/// <param name="Values">For the unknowns of one of those after another. An unknown has its value only once.</param>
internal sealed record CellLoad(int[] Cells, Complex[] Values)
{
    /// <summary>Adds a multiple of the real (0) or the imaginary (1) part.</summary>
    public void AddTo(Span<double> load, Elements elements, int part, double factor)
    {
        Span<int> unknowns = stackalloc int[elements.Slots];
        for (int k = 0, at = 0; k < Cells.Length; k++)
        {
            elements.Unknowns(Cells[k], unknowns);
            foreach (var unknown in unknowns)
                load[unknown] += factor * Part(at++, part);
        }
    }

    public double Part(int index, int part) => part == 0 ? Values[index].Real : Values[index].Imaginary;
}

/// <summary>Coordinates that are tied to their walls and not eliminated, so that factors give the complement on them.</summary>
/// <param name="Loads">What a unit velocity of each adds to the fluid's equations beside that; or none.</param>
internal sealed record Border(IReadOnlyList<Coordinate> Coordinates, IReadOnlyList<CellLoad> Loads)
{
    public static Border None { get; } = new([], []);
}

namespace ParFsi.IO.Previews;

/// <summary>A rectangle in a plane of constant x, y or z. Its own axes are the other two, in their order.</summary>
/// <param name="Normal">The axis that is constant.</param>
public sealed record Region(int Normal, Vec3 Centre, double Width, double Height)
{
    public int Across => Normal == 0 ? 1 : 0;

    public int Up => Normal == 2 ? 1 : 2;

    public double Left => Centre[Across] - Width / 2;

    public double Top => Centre[Up] + Height / 2;

    /// <summary>Height over width as drawn: true to scale, unless that would leave a sliver.</summary>
    public double Aspect => Math.Clamp(Height / Width, 1 / 6.0, 4);
}

namespace ParFsi.Cli.Commands;

internal static class TheoryCommand
{
    private const string Description = "Print the closed-form coefficients that apply to a case, and Connors' criterion.";

    public static Command Create() =>
        new Command("theory", Description) { Options.Case, Options.Set, Options.Json }.Alone(parsed =>
        {
            var result = TheoryStudy.Run(parsed.LoadCase());
            parsed.Show(() => result, () => Print(result));
        });

    private static void Print(TheoryResult result)
    {
        var table = new Table("Hz", "moving", "force on", "model", "mass", "damping", "amplitude", "phase")
        {
            MaxRows = 80,
            Rest = "--json",
        };
        foreach (var entry in result.Coefficients.Where(entry => entry.Amplitude > 0))
        {
            table.Add(
                CoefficientTable.Frequency(entry), CoefficientTable.Moving(entry), CoefficientTable.On(entry), entry.Model,
                Format.Number(entry.Mass, 7), Format.Number(entry.Damping, 6), Format.Number(entry.Amplitude, 6),
                Format.Number(entry.Phase, 6));
        }
        table.Print($"{CoefficientTable.Title}\nFor a vanishing amplitude. Zeros are left out, and phases are in radians.");
        ConnorsView.Print(result.Connors, result.StillFluid);
        Terminal.Warnings(result.Warnings);
    }
}

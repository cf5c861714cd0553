using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>Connors' criterion, with the tube that it was worked out for.</summary>
internal static class ConnorsView
{
    /// <summary>Prints nothing without a criterion.</summary>
    public static void Print(ConnorsCriterion? rule, StillFluidEstimate? tube)
    {
        if (rule is null || tube is null)
            return;
        var table = new Table("", "");
        table.Add("critical pitch velocity", $"{Number(rule.CriticalVelocity, 4)} m/s");
        table.Add("pitch velocity", rule.PitchVelocity > 0 ? $"{Number(rule.PitchVelocity, 4)} m/s" : "0, as nothing flows in");
        if (rule.PitchVelocity > 0)
            table.Add("ratio", $"{Number(rule.Ratio, 3)}: {(rule.Ratio < 1 ? "within" : "past")} the rule's limit");
        table.Add("first to reach it", tube.Body);
        table.Add("wet frequency f", $"{Number(tube.Frequency, 4)} Hz");
        table.Add("mass m, with the added mass", $"{Number(tube.Mass, 4)} kg/m");
        table.Add("logarithmic decrement d", Number(tube.Decrement, 4));
        table.Add("mass-damping m d/(rho D^2)", Number(tube.MassDamping, 4));
        table.Print(
            "Connors' criterion, an empirical design rule: the critical pitch velocity is K f sqrt(m d/rho)\n"
            + $"K = {Number(rule.Constant)}, {rule.Source()}. The tube's values are Pettigrew's estimates for still fluid.");
    }
}

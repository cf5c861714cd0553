using ParFsi.IO.Previews;
using ParFsi.Reports.Modes;

namespace ParFsi.Reports;

/// <summary>The report of added mass and damping matrices, and of wet modes.</summary>
internal static class MatrixReport
{
    private const int MaxRows = 100, MaxInFlow = 4;

    /// <summary>Gives the path of the report.</summary>
    public static string Write(Summary summary, Sources sources)
    {
        var matrices = SquareMatrix.Of(summary);
        var bands = Band.Of(summary, SpringFrequencies(summary, sources));
        var page = CommonSections.Open(summary, sources, Headline(summary, bands, matrices));
        var (frequencies, shapes) = (new WetFrequencies(page, summary, bands), new ModeShapes(page, summary, bands));
        page.Section("Wet frequencies");
        frequencies.AddBands();
        page.Section("Shapes along the span");
        shapes.AddAlong();
        page.Section("Shapes in the cross-section");
        if (summary.HoldsFlowMatrices)
            Growth.Ranked(summary).Take(MaxInFlow).ToList().ForEach(mode => shapes.AddAcross(mode.Number, mode.Mode));
        else
            shapes.AddAcross();
        page.Section("Wet modes");
        frequencies.AddModes();
        page.Section("Totals of groups");
        new GroupTotals(page, summary).Add();

        var viscous = matrices.FindAll(matrix => matrix.Frequency is not null && matrix.Size == matrices[0].Size);
        if (summary.HoldsFlowMatrices)
            AddFlow(page, summary, viscous);

        page.Section("Added mass and damping");
        if (summary.Modes.Count > 0 && matrices.Count > 0)
        {
            page.Paragraph($"The coefficients and matrices hold {Spelling.List(matrices.Select(matrix => matrix.When))}. "
                + "The wet modes have frequencies of their own, at which the added mass and damping differ.");
        }
        Comparison.AddTables(page, summary, sources.Measured);
        if (matrices.Count > 0)
        {
            page.Section("Matrices");
            foreach (var matrix in new[] { matrices[0], matrices[^1] }.Distinct())
                AddHeatMaps(page, summary, matrix);

            page.Section(summary.HoldsFlowMatrices ? "Errors" : "Errors and checks");
            AddErrors(page, matrices);
            AddChecks(page, summary);

            page.Section("Influence");
            var column = Influence.Add(page, summary, matrices[0]);
            page.Section("Against frequency");
            if (!summary.HoldsFlowMatrices)
                AddFrequencies(page, viscous, column, summary.Theory);
        }
        return CommonSections.Close(page, summary, sources);
    }

    private static IEnumerable<double> SpringFrequencies(Summary summary, Sources sources) =>
        from body in summary.Modes.Take(1).SelectMany(mode => mode.Shape).Select(part => part.Body).Distinct()
        let wall = summary.Groups.GetValueOrDefault(body) is [var member, ..] ? member : body
        let spring = sources.Case?.ConditionOf(wall) as Spring
        where spring is not null
        select spring.NaturalFrequency;

    private static List<Fact> Headline(Summary summary, List<Band> bands, List<SquareMatrix> matrices)
    {
        if (summary.HoldsFlowMatrices)
        {
            var reduced = matrices.Select(matrix => summary.Scales!.ReducedVelocity(matrix.Frequency)).OfType<double>();
            var range = Band.Range(reduced, value => Number.Text(value, 3));
            return [.. Growth.Facts(summary), new("Reduced velocity V/(fD)", range)];
        }

        // One coefficient of a beam says little beside its frequencies.
        List<Fact> facts = [.. WetFrequencies.Headline(bands), .. summary.Beams.Count > 0 ? [] : Comparison.Headline(summary)];
        if (matrices is [var first, ..] && bands.Count == 0 && summary.Groups.Count == 0)
        {
            facts.Add(
                new("Matrices", $"{first.Size}×{first.Size}", matrices.Count > 1 ? $"at {matrices.Count} frequencies" : ""));
        }
        return facts;
    }

    private static void AddFlow(Page page, Summary summary, List<SquareMatrix> matrices)
    {
        page.Section("Against reduced velocity");
        if (matrices.Count > 1)
            FlowCoefficients.Add(page, summary, matrices);
        page.Section("Static stiffness");
        if (SquareMatrix.StiffnessOf(summary) is { } stiffness)
        {
            AddHeatMaps(page, summary, stiffness);
            Influence.Add(page, summary, stiffness);
        }
        SteadyTables.AddStiffness(page, summary);
        page.Section("Steady forces");
        SteadyTables.AddForces(page, summary);
    }

    private static void AddHeatMaps(Page page, Summary summary, SquareMatrix matrix)
    {
        foreach (var quantity in matrix.Parts)
        {
            var values = matrix.Values(entry => quantity.Of(entry));

            // In a flow a diagonal entry may vanish, so it is no scale.
            if (!summary.HoldsFlowMatrices && matrix.Coordinates.DistinctBy(coordinate => coordinate.Lever is null).Count() > 1)
            {
                AddCouplings(page, matrix, quantity, values);
                continue;
            }
            var (peak, coupling) = (matrix.Peak(values), matrix.Peak(values, withDiagonal: false));
            var clipped = matrix.Size > 6 && coupling < 0.7 * peak && coupling > 1e-3 * peak;
            page.Figure(
                $"{quantity.Name} {matrix.When}",
                HeatMap.Draw(values, matrix.Labels, ColourScale.Around(clipped ? coupling : peak), quantity.Title),
                clipped
                    ? $"The colours span the couplings. The diagonal is off their scale, and reaches {Number.Text(peak)}."
                    : "");
        }
    }

    /// <summary>For rotations beside translations, whose entries differ too much for one scale.</summary>
    private static void AddCouplings(Page page, SquareMatrix matrix, Ordinate quantity, double[] values)
    {
        double Root(int i) => Math.Sqrt(Math.Abs(values[i * (matrix.Size + 1)]));
        double[] scaled = [.. values.Select((value, i) => value / (Root(i / matrix.Size) * Root(i % matrix.Size)))];
        page.Figure(
            $"{quantity.Name} {matrix.When}", HeatMap.Draw(scaled, matrix.Labels, ColourScale.Around(1), "coupling"),
            "Each entry is divided by the geometric mean of the two diagonal entries in its row and its column.");
    }

    private static void AddErrors(Page page, List<SquareMatrix> matrices)
    {
        foreach (var quantity in matrices[0].Parts)
        {
            var errors = matrices[0].Values(quantity.ErrorOf);
            if (matrices[0].Peak(errors) is > 0 and var peak)
            {
                page.Figure(
                    $"{quantity.Name} {matrices[0].When}: estimated error",
                    HeatMap.Draw(errors, matrices[0].Labels, ColourScale.UpTo(peak), $"error of {quantity.Title}"));
            }
        }
        var table = new HtmlTable("The largest estimated error, over the largest entry", "f (Hz)", "mass", "damping");
        foreach (var matrix in matrices.Where(matrix => matrix.Motions[0].MassError is not null).Take(MaxRows))
        {
            double Peak(Func<Coefficient, double?> of) => matrix.Peak(matrix.Values(of));
            Cell Share(Ordinate part) => Cell.Percent(Peak(part.ErrorOf) / Peak(entry => part.Of(entry)));
            table.Add(matrix.Frequency, Share(Ordinate.Mass), Share(Ordinate.Damping));
        }
        page.Table(table);
        if (table.Rows.Count == 0)
            page.Paragraph("No error was estimated.");
    }

    private static void AddChecks(Page page, Summary summary)
    {
        var table = new HtmlTable(
            "Symmetry and definiteness", "f (Hz)", "mass: asymmetry", "least eigenvalue", "definite",
            "damping: asymmetry", "least eigenvalue", "definite");
        static Cell[] Cells(double asymmetry, double eigenvalue) =>
            [Cell.Of(asymmetry, 2), Cell.Of(eigenvalue, 3), eigenvalue > 0 ? "yes" : "no"];
        foreach (var check in summary.Checks.Take(MaxRows))
        {
            table.Add([
                check.Frequency, .. Cells(check.MassAsymmetry, check.MassLeastEigenvalue),
                .. check.Frequency is null ? ["", "", ""] : Cells(check.DampingAsymmetry, check.DampingLeastEigenvalue)]);
        }
        page.Table(table, summary.Checks.Count);
        if (table.Rows.Count > 0)
        {
            page.Paragraph(
                "The least eigenvalue is divided by the largest, and asymmetry is max |A − Aᵀ| over max |A|. The equations are "
                + "symmetric however coarse the mesh, so a small asymmetry is no sign of accuracy: see the estimated error.");
        }
    }

    private static void AddFrequencies(Page page, List<SquareMatrix> matrices, int column, IReadOnlyList<Coefficient> theory)
    {
        if (matrices.Count < 2)
            return;
        var frequencies = matrices.ConvertAll(matrix => matrix.Frequency!.Value).ToArray();
        var rows = Enumerable.Range(0, matrices[0].Size)
            .Where(row => matrices.TrueForAll(matrix => matrix[row, column] is not null))
            .OrderByDescending(row => Math.Abs(matrices[0][row, column]!.Mass)).Take(4).ToList();
        rows.RemoveAll(row => Math.Abs(matrices[0][row, column]!.Mass) < 1e-3 * Math.Abs(matrices[0][column, column]?.Mass ?? 0));
        foreach (var quantity in Ordinate.Parts())
        {
            var chart = new LineChart(ChartAxis.Fitting("frequency (Hz)", frequencies), new(quantity.Title));
            foreach (var (colour, row) in rows.Index())
            {
                var entries = matrices.ConvertAll(matrix => matrix[row, column]!).ToArray();
                var computed = quantity.Curve($"on {Comparison.Force(entries[0])}", frequencies, entries);
                chart.Curves.Add(computed with { Colour = colour });
                var models = Array.ConvertAll(entries, entry => entry.ClosedForms(theory).FirstOrDefault());
                if (models[0] is { } model)
                    chart.Curves.Add(quantity.Curve(model.Model, frequencies, models).AsReference(colour));
            }
            page.Chart($"{quantity.Name}, moving {Comparison.Motion(matrices[0].Motions[column])}", chart);
        }
    }
}

using ParFsi.IO.Previews;

namespace ParFsi.Reports;

/// <summary>The report of added mass and damping matrices, and of wet modes.</summary>
internal static class MatrixReport
{
    private const int MaxRows = 100, MaxModes = 400, MaxShapes = 6;

    /// <summary>Gives the path of the report.</summary>
    public static string Write(Summary summary, Sources sources)
    {
        var matrices = SquareMatrix.Of(summary);
        var page = CommonSections.Open(summary, sources, Comparison.Headline(summary).Concat(Headline(summary, matrices)));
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
                AddHeatMaps(page, matrix);

            page.Section("Errors and checks");
            AddErrors(page, matrices);
            AddChecks(page, summary);

            var drawing = new BodyDrawings(page, summary.Bodies);
            page.Section("Influence");
            var column = drawing.AddInfluence(matrices[0]);
            page.Section("Against frequency");
            AddFrequencies(page, matrices.FindAll(matrix => matrix.Frequency is not null && matrix.Size == matrices[0].Size),
                column, summary.Theory);
        }
        page.Section("Wet modes");
        AddModes(page, summary);
        return CommonSections.Close(page, summary, sources);
    }

    private static IEnumerable<Fact> Headline(Summary summary, List<SquareMatrix> matrices)
    {
        if (summary.Modes.MinBy(mode => mode.Frequency) is { } lowest)
        {
            var own = lowest.AddedMass is null
                ? ""
                : $" · there m = {Number.Text(lowest.AddedMass, 5)} and c = {Number.Text(lowest.AddedDamping)}";
            yield return new(
                "Lowest wet mode", Number.With(lowest.Frequency, "Hz"),
                $"damping ratio {Number.Text(lowest.DampingRatio, 3)}{own}");
        }
        if (matrices is [var first, ..])
        {
            yield return new(
                "Matrices", $"{first.Size}×{first.Size}", matrices.Count > 1 ? $"at {matrices.Count} frequencies" : "");
        }
    }

    private static void AddHeatMaps(Page page, SquareMatrix matrix)
    {
        foreach (var quantity in matrix.Parts)
        {
            var values = matrix.Values(entry => quantity.Of(entry));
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

    private static void AddModes(Page page, Summary summary)
    {
        var modes = summary.Modes;
        var table = new HtmlTable(
            "Free vibrations in the fluid", "mode", "frequency (Hz)", "damping ratio", "added mass m", "added damping c",
            "moves most");
        foreach (var (index, mode) in modes.Take(MaxModes).Index())
        {
            var largest = mode.Shape.MaxBy(part => double.Hypot(part.Real, part.Imaginary));
            table.Add(index + 1, Cell.Of(mode.Frequency, 5), mode.DampingRatio,
                Cell.Of(mode.AddedMass, 5), mode.AddedDamping,
                largest is null ? "" : $"{largest.Body}, {largest.Direction}");
        }
        page.Table(table, modes.Count);
        if (modes.Any(mode => mode.AddedMass is not null))
            page.Paragraph("A mode's m and c are those of the matrices at its own frequency, projected on its shape.");

        if (modes.Count > MaxShapes)
        {
            double[] frequencies = [.. modes.Select(mode => mode.Frequency)];
            Curve spectrum = new(null, [.. modes.Select((_, index) => index + 1.0)], frequencies);
            page.Chart("Frequencies", new(new("mode") { Counts = true }, new("frequency (Hz)"), spectrum));
            Curve damping = new(null, frequencies, [.. modes.Select(mode => mode.DampingRatio)]) { Stroke = Stroke.None };
            page.Chart("Damping ratios", new(new("frequency (Hz)"), new("damping ratio (dimensionless)"), damping));
        }
        // The ends of the band of frequencies are what a design must avoid.
        var drawings = new BodyDrawings(page, summary.Bodies);
        foreach (var (index, mode) in modes.Index().Take(MaxShapes - 2).Union(modes.Index().TakeLast(2)))
            drawings.AddShape(index + 1, mode);
    }
}

using ParFsi.Cases;
using ParFsi.Studies;

var bundle = new Bundle(BundlePattern.Square, Diameter: 0.02, Pitch: 0.03, Columns: 2, Rows: 2) { Margin = 0.03 };
var water = new Fluid(Density: 1000, KinematicViscosity: 1e-6);
var problem = new Case(water, bundle) { Matrix = new() { Frequencies = [10] } };

var summary = MatrixStudy.Run(problem);
foreach (var entry in summary.Coefficients.Where(entry => entry is { Moving: "tube_1_1", Motion: "x", Force: "x" }))
    Console.WriteLine($"{entry.On}: mass {entry.Mass:F4} ± {entry.MassError:F4}, damping {entry.Damping:F4}");

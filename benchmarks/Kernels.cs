using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ParFsi.Cases;
using ParFsi.Parallel;
using ParFsi.Solver;
using ParFsi.Solver.Equations;
using ParFsi.Solver.Spaces;
using ParFsi.Studies;
using Perfolizer.Horology;

namespace ParFsi.Benchmarks;

/// <summary>The cell kernels of a step, with vector instructions and without.</summary>
public class Kernels
{
    private static readonly Dictionary<(Discretization, int), FlowSpace> Meshes = [];
    private CellTerms cells = null!;
    private double[] points = [], input = [], output = [];

    [ParamsAllValues]
    public Discretization Method { get; set; }

    [Params(2, 3)]
    public int Dimension { get; set; }

    [ParamsAllValues]
    public bool Vectorised { get; set; }

    public static void Compare()
    {
        var job = BenchmarkDotNet.Jobs.Job.ShortRun.WithIterationTime(TimeInterval.FromMilliseconds(100))
            .WithToolchain(InProcessEmitToolchain.Instance);
        var folder = Directory.CreateTempSubdirectory("parfsi-bench-");
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(folder.FullName);
        var reports = BenchmarkRunner.Run<Kernels>(config).Reports;
        folder.Delete(recursive: true);

        var table = new Table(
            "Cell kernels, in ns a cell", "method", "dimension", "cells", "kernel", "1 lane", $"{Lanes.Width} lanes", "speed-up");
        foreach (var pair in reports.GroupBy(report => (
            Method: (Discretization)report.BenchmarkCase.Parameters[nameof(Method)],
            Dimension: (int)report.BenchmarkCase.Parameters[nameof(Dimension)],
            report.BenchmarkCase.Descriptor.WorkloadMethod.Name)))
        {
            var (method, dimension, kernel) = pair.Key;
            var count = Meshes[(method, dimension)].Domain.CellCount;
            double Time(bool vectorised) =>
                pair.Single(report => report.BenchmarkCase.Parameters[nameof(Vectorised)].Equals(vectorised))
                    .ResultStatistics!.Median / count;
            table.Add(method.Name(), dimension, count, kernel.ToLowerInvariant(), Time(false), Time(true),
                Time(false) / Time(true));
        }
    }

    [GlobalSetup]
    public void Prepare()
    {
        if (!Meshes.TryGetValue((Method, Dimension), out var space))
            space = Meshes[(Method, Dimension)] = Discretise();
        cells = Vectorised ? Operator<Lanes>(space) : Operator<OneLane>(space);
        var random = new Random(1);
        (points, output) = (space.Domain.Points, new double[space.Size]);
        input = Array.ConvertAll(output, _ => 0.01 * (random.NextDouble() - 0.5));
        Geometry();
        Convection();
    }

    /// <summary>Once a step.</summary>
    [Benchmark]
    public int Geometry() => cells.Move(points);

    /// <summary>Once a step.</summary>
    [Benchmark]
    public void Convection() => cells.Convect(input, input, 500, output);

    /// <summary>Once an iteration.</summary>
    [Benchmark]
    public void Product() => cells.Apply(new(500, 500, 1, 1, 1, Supg: true), input, output);

    private static CellTerms Operator<T>(FlowSpace space) where T : unmanaged, ILanes<T>
    {
        var water = new FlowProblem(space.Domain, SpatialScheme.Of(new()), new(1000, 1e-6), []) { Speed = 0.01 };
        return space.Dimension == 2 ? space.CreateCellTerms<T, Two>(water) : space.CreateCellTerms<T, Three>(water);
    }

    private FlowSpace Discretise()
    {
        var problem = Subjects.Coaxial.With(Method) with { Fluid = new(1000, 1e-4) };
        problem = (problem with { Geometry = problem.Geometry with { Length = Dimension == 3 ? 0.03 : null } }).WithCells(1e4);
        return SpatialScheme.Of(problem.Method).CreateSpace(PreparedCase.Create(problem, MpiRuntime.World, new()).Subdomain);
    }
}

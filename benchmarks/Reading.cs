using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.MeshFiles;
using ParFsi.Studies;
using ParFsi.Studies.Problems;

namespace ParFsi.Benchmarks;

/// <summary>From a file of a million cells to the checked mesh.</summary>
internal static class Reading
{
    public static void MeshFiles()
    {
        var table = new Table("Reading what parfsi mesh writes, best of 3", "dimension", "cells", "fve, s", "taylor-hood, s");
        var folder = Directory.CreateTempSubdirectory("parfsi-bench-");
        foreach (var source in new[] { Subjects.Coaxial, Subjects.Sphere })
        {
            var problem = source.With(Discretization.Fve).WithCells(1e6);
            MeshStudy.Run(problem, folder.FullName, overwrite: true);
            var stored = problem with { Geometry = new MeshFile(Path.Combine(folder.FullName, MeshStudy.MeshFile)) };
            double Seconds(Discretization method) => Enumerable.Range(0, 3).Min(_ =>
            {
                GC.Collect();
                var clock = Stopwatch.StartNew();
                stored.With(method).LoadMesh();
                return clock.Elapsed.TotalSeconds;
            });
            var mesh = stored.LoadMesh().Mesh;
            table.Add(mesh.Dimension, mesh.CellCount, Seconds(Discretization.Fve), Seconds(Discretization.TaylorHood));
        }
        folder.Delete(recursive: true);
    }
}

namespace ParFsi.Tests.Cluster;

/// <summary>What CMake makes of other sites' libraries.</summary>
[Trait("Category", "Validation")]
public sealed class SiteBuildTests : IDisposable
{
    private const string Configure = "cmake -S . -B build/cmake --log-level=WARNING";
    private readonly Checkout checkout = new();

    public void Dispose() => checkout.Dispose();

    [SkippableFact]
    public void A_parallel_HDF5_that_CMake_built_is_taken_and_a_serial_one_is_refused()
    {
        const string Site = """
            mkdir -p $SCRATCH/hdf5/{bin,include,lib} && cd $SCRATCH/hdf5
            printf '#define H5_VERSION "1.14.6"\n#define H5_HAVE_PARALLEL 1\n' >include/H5pubconf.h
            echo '#include <H5pubconf.h>' >include/hdf5.h
            cc -shared -x c /dev/null -o lib/libhdf5.so
            cat >bin/h5pcc <<END
            #!/bin/sh
            case \$1 in
                -showconfig) printf 'HDF5 Version: 1.14.6\nParallel HDF5: ON\n' ;;
                -show) echo cc -I$PWD/include -L$PWD/lib -lhdf5 ;;
            esac
            END
            chmod +x bin/h5pcc
            """;
        checkout.Shell(Site).Expect(0);
        checkout.Shell($"PATH=$SCRATCH/hdf5/bin:$PATH {Configure}").Expect(0);
        Assert.Contains(checkout.Scratch["hdf5/include"], File.ReadAllText(checkout["build/cmake/compile_commands.json"]));

        checkout.Shell("sed -i /PARALLEL/d $SCRATCH/hdf5/include/H5pubconf.h").Expect(0);
        Assert.Contains("gave none", checkout.Shell(Configure).Expect(0).Error.ReplaceLineEndings("").Replace("  ", " "));
        Assert.Contains("needs a parallel HDF5", checkout.Shell($"HDF5_ROOT=$SCRATCH/hdf5 {Configure}").Expect(1).Error);
    }

    [SkippableFact]
    public void An_old_PETSc_is_refused()
    {
        checkout.Scratch.Write("PETSc.pc", "Name: PETSc\nDescription: old\nVersion: 3.16.6\n");
        Assert.Contains("PETSc 3.17 or later", checkout.Shell($"PKG_CONFIG_PATH=$SCRATCH {Configure}").Expect(1).Error);
    }

    [SkippableFact]
    public void A_call_that_a_library_lacks_fails_the_build()
    {
        string Build(string addition)
        {
            File.WriteAllText(checkout["native/parfsi_metis.c"], addition + "int parfsi_call(void) { return dropped(); }\n");
            return checkout.Shell($"{Configure}; LC_ALL=C cmake --build build/cmake --target parfsi_metis").Expect(2).Error;
        }
        Assert.Contains("error: implicit declaration", Build(""));
        Assert.Contains("undefined reference", Build("int dropped(void);\n"));
    }

    [SkippableFact]
    public void Libraries_that_load_two_MPIs_fail_the_build()
    {
        const string Libraries = """
            cd $SCRATCH
            for mpi in libmpi.so.40 libmpi.so.12; do
                cc -shared -x c /dev/null -Wl,-soname,$mpi -o $mpi
                cc -shared -Wl,--no-as-needed,-rpath,$PWD ./$mpi -o libparfsi_${mpi##*.}.so
            done
            cmake -DNATIVE=$PWD -DPROGRAM=$PWD -P checkout/cmake/SiteLibraries.cmake
            """;
        Assert.Contains("must be built with one MPI", checkout.Shell(Libraries).Expect(1).Error);
    }
}

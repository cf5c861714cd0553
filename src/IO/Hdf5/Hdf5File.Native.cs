using System.Runtime.InteropServices;

namespace ParFsi.IO.Hdf5;

// The functions of native/parfsi_hdf5.c.
internal sealed unsafe partial class Hdf5File
{
    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_error")]
    private static partial void Error(byte* text, int size);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_version")]
    private static partial int NativeVersion();

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_open", StringMarshalling = Utf8)]
    private static partial long NativeOpen(string folder, string name, int* communicator, int create);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_create_in_memory")]
    private static partial long CreateInMemory();

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_image")]
    private static partial long Image(long file, byte* bytes, long size);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_flush")]
    private static partial int NativeFlush(long file);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_close")]
    private static partial int Close(long file);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_reserve", StringMarshalling = Utf8)]
    private static partial int NativeReserve(string path, long from, long to);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_create", StringMarshalling = Utf8)]
    private static partial int NativeCreate(long file, string name, Element type, Shape shape);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_create_view", StringMarshalling = Utf8)]
    private static partial int NativeCreateView(
        long file, string name, Element type, string source, long width, long column, int count, string[] files, long[] rows);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_describe", StringMarshalling = Utf8)]
    private static partial int NativeDescribe(long file, string name, out Element type, out Shape shape);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_transfer", StringMarshalling = Utf8)]
    private static partial int NativeTransfer(
        long file, string name, Element type, long first, Shape shape, void* values, int write);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_set_attribute", StringMarshalling = Utf8)]
    private static partial int SetAttribute(long file, string owner, string name, Element type, void* value);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_has_attribute", StringMarshalling = Utf8)]
    private static partial int HasAttribute(long file, string owner, string name);

    [LibraryImport(Library, EntryPoint = "parfsi_hdf5_get_attribute", StringMarshalling = Utf8)]
    private static partial int GetAttribute(long file, string owner, string name, Element type, void* value);
}

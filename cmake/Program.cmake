# build/bin: the program, compiled ahead of time, with the .NET runtime and the native libraries beside it.
find_program(DOTNET dotnet REQUIRED)

set(program_folder ${PROJECT_SOURCE_DIR}/build/bin)

# dotnet takes seconds to find that nothing has changed, so CMake decides that. The list notices a deleted file.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/* examples/*.toml)
list(FILTER sources EXCLUDE REGEX "/src/[^/]+/(bin|obj)/")
file(GENERATE OUTPUT sources.txt CONTENT "${sources}")
get_property(libraries DIRECTORY native PROPERTY BUILDSYSTEM_TARGETS)

# src/Cli/Cli.csproj chooses the assemblies of the composite image.
add_custom_command(
    OUTPUT published.stamp ${program_folder}/parfsi
    COMMAND ${DOTNET} publish src/Cli --output ${program_folder} --artifacts-path build/dotnet
            --use-current-runtime --self-contained --disable-build-servers --verbosity quiet
            -p:PublishReadyToRun=true -p:PublishReadyToRunComposite=true
    COMMAND ${CMAKE_COMMAND} -DNATIVE=${PROJECT_SOURCE_DIR}/build/native -DPROGRAM=${program_folder} -P cmake/SiteLibraries.cmake
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:parfsi_host> ${program_folder}/parfsi
    COMMAND ${CMAKE_COMMAND} -E touch ${PROJECT_BINARY_DIR}/published.stamp ${program_folder}/parfsi
    DEPENDS ${libraries} ${sources} ${PROJECT_BINARY_DIR}/sources.txt Directory.Build.props Directory.Packages.props
            cmake/SiteLibraries.cmake
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMENT "Publishing build/bin/parfsi"
    VERBATIM)
add_custom_target(program ALL DEPENDS published.stamp ${program_folder}/parfsi)

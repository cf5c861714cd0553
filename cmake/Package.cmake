# What is installed, and its packages. An installation holds no path of its own, so it may be moved.

# The tracing provider is optional, and would make the package depend on LTTng.
install(DIRECTORY ${program_folder}/ DESTINATION lib/parfsi USE_SOURCE_PERMISSIONS
        PATTERN libcoreclrtraceptprovider.so EXCLUDE)
file(CREATE_LINK ../lib/parfsi/parfsi ${PROJECT_BINARY_DIR}/parfsi SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/parfsi DESTINATION bin)
install(DIRECTORY jobs examples DESTINATION share/parfsi USE_SOURCE_PERMISSIONS PATTERN bin EXCLUDE PATTERN obj EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/parfsi)
install(FILES README.md DESTINATION share/doc/parfsi OPTIONAL)

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_NAME parfsi)
set(CPACK_PACKAGE_CONTACT "The ParFsi project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Added mass and damping of vibrating tubes")
set(CPACK_PACKAGE_DESCRIPTION "An MPI-parallel solver of the incompressible Navier-Stokes equations on moving meshes.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_OUTPUT_FILE_PREFIX ${PROJECT_SOURCE_DIR}/build/packages)
set(CPACK_PACKAGE_FILE_NAME parfsi-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gmsh, openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libopenblas0-serial)
include(CPack)

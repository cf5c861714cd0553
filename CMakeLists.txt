cmake_minimum_required(VERSION 3.20)

file(STRINGS Directory.Build.props version REGEX "<Version>")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(ParFsi VERSION ${version} LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_INSTALL_MESSAGE NEVER)
set_property(GLOBAL PROPERTY TARGET_MESSAGES OFF)

add_subdirectory(native)
include(cmake/Program.cmake)
include(cmake/Package.cmake)

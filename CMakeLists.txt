cmake_minimum_required(VERSION 3.20)
project(ParFsi C)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

add_subdirectory(native)

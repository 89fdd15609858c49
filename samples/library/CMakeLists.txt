cmake_minimum_required(VERSION 3.16)
project(strip LANGUAGES C)

find_package(femgraph 1.0 REQUIRED)
add_executable(strip strip.c)
target_link_libraries(strip PRIVATE femgraph::femgraph)

cmake_minimum_required(VERSION 3.22)
project(both_libraries LANGUAGES CXX)

find_package(voraz 1 REQUIRED COMPONENTS huffman paths)

add_executable(program both_libraries.cpp)
target_link_libraries(program PRIVATE voraz::huffman voraz::paths)

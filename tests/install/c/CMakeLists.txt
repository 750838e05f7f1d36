cmake_minimum_required(VERSION 3.22)
project(round_trip LANGUAGES C)

find_package(voraz 1 REQUIRED)

add_executable(program round_trip.c)
target_link_libraries(program PRIVATE voraz::huffman)

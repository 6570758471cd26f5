# An ordinary project: nothing here knows about Shadowcut.
#
#   cmake -B build -G Ninja -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS="-O2 -g -fsanitize=address" \
#         -DCMAKE_C_COMPILER_LAUNCHER=shadowcut
#   cmake --build build
#   build/letters banana     prints the commonest letter
#   build/letters banana 9   reads nine bytes of a six-byte word, and ASan reports it
cmake_minimum_required(VERSION 3.16)
project(letters C)

add_library(histogram SHARED histogram.c)
add_executable(letters main.c)
target_link_libraries(letters PRIVATE histogram)

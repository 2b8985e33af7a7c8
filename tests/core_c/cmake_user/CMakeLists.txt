# A user's project. It takes the engine from a source folder if UNCUFF_SOURCE names one, else installed.
cmake_minimum_required(VERSION 3.14)
project(user LANGUAGES C CXX)

if(UNCUFF_SOURCE)
    add_subdirectory(${UNCUFF_SOURCE} uncuff)
else()
    find_package(uncuff 0.1 REQUIRED)
endif()

# The same program as C and as C++.
configure_file(rates.c rates.cpp COPYONLY)
add_executable(from_c rates.c)
add_executable(from_cpp ${CMAKE_CURRENT_BINARY_DIR}/rates.cpp)
target_link_libraries(from_c PRIVATE uncuff::uncuff)
target_link_libraries(from_cpp PRIVATE uncuff::uncuff)

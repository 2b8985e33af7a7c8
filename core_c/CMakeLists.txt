# The engine as the target uncuff::uncuff, for add_subdirectory() or, once installed, find_package(uncuff).
cmake_minimum_required(VERSION 3.14)
project(uncuff VERSION 0.1.0 LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(uncuff STATIC ${sources})
add_library(uncuff::uncuff ALIAS uncuff)
target_compile_features(uncuff PUBLIC c_std_99)
target_include_directories(uncuff PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    # With these, a link with --gc-sections drops each function that the program does not reach.
    target_compile_options(uncuff PRIVATE -ffunction-sections -fdata-sections)
endif()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/uncuff)
write_basic_package_version_file(uncuffConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(TARGETS uncuff EXPORT uncuff)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT uncuff NAMESPACE uncuff:: FILE uncuffConfig.cmake DESTINATION ${package})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/uncuffConfigVersion.cmake DESTINATION ${package})

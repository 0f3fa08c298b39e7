cmake_minimum_required(VERSION 3.16)
project(cloud CXX)

find_package(qnet 0.1 REQUIRED)
find_package(Threads REQUIRED)
add_executable(cloud cloud.cpp)
target_compile_features(cloud PRIVATE cxx_std_17)
target_link_libraries(cloud PRIVATE qnet::qnet Threads::Threads)

cmake_minimum_required(VERSION 3.16)
project(integrate C)

find_package(qnet 0.1 REQUIRED)
add_executable(integrate integrate.c)
target_link_libraries(integrate PRIVATE qnet::static m)

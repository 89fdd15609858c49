add_executable(bench_order EXCLUDE_FROM_ALL benchmark/order_peer.cpp)
# Boost's own headers raise warnings where they are inlined.
target_compile_options(bench_order PRIVATE -w)

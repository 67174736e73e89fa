"""The other side of each benchmark. A task prints its figures, seconds first."""

import statistics
import sys
import time

import numpy


def median_seconds(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def require_openblas():
    with open("/proc/self/maps") as maps:
        if "openblas" not in maps.read():
            sys.exit("numpy is not using OpenBLAS: install libopenblas0-pthread")


def dgemm(size):
    require_openblas()
    a, b, c = numpy.random.default_rng(1).random((3, int(size), int(size)))
    print(median_seconds(lambda: numpy.matmul(a, b, out=c), 5))


globals()[sys.argv[1]](*sys.argv[2:])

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


def invert(size):
    from scipy.linalg import lapack

    require_openblas()
    n = int(size)
    a = numpy.asfortranarray(numpy.random.default_rng(1).random((n, n)) + n * numpy.eye(n))
    room = int(lapack.dgetri_lwork(n)[0])

    def work():
        lu, pivots, _ = lapack.dgetrf(a, overwrite_a=True)
        lapack.dgetri(lu, pivots, lwork=room, overwrite_lu=True)

    print(median_seconds(work, 1))


def read_graph(edges):
    """Numbers the pages as they are first named, as siterank does."""
    import igraph

    numbers = {}
    with open(edges) as lines:
        next(lines)
        links = [[numbers.setdefault(name, len(numbers)) for name in line.rstrip("\n").split("\t")] for line in lines]
    return igraph.Graph(n=len(numbers), edges=links, directed=True)


def prpack(edges, damping):
    graph = read_graph(edges)

    def work():
        graph.pagerank(damping=float(damping), implementation="prpack")

    first = median_seconds(work, 1)
    print(first if first > 0.5 else median_seconds(work, 5))


def three(edges):
    graph = read_graph(edges)
    print(median_seconds(lambda: (graph.pagerank(), graph.authority_score(), graph.hub_score(), graph.indegree()), 1))


globals()[sys.argv[1]](*sys.argv[2:])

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


def solve(size):
    from scipy.linalg import lapack

    require_openblas()
    n = int(size)
    a = numpy.asfortranarray(numpy.random.default_rng(1).random((n, n)) + n * numpy.eye(n))

    def work():
        lu, pivots, _ = lapack.dgetrf(a, overwrite_a=True)
        lapack.dgetrs(lu, pivots, numpy.ones(n))

    print(median_seconds(work, 1))


def read_and_rank(edges, damping):
    """Prints the time to read an unpacked edge list, and the time to rank it."""
    import igraph

    with open(edges) as lines, open(edges + ".ncol", "w") as plain:
        next(lines)
        plain.writelines(lines)
    start = time.perf_counter()
    graph = igraph.Graph.Read_Ncol(edges + ".ncol")
    read = time.perf_counter()
    graph.pagerank(damping=float(damping), implementation="prpack")
    print(read - start, time.perf_counter() - read)


def read_graph(edges):
    """Numbers the pages as they are first named, as siterank does."""
    import igraph

    numbers = {}
    with open(edges) as lines:
        next(lines)
        rows = [line.rstrip("\n").split("\t") for line in lines]
    links = [[numbers.setdefault(name, len(numbers)) for name in row[:2]] for row in rows]
    graph = igraph.Graph(n=len(numbers), edges=links, directed=True)
    if len(rows[0]) > 2:
        graph.es["weight"] = [float(row[2]) for row in rows]
    return graph


def prpack(edges, damping):
    graph = read_graph(edges)
    weights = graph.es["weight"] if graph.is_weighted() else None

    def work():
        graph.pagerank(damping=float(damping), weights=weights, implementation="prpack")

    first = median_seconds(work, 1)
    print(first if first > 0.5 else median_seconds(work, 5))


def three(edges):
    graph = read_graph(edges)
    print(median_seconds(lambda: (graph.pagerank(), graph.authority_score(), graph.hub_score(), graph.indegree()), 1))


globals()[sys.argv[1]](*sys.argv[2:])

"""A family of graphs and the packet loss on their links (Assumptions 1 and 2)."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from . import _guards
from ._linalg import Array
from .graphs import few, read_graphs

__all__ = ["Network"]

Seed = int | np.random.Generator | None

MAX_ENTRIES = 50_000_000  # of any stack of dense matrices: 400 MB
MAX_MODES = 2**18


class Network:
    """Undirected graphs on one set of agents, whose links lose packets.

    Parameters
    ----------
    graphs : graph or list of graphs
        networkx graphs, aligned by node label, or 0/1 adjacency matrices (arrays, nested
        lists, scipy sparse). Self-loops are ignored. Weights and parallel edges are
        dropped with a warning, since Lemma 1 is false for weighted graphs.
    p : float
        The probability that a packet *arrives*.
    correlation : float
        The correlation ρ between the two directions of a link: 0 is independent loss,
        1 is symmetric loss, and the least possible is −min(p, 1−p)/max(p, 1−p).

    Examples
    --------
    >>> import lossynet as ln, networkx as nx
    >>> net = ln.Network([nx.path_graph(3), nx.complete_graph(3)], p=0.5)
    >>> net
    Network of 3 agents, 2 graph(s) with 2 to 3 links, p = 0.5, correlation = 0
    >>> [round(end, 6) for end in net.spectral_interval]
    [1.0, 3.0]
    """

    def __init__(self, graphs: Any, p: float = 0.5, correlation: float = 0.0) -> None:
        self._p = p = _guards.probability(p)
        self._correlation = rho = _guards.number("correlation", correlation)
        least = -min(p, 1 - p) / max(p, 1 - p)
        if not least - 1e-12 <= rho <= 1:
            raise ValueError(
                f"correlation is {rho:g}; at p = {p:g} it must be between {least + 0:g} and 1"
            )
        self._nodes, self._links = read_graphs(graphs)
        # The chance of each outcome on one link: neither, only i, only j or both receive.
        single = min(p * (1 - p) * (1 - rho), p, 1 - p)
        self._outcomes = np.array([1 - p - single, single, single, p - single])
        self._outcomes[self._outcomes < 1e-14 * single] = 0  # rounding at the least ρ

    @property
    def p(self) -> float:
        """The probability that a packet arrives."""
        return self._p

    @property
    def correlation(self) -> float:
        """The correlation between the two directions of a link."""
        return self._correlation

    @property
    def nodes(self) -> list[Hashable]:
        """The node labels, in the order of every matrix: that of the first graph."""
        return list(self._nodes)

    @property
    def n_agents(self) -> int:
        """The number of agents, N."""
        return len(self._nodes)

    @property
    def n_graphs(self) -> int:
        """The number of graphs in the family."""
        return len(self._links)

    @cached_property
    def laplacians(self) -> Array:
        """The loss-free Laplacians, read-only, with shape (graphs, N, N)."""
        self._fits(self.n_graphs, _guards.USE_THEOREM2 + ", given bounds on the eigenvalues")
        everything = [np.ones((1, 2 * len(links)), dtype=bool) for links in self._links]
        stack = np.concatenate([self._assemble(j, ones) for j, ones in enumerate(everything)])
        stack.flags.writeable = False
        return stack

    @cached_property
    def spectral_interval(self) -> tuple[float, float]:
        """The tightest (lower, upper) of Assumption 1; a disconnected graph is a ValueError."""
        for j, links in enumerate(self._links):
            adjacency = sparse.coo_matrix((np.ones(len(links)), links.T), (self.n_agents,) * 2)
            count, component = connected_components(adjacency, directed=False)
            if count > 1:
                cut_off = np.flatnonzero(component != np.bincount(component).argmax())
                raise ValueError(
                    f"graphs[{j}] is disconnected: the nodes {few(self._nodes[i] for i in cut_off)}"
                    " are cut off, and Assumption 1 needs every graph connected; theorem1_bound, "
                    "exact_h2 and monte_carlo_h2 do not"
                )
        spectra = np.linalg.eigvalsh(self.laplacians)
        return float(spectra[:, 1].min()), float(spectra[:, -1].max())

    def sample_laplacians(self, graph: int = 0, samples: int = 1000, seed: Seed = 1) -> Array:
        """Draw lossy Laplacians L̃ of one graph, with shape (samples, N, N).

        Row i holds what agent i received. `seed` is an int, a NumPy generator, or None
        for fresh randomness.

        Examples
        --------
        >>> import lossynet as ln
        >>> ln.Network([[0, 1], [1, 0]], p=0.5).sample_laplacians(samples=10).shape
        (10, 2, 2)
        """
        graph, samples = self._index("graph", graph), _guards.whole("samples", samples, 1)
        self._fits(samples, "draw fewer samples at a time; " + _guards.USE_THEOREM2)
        return self._assemble(graph, self._arrivals(graph, samples, np.random.default_rng(seed)))

    def modes(self, graph: int = 0) -> list[tuple[float, Array]]:
        """List (probability, Laplacian) for each loss pattern of one graph that can occur.

        There are 4^links of them, or 2^links under symmetric loss.

        Examples
        --------
        >>> import lossynet as ln
        >>> [round(chance, 2) for chance, _ in ln.Network([[0, 1], [1, 0]], p=0.9).modes()]
        [0.01, 0.09, 0.09, 0.81]
        """
        chances, laplacians = self._mode_arrays(self._index("graph", graph))
        return list(zip(chances.tolist(), laplacians, strict=True))

    def __repr__(self) -> str:
        counts = sorted({len(links) for links in self._links})
        span = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else counts[0]
        return (
            f"Network of {self.n_agents} agents, {self.n_graphs} graph(s) with {span} links, "
            f"p = {self.p:g}, correlation = {self.correlation:g}"
        )

    # What follows serves the other modules of the package.

    def _count_modes(self, graph: int) -> int:
        count = int(np.count_nonzero(self._outcomes)) ** len(self._links[graph])
        advice = 'theorem1_bound(method="moments") and exact_h2 need no list of modes'
        _guards.within_limit(f"the number of modes of graphs[{graph}]", count, MAX_MODES, advice)
        self._fits(count, advice)
        return int(count)

    def _mode_arrays(self, graph: int) -> tuple[Array, Array]:
        possible, count = np.flatnonzero(self._outcomes), self._count_modes(graph)
        place = len(possible) ** np.arange(len(self._links[graph]))
        outcome = possible[np.arange(count)[:, None] // place % len(possible)]
        arrived = np.hstack([outcome % 2 == 1, outcome >= 2])
        return self._outcomes[outcome].prod(axis=1), self._assemble(graph, arrived)

    def _arrivals(self, graph: int, samples: int, rng: np.random.Generator) -> NDArray[np.bool_]:
        # One draw decides a link: each direction owns a stretch of length p of [0, 1), and
        # the two overlap by the chance that both packets arrive.
        draw, single = rng.random((samples, len(self._links[graph]))), self._outcomes[1]
        return np.concatenate([draw < self.p, (single <= draw) & (draw < self.p + single)], axis=1)

    def _assemble(self, graph: int, arrived: NDArray[np.bool_]) -> Array:
        """Build Laplacians from rows of arrivals: first "i hears j" for each link, then back."""
        n, (i, j) = self.n_agents, self._links[graph].T
        entries = np.zeros((n * n, len(arrived)), dtype=np.int8)
        entries[np.concatenate([i * n + j, j * n + i])] = -arrived.T.view(np.int8)
        flat = entries.T.astype(float, order="C")
        flat[:, :: n + 1] = -entries.reshape(n, n, -1).sum(axis=1, dtype=np.int32).T
        return flat.reshape(-1, n, n)

    def _fits(self, matrices: int, advice: str) -> None:
        what = f"the number of entries in {matrices:,} dense Laplacian(s)"
        _guards.within_limit(what, matrices * self.n_agents**2, MAX_ENTRIES, advice)

    def _index(self, name: str, value: Any) -> int:
        integer = isinstance(value, int | np.integer) and not isinstance(value, bool)
        if not integer or not 0 <= value < self.n_graphs:
            raise ValueError(
                f"{name} is {value!r}; it must be an index into graphs, 0 to {self.n_graphs - 1}"
            )
        return int(value)

    def _sequence(self, prefix: Sequence[int], cycle: Sequence[int]) -> tuple[list[int], list[int]]:
        checked = []
        for name, entries in {"prefix": prefix, "cycle": cycle}.items():
            if not isinstance(entries, Iterable):
                raise ValueError(f"{name} is {entries!r}; it must be a list of indices into graphs")
            checked.append([self._index(f"{name}[{k}]", j) for k, j in enumerate(entries)])
        if not checked[1]:
            raise ValueError("cycle is empty; it needs at least one index into graphs")
        return checked[0], checked[1]

"""What must hold between the methods, on seeded random agents and families of graphs."""

import networkx as nx
import numpy as np
import pytest
from oracles import random_agent, random_network

import lossynet as ln

pytestmark = [
    pytest.mark.parametrize("disagreement", [False, True]),
    pytest.mark.parametrize("seed", range(12)),
]


def system(seed, graphs):
    return random_agent(seed, 1 + seed % 2, 1 + seed % 3), random_network(
        seed, 4 + seed % 2, graphs, 6
    )


def test_exact_is_below_theorem_1_is_below_theorem_2(seed, disagreement):
    agent, net = system(seed, graphs=3)
    exact = ln.worst_switching(agent, net, disagreement, max_cycle=3).h2
    first = ln.theorem1_bound(agent, net, disagreement).h2
    second = ln.theorem2_bound(agent, net.n_agents, net.p, net.spectral_interval, disagreement).h2
    assert 0 < exact < first <= second * (1 + 1e-6) < np.inf


def test_on_one_graph_theorem_1_is_exact(seed, disagreement):
    agent, net = system(seed, graphs=1)
    exact = ln.exact_h2(agent, net, disagreement=disagreement)
    assert ln.theorem1_bound(agent, net, disagreement).h2 == pytest.approx(exact, rel=1e-7)


def test_relabelling_the_nodes_changes_nothing(seed, disagreement):
    agent, net = system(seed, graphs=2)
    rng, family = np.random.default_rng(seed), []
    for L in net.laplacians:
        G = nx.empty_graph([f"node {i}" for i in rng.permutation(net.n_agents)])
        G.add_edges_from((f"node {i}", f"node {j}") for i, j in np.argwhere(L < 0))
        family.append(G)

    def results(n):
        exact = ln.exact_h2(agent, n, [0, 1, 1], [1], disagreement)
        return [exact, ln.theorem1_bound(agent, n, disagreement).h2, *n.spectral_interval]

    assert results(ln.Network(family, net.p, net.correlation)) == pytest.approx(
        results(net), rel=1e-6
    )

"""Remark 2: the static gain that minimises the bound of Theorem 2."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _guards, sdp
from ._linalg import Array, T, svec, symmetric_basis
from .agent import BLOCKS, Agent, as_block, drift_parts, parts, show
from .certificate import TINY, Bound, Groups, room_for, unstable_alone
from .theorem2 import end_points, mean_and_spread, theorem2_bound, trace_groups

__all__ = ["Design", "design_gain"]

MAX_DESIGN_ORDER = 12  # states, inputs, outputs or controls of one agent


@dataclass(frozen=True, repr=False, eq=False)
class Design:
    """A gain for u = −(L̃ ⊗ K)ξ and its certificate.

    Attributes
    ----------
    K : ndarray or None
        The gain, controls × states; None where no gain can be certified.
    agent : Agent or None
        The closed loop, with Ac − Bu K. With `effort`, its last outputs are effort·u.
    bound : Bound
        Theorem 2 applied afresh to the closed loop, or the reason why there is no gain.
    """

    K: Array | None
    agent: Agent | None
    bound: Bound

    def __repr__(self) -> str:
        if self.K is None:
            return f"No gain: {self.bound.reason}"
        return f"K = {show(self.K)}: {self.bound}"


def design_gain(
    agent: Agent,
    Bu: ArrayLike,
    n_agents: int,
    p: float,
    interval: tuple[float, float],
    disagreement: bool = False,
    *,
    effort: float = 0.0,
) -> Design:
    """Find the gain K in u = −(L̃ ⊗ K)ξ that minimises the bound of Theorem 2.

    The variables Y = Q⁻¹ and M = KY make this one SDP; lesson 10 derives it.

    Parameters
    ----------
    agent : Agent
        The open loop. Any Ac that it has stays in place.
    Bu : array_like
        How an agent's control enters its state, states × controls.
    n_agents, p, interval, disagreement
        As in `theorem2_bound`.
    effort : float
        Append effort·u to the output, so that the squared norm gains effort²·‖u‖².

    Returns
    -------
    Design

    Raises
    ------
    SolverError
        If the solver fails. A failure is never reported as "no gain".

    Examples
    --------
    >>> import lossynet as ln
    >>> integrator = ln.Agent(Ad=1, Bd=1, Cp=1)
    >>> design = ln.design_gain(integrator, 1, 20, p=0.5, interval=(1, 8), disagreement=True)
    >>> design.K.round(4)
    array([[0.2]])
    """
    groups = trace_groups(agent, n_agents, disagreement)
    p, lam = _guards.probability(p), end_points(*_guards.interval(interval), disagreement)
    effort, control = _guards.number("effort", effort, least=0), _control_matrix(agent, Bu)
    if reason := unstable_alone(agent, disagreement):
        return Design(None, None, Bound(np.inf, reason=reason))

    synthesis = _Synthesis(agent, control, effort, np.array(p), lam, groups)
    start = sdp.interior(synthesis.stability)
    if start is None:
        reason = (
            "Theorem 2 certifies no static gain at this p and interval. Check that Bu reaches "
            "every unstable mode, raise p or narrow the interval."
        )
        return Design(None, None, Bound(np.inf, reason=reason))
    optimum = sdp.minimise(synthesis.cost, synthesis.lmis, synthesis.centre(start))
    x = optimum.x + 1e-7 * optimum.inward  # the analysis below is the check on this point
    K = synthesis.gain(x)
    closed = _close_loop(agent, control, K, effort)
    bound = theorem2_bound(closed, n_agents, p, interval, disagreement)
    if not bound.h2 <= np.sqrt(synthesis.cost @ x) * (1 + 1e-5):
        raise sdp.SolverError("the closed loop does not achieve the bound that the design promised")
    return Design(K, closed, bound)


def _control_matrix(agent: Agent, Bu: ArrayLike) -> Array:
    control = as_block("Bu", _guards.real_array("Bu", Bu))
    control = np.zeros((agent.n_states, 1)) if control is None else control
    if len(control) != agent.n_states:
        raise ValueError(
            f"Bu has shape {control.shape}; it must have {agent.n_states} rows, one for each state"
        )
    order = max(*control.shape, agent.n_inputs, agent.n_outputs)
    advice = "reduce the agent's model first"
    _guards.within_limit("the agent's largest dimension", order, MAX_DESIGN_ORDER, advice)
    return control


def _close_loop(agent: Agent, Bu: Array, K: Array, effort: float) -> Agent:
    blocks = {name: getattr(agent, name) for name in BLOCKS} | {"Ac": agent.Ac - Bu @ K}
    if effort:
        for name in (name for name in BLOCKS if name[0] in "CD"):
            rows = -effort * K if name == "Cc" else np.zeros((len(K), blocks[name].shape[1]))
            blocks[name] = np.vstack([blocks[name], rows])
    return Agent(**blocks)


class _Synthesis:
    """The LMIs in x = (Y, M, Z₁, Z₂). Arrays have the axes (case, 1 + variable, row, column)."""

    def __init__(
        self, agent: Agent, Bu: Array, effort: float, p: Array, lam: Array, groups: Groups
    ):
        n, controls, w = agent.n_states, Bu.shape[1], agent.n_inputs
        bases = [
            np.ones((1, 1, 1)),
            symmetric_basis(n),
            np.eye(controls * n).reshape(-1, controls, n),
        ]
        bases += [symmetric_basis(w)] * len(groups)
        ends = np.cumsum([len(basis) for basis in bases])
        one, Y, M, *Zs = (
            np.pad(basis, [(end - len(basis), ends[-1] - end), (0, 0), (0, 0)])
            for basis, end in zip(bases, ends, strict=True)
        )
        self._Y, self._M, self._n_gain, self._groups = Y[None], M[None], ends[2], groups
        self.cost = sum(
            weight * np.einsum("vii->v", Z[1:]) for (_, weight), Z in zip(groups, Zs, strict=True)
        ) + np.zeros(ends[-1] - 1)

        def terms(*blocks: Array) -> list[Array]:
            return [term[:, None] for term in mean_and_spread(blocks, p, lam)]  # type: ignore[arg-type]

        def times_Y(own: tuple[Array, Array, Array], through: Array) -> list[Array]:
            """Mean and spread of a closed-loop block, times Y: linear in Y and M."""
            pairs = zip(terms(*own), terms(0 * through, through, 0 * through), strict=True)
            return [open_loop @ Y - feedback @ M for open_loop, feedback in pairs]

        # With F = (Ā − I)Y, the term Y − YĀᵀY⁻¹ĀY equals −F − Fᵀ − FᵀY⁻¹F. The second form
        # keeps its digits at small p, where Ā is close to I.
        F, spread = times_Y(drift_parts(agent), Bu)
        outputs = times_Y(parts(agent, "C"), np.zeros((agent.n_outputs, controls)))
        if effort:
            nothing = np.zeros((controls, n))
            outputs += times_Y((nothing, nothing, nothing), effort * np.eye(controls))
        C = np.concatenate(outputs, axis=-2)
        decay = _schur(-F - T(F), [(F, Y), (spread, Y), (C, one * np.eye(C.shape[-2]))])
        self.stability = decay[:, : self._n_gain, : 3 * n, : 3 * n]

        corner = -one * sum(T(D) @ D for D in terms(*parts(agent, "D")))
        for (rows, _), Z in zip(groups, Zs, strict=True):
            corner[rows] += Z
        self.lmis = [decay, _schur(corner, [(one * B, Y) for B in terms(*parts(agent, "B"))])]
        self._w = w

    def centre(self, start: Array) -> Array:
        """Turn a stabilising (Y, M) into a strict solution, by shrinking it and raising Z."""
        x = np.zeros(len(self.cost))
        x[: len(start)] = start
        w, size = self._w, self.stability.shape[-1]
        decay = sdp.evaluate(self.lmis[0], x)
        C = decay[:, size:, :size]
        x /= room_for(T(C) @ C, decay[:, :size, :size])
        trace = sdp.evaluate(self.lmis[1], x)
        B = trace[:, w:, :w]
        need = np.einsum("kii->k", T(B) @ np.linalg.solve(trace[:, w:, w:], B) - trace[:, :w, :w])
        x[len(start) :] = np.concatenate(
            [max(2 * need[rows].max(), TINY) * svec(np.eye(w)) for rows, _ in self._groups]
        )
        return x

    def gain(self, x: Array) -> Array:
        Y, M = sdp.evaluate(self._Y, x)[0], np.tensordot(x, self._M[0, 1:], axes=1)
        return np.linalg.solve(Y, M.T).T.astype(float)


def _schur(corner: Array, pairs: list[tuple[Array, Array]]) -> Array:
    """Return the block matrix that is definite when every P ≻ 0 and corner − Σ RᵀP⁻¹R ≻ 0."""
    n = start = corner.shape[-1]
    size = n + sum(P.shape[-1] for _, P in pairs)
    matrix = np.zeros((*corner.shape[:2], size, size))
    matrix[..., :n, :n] = corner
    for R, P in pairs:
        rows = slice(start, start := start + P.shape[-1])
        matrix[..., rows, :n], matrix[..., :n, rows], matrix[..., rows, rows] = R, T(R), P
    return matrix

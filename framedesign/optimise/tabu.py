"""A tabu search on the master's rows: good solutions in a fraction of a MILP's time."""

import numpy as np

from framedesign.arrays import Array, Indices


def tabu_search(
    group: Indices,
    cost: Array,
    matrix: Array,
    room: Array,
    start: Indices,
    penalty: float,
    steps: int,
    rng: np.random.Generator,
) -> tuple[Indices, Array]:
    """Return the solutions that several walkers pass through, and how far each breaks the rows.

    Each step gives one group another trial. A row's weight grows while it is broken and fades
    while it is not, so a walker swings to and fro across the edge of what passes.

    Args:
        start: (walkers, groups) the trial that each group has at first.
    """
    walkers, groups = start.shape
    each, taken = np.arange(walkers), start.copy()
    effect, price = np.ascontiguousarray(matrix.T, dtype=np.float32), cost.astype(np.float32)
    over = (effect[taken].sum(axis=1) - room.astype(np.float32))[:, None]
    moves, gains = effect - effect[taken[:, group]], price - price[taken[:, group]]
    weights = np.full((walkers, len(room), 1), 0.05 * penalty, dtype=np.float32)
    banned = np.zeros((walkers, len(group)), dtype=np.int32)
    banned[each[:, None], taken] = steps
    bans = rng.integers(3, 6 + groups // 2, (steps, walkers)) + np.arange(steps)[:, None]
    path, excess = np.empty((steps, walkers, groups), dtype=np.intp), np.empty((steps, walkers))
    work, first = np.empty_like(moves), np.searchsorted(group, np.arange(groups + 1)).tolist()
    # max(move + over, 0) = max(move, -over) + over, whose last term is the same for every move.
    for step in range(steps):
        scores = (np.maximum(moves, -over, out=work) @ weights)[..., 0] + gains
        scores[banned > step] = np.inf
        new = scores.argmin(axis=1)
        for walker, (trial, moved) in enumerate(
            zip(new.tolist(), group[new].tolist(), strict=True)
        ):
            own, change = slice(first[moved], first[moved + 1]), moves[walker, trial].copy()
            over[walker] += change
            moves[walker, own] -= change
            gains[walker, own] -= gains[walker, trial]
            banned[walker, taken[walker, moved]], banned[walker, trial] = bans[step, walker], steps
            taken[walker, moved] = trial
        broken = np.maximum(over[:, 0], 0)
        path[step], excess[step] = taken, broken.sum(axis=1)
        weights[..., 0] *= np.where(broken, 1.25, np.where(excess[step, :, None], 0.99, 0.7))
        np.minimum(np.maximum(weights, 0.005 * penalty, out=weights), 5 * penalty, out=weights)
    return path.reshape(-1, groups), excess.ravel()

"""The search for the cheapest catalogue design that reaches a limit or shakedown factor."""

from framedesign.optimise.plastic.branch_and_cut import Tree
from framedesign.optimise.plastic.cuts import CutPool
from framedesign.optimise.plastic.cycles import Cycles
from framedesign.optimise.plastic.descent import Descent, Stride, merit
from framedesign.optimise.plastic.search import PlasticSearch, Tried

_MARGINS = (0.15, 0.05, 0.02)
# The effort is counted in nodes and designs, as seconds would not give the same answer twice.
_NODES, _NODES_AFTER_DESCENT = 6000, 400
_DESIGNS, _DESIGNS_PER_GROUP = 100, 25
_DIVE_EVERY = 200  # nodes


def select(search: PlasticSearch, pool: CutPool) -> None:
    """Find the best design that the effort allows, and a bound on all the others."""
    candidates = search.candidates
    groups, tree = len(candidates.starts), Tree(search, pool)
    try:
        for margin in _MARGINS:
            tree.dive(margin, 20 + 5 * groups)
        if search.corners or search.demands:
            if search.standing is None:
                _branch(search, tree, _NODES_AFTER_DESCENT, _DESIGNS)
            if not tree.finished:
                _descend(search, Cycles(candidates, search.target) if search.corners else pool)
            _branch(search, tree, _NODES_AFTER_DESCENT, _DESIGNS // 2)
        else:
            _branch(search, tree, _NODES, _DESIGNS + _DESIGNS_PER_GROUP * groups)
    finally:
        search.bound = tree.bound or None


def _branch(search: PlasticSearch, tree: Tree, nodes: int, designs: int) -> None:
    nodes, designs = tree.nodes + nodes, len(search.visited) + designs
    while not tree.finished and tree.nodes < nodes and len(search.visited) < designs:
        tree.step()
        if tree.nodes % _DIVE_EVERY == 0:
            tree.dive(0.004, 4)


def _descend(search: PlasticSearch, known: CutPool | Cycles) -> None:
    """Descend from several starts; then bar each group's section in turn, to leave the optimum."""
    candidates, descent = search.candidates, Descent(search, known)
    starts = [search.standing.choice if search.standing else None, candidates.present()]
    found: list[Tried] = []
    for start in starts:
        if start is not None:
            found.append(descent.descend(descent.assess(start), Stride(reach=0.7)))
    if not any(design.passes for design in found):
        strongest = descent.assess(candidates.least(-candidates.strength()))
        found.append(descent.descend(strongest, Stride(reach=1.0)))
    best = min(found, key=merit)
    for _ in range(_KICKS if best.passes else 0):
        following = descent.descend(best, Stride(reach=0.7, size=14, patience=5))
        if following is best:
            break
        best = following


_KICKS = 4

"""A rival: pymoo's genetic algorithm, on each group's rank in its list by weight."""

from contextlib import suppress
from itertools import count

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.sampling.rnd import IntegerRandomSampling

from framedesign.optimise.problem import OutOfTime

POPULATION = 30
PENALTY = 1.0  # the share of the mass that a utilisation of 1 too much is worth
PATIENCE = 40  # generations without gain before a fresh population


class _Sizing(Problem):
    def __init__(self, search):
        self.search, self.worst = search, np.inf
        self.lists = [rows[np.argsort(search.table.A[rows])] for rows in search.options]
        last = np.array([len(rows) - 1 for rows in self.lists])
        super().__init__(n_var=len(last), n_obj=1, xl=0, xu=last, vtype=int)

    def _evaluate(self, genes, out, *args, **kwargs):
        out["F"] = np.array([self._fitness(own) for own in genes.astype(int)])

    def _fitness(self, genes):
        search = self.search
        rows = np.array([own[gene] for own, gene in zip(self.lists, genes, strict=True)])
        if rows.tobytes() not in search.visited:
            cost = search.prices(np.arange(len(rows)), rows).sum()
            if cost > self.worst:  # it cannot survive, so no analysis is spent on it
                return cost
            search.assess_rows(rows)
        cost, excess = search.visited[rows.tobytes()]
        if np.isinf(excess):
            return 1e15 / cost
        # The step keeps a population from settling on designs that just fail.
        return cost * (1 + PENALTY * excess + 0.02 * (excess > 0))


class _Creep(Mutation):
    """Moves about 1.5 genes each by a few places, and further in a long list."""

    def _do(self, problem, genes, *args, random_state=None, **kwargs):
        rng, shape = random_state, genes.shape
        steps = rng.geometric(1 / (1 + problem.xu / 30), shape) * rng.choice([-1, 1], shape)
        moved = genes + steps * (rng.random(shape) < 1.5 / problem.n_var)
        return np.clip(moved, 0, problem.xu).astype(int)


def genetic(search):
    """Evolve populations, one after another, until the search's time is up."""
    problem = _Sizing(search)
    with suppress(OutOfTime):
        for seed in count(1):
            algorithm = GA(
                pop_size=POPULATION,
                sampling=IntegerRandomSampling(),
                crossover=UniformCrossover(),
                mutation=_Creep(),
            )
            algorithm.setup(problem, termination=NoTermination(), seed=seed)
            problem.worst, best, idle = np.inf, np.inf, 0
            while idle < PATIENCE:
                search.check_time()
                algorithm.next()
                fitness = algorithm.pop.get("F")
                idle = 0 if fitness.min() < best else idle + 1
                best, problem.worst = fitness.min(), fitness.max()

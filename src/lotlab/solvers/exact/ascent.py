"""Raises the bound of one node by subgradient steps on the shares."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lotlab._ext.relaxation import Relaxation
from lotlab.model.arrays import Floats
from lotlab.solvers.exact.scopes import Scope

# Polyak's step aims at the best plan's cost, but at first only this far above the bound. The
# distance doubles after each round that rises by half of it.
FIRST_AIM = 0.02
# It is then multiplied by theta, which grows with each new best bound and shrinks otherwise.
LARGEST_THETA, GROWTH, SHRINKAGE = 1.4, 0.1, 0.05
# A long ascent zigzags along a ridge: it needs more momentum, and steps that shrink more slowly.
FIRST_MOMENTUM, LAST_MOMENTUM, STEPS_TO_HALFWAY = 0.4, 0.9, 100
NEWEST_VOTE_WEIGHT = 0.15
# Branch once a patience's worth of rounds leaves more than this part of the gap.
STALLED_AT_ROOT, STALLED_BELOW = 0.8, 0.7
FEWEST_ROOT_ROUNDS = 4


@dataclass
class Climb:
    """Where the ascent at one node has got to."""

    bound: float  # for the plans that the node still holds
    discarded: float = math.inf  # the least bound of those that closing setups took out of it
    shares: Floats | None = None  # the best found
    votes: Floats | None = None  # a running average
    steps: int = 0


def ascend(
    relaxation: Relaxation,
    scope: Scope,
    bound: float,
    *,
    at_root: bool,
    after_round: Callable[[Climb], bool],
) -> Climb:
    """Step until the bound reaches the cutoff or stalls, or `after_round` returns False.

    Each round of steps ends by looking for plans, and by closing the setups that cannot be part of
    a better one.
    """
    # Trees grow quickly with the horizon, so a long one gets more steps before it is split.
    periods = relaxation.votes.shape[1]
    round_length = min(max(periods // 6, 5), 40)
    patience = max(round(periods**2 / 180 / round_length), 1)

    relaxation.focus(scope.first, scope.end)
    relaxation.moves[scope.shares] = 0
    climb, best, theta = Climb(bound), -math.inf, LARGEST_THETA
    reach, best_before = FIRST_AIM, 0.0
    gaps: list[float] = []
    while True:
        climb.steps += 1
        freshness = STEPS_TO_HALFWAY / (STEPS_TO_HALFWAY + climb.steps)
        ends_round = climb.steps % round_length == 0
        value = relaxation.evaluate(ends_round)
        climb.bound = max(climb.bound, value)
        if climb.bound >= scope.cutoff():
            return climb
        if value > best:
            best, theta = value, min(theta * (1 + GROWTH), LARGEST_THETA)
            climb.shares = relaxation.shares[scope.shares].copy()
        else:
            theta *= 1 - SHRINKAGE * max(freshness, 1 / 3)
        if climb.votes is None:
            climb.votes = relaxation.votes.copy()
        climb.votes += NEWEST_VOTE_WEIGHT * (relaxation.votes - climb.votes)

        if relaxation.squared_norm == 0:
            # Everyone who pays for a setup uses it, so the chains together cost just the bound.
            scope.find_plans(np.ceil(relaxation.votes), climb.votes, polish=False)
            return climb
        if ends_round or scope.best_cost() == math.inf:
            scope.find_plans(relaxation.votes, climb.votes, polish=ends_round)
            if climb.bound >= scope.cutoff():
                return climb
        if ends_round:
            least_penalty = relaxation.close_setups(scope.cutoff() - value)
            climb.discarded = min(climb.discarded, value + least_penalty)
            racing = 0 < best_before * (1 + reach / 2) <= best
            if racing:
                reach *= 2
            best_before = best
            gaps.append(scope.cutoff() - best)
            if not after_round(climb) or (not racing and _stalled(gaps, patience, at_root)):
                return climb

        aim = min(scope.best_cost(), best * (1 + reach) or math.inf)
        momentum = LAST_MOMENTUM + (FIRST_MOMENTUM - LAST_MOMENTUM) * freshness
        relaxation.step(theta * (aim - value) / relaxation.squared_norm, momentum)


def _stalled(gaps: list[float], patience: int, at_root: bool) -> bool:
    if len(gaps) <= patience or (at_root and len(gaps) < FEWEST_ROOT_ROUNDS):
        return False
    return gaps[-1] > gaps[-1 - patience] * (STALLED_AT_ROOT if at_root else STALLED_BELOW)

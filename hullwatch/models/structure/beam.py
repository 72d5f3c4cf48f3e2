"""An Euler-Bernoulli beam of varying section on an elastic foundation, by finite elements. Any consistent units."""

from collections.abc import Sequence

import numpy as np

from hullwatch.models.units import Array


def _element_matrices(length: float) -> tuple[Array, Array]:
    """For cubic shape functions: the stiffness for EI = 1, and the integral of their products."""
    scale = np.outer([1, length, 1, length], [1, length, 1, length])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / length**3
    overlap = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) * length / 420
    return bending * scale, overlap * scale


def deflection(nodes: Array, rigidity: Array, foundation: Array, pins: Sequence[int], load: Array) -> Array:
    """The deflection at each node, for each load case.

    `rigidity` (EI), `foundation` (force a unit length and deflection) and `load` (force a unit length) go by
    element. A load may vary linearly: its shape is (element, 2 ends, case).
    """
    unknowns = 2 * len(nodes)  # A deflection and a slope at each node.
    stiffness = np.zeros((unknowns, unknowns))
    forces = np.zeros((unknowns, load.shape[2]))
    for element, length in enumerate(np.diff(nodes)):
        bending, overlap = _element_matrices(length)
        own = slice(2 * element, 2 * element + 4)
        stiffness[own, own] += rigidity[element] * bending + foundation[element] * overlap
        start, end = load[element]
        slope = (end - start) / length
        forces[own] += overlap @ np.stack([start, slope, end, slope])
    free = np.setdiff1d(np.arange(len(forces)), 2 * np.array(pins, int))
    result = np.zeros_like(forces)
    result[free] = np.linalg.solve(stiffness[np.ix_(free, free)], forces[free])
    return result[::2]

"""Compiled loops over the samples and the series of a profile. Importing this loads numba."""

import math

from .._numerics.arrays import Floats, Indices
from ..generated._shared.compiling import kernel
from .profile import LOG_B, LOG_IN_PLANE, SLOWNESS, TERMS
from .quadrature import CHANNELS, DEPTH, NODES_THEN_ENDS, ORDER, ROOM, WEIGHT, WEIGHTS

FINGERPRINT = f"{TERMS} {ORDER} {ROOM}"


@kernel
def count_rough(values: Floats, limit: float) -> int:
    """How many fourth differences exceed that share of their value, or have no positive value."""
    count = 0
    for n in range(len(values) - 4):
        middle = values[n + 2]
        outer, inner = values[n] + values[n + 4], values[n + 1] + values[n + 3]
        count += not abs(outer - 4.0 * inner + 6.0 * middle) < limit * middle
    return count


@kernel
def tabulate(
    edges: Floats, series: Floats, left: Floats, right: Floats, starts: Indices, table: Floats
) -> None:
    """Fill a ``Quadrature``. The intervals are in order of depth, and do not overlap."""
    part, panel, last = 0, 0, len(edges) - 2
    for n in range(len(left)):
        while panel < last and edges[panel + 1] <= left[n]:
            panel += 1
        starts[n], low = part, left[n]
        while True:
            front, rear = edges[panel], edges[panel + 1]
            is_last = panel == last or rear >= right[n]
            half = ((right[n] if is_last else rear) - low) / 2.0
            stretch = 2.0 / (rear - front)
            for node in range(ROOM):
                table[part, DEPTH, node] = low + half * NODES_THEN_ENDS[node]
                table[part, WEIGHT, node] = half * WEIGHTS[node]
            for channel in range(len(series)):
                for node in range(ROOM):  # Clenshaw's recurrence.
                    x = (low - front + half * NODES_THEN_ENDS[node]) * stretch - 1.0
                    this, after = 0.0, 0.0
                    for degree in range(TERMS - 1, 0, -1):
                        this, after = (
                            2.0 * x * this + (series[channel, panel, degree] - after),
                            this,
                        )
                    value = x * this + (series[channel, panel, 0] - after)
                    table[part, CHANNELS + channel, node] = value
            part += 1
            if is_last:
                break
            low, panel = rear, panel + 1
    starts[len(left)] = part


@kernel
def halve(
    edges: Floats, starts: Indices, table: Floats, area: Floats, bypass: Floats, halves: Floats
) -> bool:
    """Add up the resistance, capacity and sideways conductance of each half of each slice.

    ``area`` and ``bypass`` are the frame's at the nodes, or empty where it is flat. The result is
    whether all the sums are positive.
    """
    positive, curved, isotropic = True, len(area) > 0, table.shape[1] == CHANNELS + LOG_IN_PLANE
    for n in range(len(edges) - 1):
        over_width = 1.0 / (edges[n + 1] - edges[n])
        for part in range(starts[n], starts[n + 1]):
            for node in range(ORDER):
                b = math.exp(table[part, CHANNELS + LOG_B, node])
                slowness = table[part, CHANNELS + SLOWNESS, node]
                resistivity, capacity, along = slowness / b, slowness * b, b / slowness
                if not isotropic:
                    along = math.exp(table[part, CHANNELS + LOG_IN_PLANE, node])
                if curved:
                    resistivity /= area[part, node]
                    capacity *= area[part, node]
                    along *= bypass[part, node]
                lean = 2.0 * (table[part, DEPTH, node] - edges[n]) * over_width - 1.0
                for half in range(2):
                    weight = table[part, WEIGHT, node] * (0.5 + lean if half else 0.5 - lean)
                    halves[2 * n + half, 0] += weight * resistivity
                    halves[2 * n + half, 1] += weight * capacity
                    halves[2 * n + half, 2] += weight * along
        for column in range(3):
            positive &= (halves[2 * n, column] > 0.0) & (halves[2 * n + 1, column] > 0.0)
    return positive

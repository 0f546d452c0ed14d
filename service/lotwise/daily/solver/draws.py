"""Demand paths. The same request always draws the same ones.

Each day's demand is a standard normal number, sent through that day's distribution. The number has three parts: a level
that wanders, a swing that fades within days, and the day's own noise. The first two tie the days of a path together.

The draws are stratified. A row gives one lane to each 64th of the normal distribution, and the blocks of one day take
rows from different parts of each 64th. So few paths already show a day's distribution closely.
"""

from functools import cache
from math import sqrt

import numpy as np
from scipy.special import ndtri

from ...runtime.jit import jit
from .records import LANES, REAL, WHOLE, Floats, Record, Records

SLICES = 64  # of each lane's stratum
SHUFFLES = 32  # rows for each slice
POOL_SEED = 20_260_302
NOISE, LEVEL, SWING = range(3)

DRAW = np.dtype(
    [
        ("at_least", REAL),  # booked orders, or all of a demand that does not vary
        ("scale", REAL),  # measured demand is scale × max(offset + z, 0)³
        ("offset", REAL),
        ("steps", WHOLE),  # counted demand is how many entries of this row of `steps` lie below z; −1 if measured
        ("level_part", REAL),  # the squares of the three parts sum to 1
        ("swing_part", REAL),
        ("noise_part", REAL),
        ("level_memory", REAL),  # the correlation with the day before
        ("swing_memory", REAL),
    ],
    align=True,
)


@cache
def normal_rows() -> Floats:
    """By slice, shuffle and lane. Each row is written twice, so that it can be read from any lane on."""
    random = np.random.Generator(np.random.PCG64(POOL_SEED))
    shape = (SLICES, SHUFFLES, LANES)
    strata = np.argsort(random.random(shape), axis=2)
    within_slice = (np.argsort(random.random(shape), axis=1) + 0.5) / SHUFFLES
    slices = np.arange(SLICES)[:, None, None]
    # Odd strata count their slices downward, so that a row is not high in every stratum at once.
    within_stratum = (np.where(strata % 2, SLICES - 1 - slices, slices) + within_slice) / SLICES
    rows: Floats = ndtri((strata + within_stratum) / LANES)
    return np.concatenate([rows, rows], axis=2).ravel()


@jit
def scrambled(first: int, second: int) -> int:
    """A hash of two counters: the finaliser of SplitMix64 (Steele, Lea and Flood 2014)."""
    bits = np.uint64(first) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(second) + np.uint64(1)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@jit
def spread_out(block: int) -> int:
    """0, 32, 16, 48, 8…: however many blocks there are, their slices lie evenly apart."""
    position, step = 0, SLICES // 2
    while step:
        position += step * (block % 2)
        block, step = block // 2, step // 2
    return position


@jit
def row_start(stream: int, part: int, day: int, block: int) -> int:
    """Where in `normal_rows` the draws for these lanes begin."""
    of_day = scrambled(scrambled(stream, part), day)
    of_block = scrambled(of_day, block)
    shuffle, first_lane = of_block % SHUFFLES, of_block // SHUFFLES % LANES
    row = (spread_out(block) ^ (of_day % SLICES)) * SHUFFLES + shuffle
    return row * 2 * LANES + first_lane


@jit
def drift(state: Floats, memory: float, news: Floats) -> None:
    fresh = sqrt(1 - memory * memory)
    for lane in range(LANES):
        state[lane] = memory * state[lane] + fresh * news[lane]


@jit
def count_steps(steps: Floats, normals: Floats, counts: Floats) -> None:
    """A binary search in every lane at once. There are one fewer steps than a power of two."""
    for lane in range(LANES):
        counts[lane] = 0.0
    stride = (len(steps) + 1) // 2
    while stride:
        for lane in range(LANES):
            counts[lane] += stride * (normals[lane] > steps[np.uint32(counts[lane] + (stride - 1))])
        stride //= 2


@jit
def to_demand(day: Record, steps: Floats, normals: Floats, demand: Floats) -> None:
    scale, offset, at_least = day.scale, day.offset, day.at_least
    if day.steps >= 0:
        count_steps(steps[day.steps], normals, demand)
    else:
        for lane in range(LANES):
            root = max(offset + normals[lane], 0.0)
            demand[lane] = scale * root * root * root
    for lane in range(LANES):
        demand[lane] = max(demand[lane], at_least)


def draw_paths(days: Records, steps: Floats, pool: Floats, stream: int, scratch: Floats, demand: Floats) -> None:
    """Fill `demand`, by block, day and lane. Different streams are independent. `scratch` has three rows."""
    level, swing, normals = scratch[0], scratch[1], scratch[2]
    for block in range(len(demand)):
        for lane in range(LANES):
            level[lane] = swing[lane] = 0.0
        for today in range(demand.shape[1]):
            day = days[today]
            drift(level, day.level_memory if today else 0.0, pool[row_start(stream, LEVEL, today, block) :])
            drift(swing, day.swing_memory if today else 0.0, pool[row_start(stream, SWING, today, block) :])
            noise = pool[row_start(stream, NOISE, today, block) :]
            level_part, swing_part, noise_part = day.level_part, day.swing_part, day.noise_part
            for lane in range(LANES):
                normals[lane] = level_part * level[lane] + swing_part * swing[lane] + noise_part * noise[lane]
            to_demand(day, steps, normals, demand[block, today])

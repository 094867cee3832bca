"""Prints seeded values as JSON: each one's pickle in hex, and its str."""

import json
import pickle
import sys

import numpy as np

random = np.random.default_rng(int(sys.argv[1]))
SHAPES = [(), (0,), (0, 3), (1,), (3,), (30,), (2, 3), (4, 12), (2, 2, 3), (1200,), (40, 40), (8, 2, 70)]
DTYPES = "? i1 u2 i4 i8 f2 f4 f8 f8 f8 c8 c16 U5 S5 O".split()


def array():
    shape, dtype = SHAPES[random.integers(len(SHAPES))], random.choice(DTYPES)
    numbers = np.round(random.normal(size=shape), random.choice([0, 1, 3, 15]))
    numbers = numbers * 10.0 ** random.choice([0, 0, 0, 1, 2, 4, 7, 9, 17, -3, -6])
    if dtype[0] in "fc" and random.random() < 0.2:
        numbers = np.where(random.random(shape) < 0.2, random.choice([np.nan, np.inf, -np.inf]), numbers)
    if dtype[0] == "c":
        numbers = numbers + 1j * np.round(random.normal(size=shape), 2)
    # A command gets a lone bytes value as text, not as Python prints it.
    return np.asarray(numbers).astype("U5" if (shape, dtype) == ((), "S5") else dtype)


with np.errstate(all="ignore"):
    arrays = [array() for _ in range(600)]
values = [*arrays, *([each] for each in arrays[::3]), *(each[()] for each in arrays if each.ndim == 0)]
values += [[each.flat[0]] for each in arrays[:100] if each.size]
values += [2.0, 1e-7, 1e16, -0.0, 3j, 1 - 2j, {"a": (1,), 2: None}, ["it's", "\u00a0\u200b\u00e9", b"\xff"]]
json.dump([(pickle.dumps(value).hex(), str(value)) for value in values], sys.stdout)

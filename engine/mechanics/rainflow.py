"""Count the cycles in a history that starts and ends at rest, and is repeated."""

import numpy as np

from engine.mechanics.arrays import Floats


def ranges(history: Floats) -> list[float]:
    """The range of each whole cycle, greatest first. Starting from the highest peak leaves no half cycles."""
    peak = int(history.argmax())
    loop = np.concatenate([history[peak:], history[: peak + 1]])
    loop = loop[np.append(True, np.diff(loop) != 0)]
    turns = np.flatnonzero(np.diff(np.sign(np.diff(loop)))) + 1
    found: list[float] = []
    stack: list[float] = []
    for point in [loop[0], *loop[turns], loop[-1]] if len(loop) > 1 else []:
        stack.append(float(point))
        while len(stack) > 2 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            found.append(abs(stack[-2] - stack[-3]))
            del stack[-3:-1]
    return sorted(found, reverse=True)

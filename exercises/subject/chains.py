"""Markov chains. A matrix multiplies the column of the states' probabilities, so its columns sum to one."""

from collections.abc import Mapping, Sequence

Matrix = list[list[float]]

_FLOAT_NOISE = 1e-12


def transition_matrix(states: Sequence[str], moves: Mapping[tuple[str, str], float]) -> Matrix:
    """Returns a Markov chain's matrix, with the moves out of each state in its column.

    `moves` leads from one state to another; a state stays with whatever is left. Taking the rest keeps rounded values
    from leaking probability over a million steps.
    """
    matrix = [[moves.get((source, target), 0.0) for source in states] for target in states]
    for place, state in enumerate(states):
        leaving = [row[place] for row in matrix]
        if min(leaving) < 0 or sum(leaving) > 1 + _FLOAT_NOISE:
            raise ArithmeticError(f"the transitions out of {state} are no probabilities")
        matrix[place][place] = max(0.0, 1 - sum(leaving))
    return matrix


def after_steps(matrix: Matrix, start: int, steps: int) -> list[float]:
    """Returns the probability of each state, `steps` steps after the state at the place `start`."""
    import numpy as np

    with np.errstate(over="raise", invalid="raise"):  # A student's own matrix may be any.
        column = np.linalg.matrix_power(np.array(matrix, dtype=float), _counted(steps))[:, start]
    # Squaring multiplies the noise by the number of steps, which may lift a certainty above one.
    return [1.0 if 1 < share < 1 + _FLOAT_NOISE * steps else float(share) for share in column]


def while_not_absorbed(matrix: Matrix, start: int, steps: int) -> list[float]:
    """Returns what `after_steps` does, given that the last, absorbing state has not been reached.

    That state is left out.
    """
    import numpy as np

    power = np.array(matrix, dtype=float)[:-1, :-1]
    column = np.eye(len(power))[start]
    # Rescaling as we square keeps the shares where the probabilities themselves would underflow.
    for bit in reversed(f"{_counted(steps):b}"):
        if bit == "1":
            column = power @ column
            column /= column.sum()
        power = power @ power
        power /= power.max()
    return [float(share) for share in column]


def _counted(steps: float) -> int:
    if steps < 0 or steps != int(steps):
        raise ValueError(f"{steps} is no number of steps")
    return int(steps)

"""Arithmetic codes, checksums, cross parity and the Hamming code with 8 of 12 bits."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import product
from operator import xor

HAMMING_POSITIONS = tuple(range(12, 0, -1))
CHECK_POSITIONS = (8, 4, 2, 1)
DATA_POSITIONS = tuple(position for position in HAMMING_POSITIONS if position not in CHECK_POSITIONS)


def bits_of(word: str) -> list[int]:
    if not word or set(word) - {"0", "1"}:
        raise ValueError(f"{word!r} is no word of zeros and ones")
    return [int(bit) for bit in word]


def binary(value: int, width: int) -> str:
    if not 0 <= value < 2**width:
        raise ValueError(f"{value} does not fit into {width} bits")
    return f"{value:0{width}b}"


def in_fours(bits: str) -> str:
    """Returns the bits with a space before each group of four, counted from the right."""
    return " ".join(bits[max(end - 4, 0) : end] for end in reversed(range(len(bits), 0, -4)))


def flip_changes(bits: Sequence[int]) -> list[list[int]]:
    """Returns the ways in which flipping `bits` can change a number, as signed terms, up to the overall sign."""
    highest, *others = (2**bit for bit in sorted(set(bits), reverse=True))
    return [[highest, *terms] for terms in product(*((term, -term) for term in others))]


def always_detected(factor: int, bits: Sequence[int]) -> bool:
    """Returns whether no multiple of `factor` turns into another one when `bits` flip."""
    return all(sum(terms) % factor for terms in flip_changes(bits))


def byte_sum(row: Iterable[int]) -> int:
    return sum(row) % 256


def xor_sum(row: Iterable[int]) -> int:
    return reduce(xor, row, 0)


def row_parities(block: Sequence[str]) -> str:
    """Returns the rows' even parity bits, from top to bottom."""
    return "".join(str(xor_sum(bits_of(row))) for row in block)


def column_parities(block: Sequence[str]) -> str:
    """Returns the columns' even parity bits, from left to right."""
    if len({len(row) for row in block}) != 1:
        raise ValueError("the rows of a bit block must be equally long")
    return row_parities(["".join(column) for column in zip(*block, strict=True)])


def inverted(word: str) -> str:
    return "".join(str(1 - bit) for bit in bits_of(word))


def ones_of(code: int) -> list[int]:
    """Returns the positions at which a Hamming code word has a one."""
    return [position for position, bit in zip(HAMMING_POSITIONS, binary(code, 12), strict=True) if bit == "1"]


def with_ones(positions: Iterable[int]) -> int:
    return sum(1 << (position - 1) for position in positions)


def syndrome(code: int) -> int:
    """Returns the syndrome of a Hamming code word.

    Each check covers the positions that contain its own, so together they XOR the positions of the ones.
    """
    return xor_sum(ones_of(code))


def hamming_code(word: int) -> int:
    data = with_ones(position for position, bit in zip(DATA_POSITIONS, binary(word, 8), strict=True) if bit == "1")
    return data | with_ones(position for position in CHECK_POSITIONS if syndrome(data) & position)


def corrected_data(code: int, position: int) -> int | None:
    """Returns the data bits after flipping `position`: 0 flips nothing, and past the word's end there is no value."""
    if position > len(HAMMING_POSITIONS):
        return None
    ones = set(ones_of(code)) ^ {position}
    return int("".join("1" if place in ones else "0" for place in DATA_POSITIONS), 2)

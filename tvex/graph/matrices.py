"""The matrix that authors' functions get, which may also be read as a list of rows."""

import sys
from collections.abc import Iterator
from typing import Any, NoReturn, Self

import sympy

_READ_ONLY = "a row of a matrix cannot be changed; write A[0, 1] = …, or work on A.tolist()"


class _Row(list[Any]):
    """A copy of a row. It refuses changes, which the matrix would not see."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError(_READ_ONLY)

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = extend = insert = pop = remove = clear = reverse = sort = _refuse


class MatrixOfRows(sympy.Matrix):  # type: ignore[misc]
    """With several rows and columns, one index, `len` and a loop give rows.

    SymPy's own code counts on entries there, and gets them. What it computes is a plain `Matrix`.
    """

    @classmethod
    def of(cls, rows: list[list[Any]]) -> Self:
        matrix: Self = sympy.Matrix(rows)
        matrix.__class__ = cls
        return matrix

    @classmethod
    def _fromrep(cls, rep: Any) -> Any:
        return sympy.Matrix._fromrep(rep)

    def _means_rows(self) -> bool:
        """Whether the code that called the calling method is to get rows."""
        module = str(sys._getframe(2).f_globals.get("__name__"))
        return min(self.shape) > 1 and not module.startswith("sympy.")

    def _rows(self) -> list[_Row]:
        return list(map(_Row, self.tolist()))

    def __len__(self) -> int:
        return int(self.rows if self._means_rows() else self.rows * self.cols)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._rows() if self._means_rows() else self.flat())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, tuple) or not self._means_rows():
            return super().__getitem__(index)
        return self._rows()[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        if not isinstance(index, tuple) and self._means_rows():
            raise TypeError(_READ_ONLY)
        super().__setitem__(index, value)

    def __eq__(self, other: object) -> Any:
        return self.tolist() == other if isinstance(other, list) else super().__eq__(other)

    def __add__(self, other: Any) -> Any:
        return self.tolist() + other if isinstance(other, list) else super().__add__(other)

    def __radd__(self, other: Any) -> Any:
        return other + self.tolist() if isinstance(other, list) else super().__radd__(other)

    def copy(self) -> Self:
        return self.of(self.tolist())

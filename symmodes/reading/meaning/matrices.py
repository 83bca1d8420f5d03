"""Matrices as scripts build them: from blocks, by arithmetic, and with eye, zeros, ones and diag."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.expr.build import block_diagonal
from symmodes.errors import InputError
from symmodes.reading.limits import check_order
from symmodes.reading.meaning import inverses
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.values import Entry, Grid, Value, as_grid, checked_grid, derived

_ZERO, _ONE = Entry(sp.S.Zero), Entry(sp.S.One)
_FILLED = {"zeros": _ZERO, "ones": _ONE}
_IDENTITIES = ("eye", "identity", "identitymatrix", "ident")
_DIAGONALS = ("diag", "diagonalmatrix", "blkdiag")
_LISTS = (
    "matrix",
    "array",
    "asarray",
    "mat",
    "immutablematrix",
    "immutabledensematrix",
    "mutabledensematrix",
)
BUILDERS = (*_FILLED, *_IDENTITIES, *_DIAGONALS, *_LISTS, *inverses.NAMES, "transpose")


def size_text(grid: Grid) -> str:
    return "{}×{}".format(*grid.shape)


def from_blocks(rows: Sequence[Sequence[Value]]) -> Grid:
    """The matrix whose rows of blocks are given, as in [0 I; -K -D]."""
    result: list[list[Entry]] = []
    for row in rows:
        blocks = [as_grid(block) for block in row]
        if len({len(block.rows) for block in blocks}) > 1:
            sizes = ", ".join(size_text(block) for block in blocks[:6])
            raise InputError(f"blocks side by side need the same number of rows, but these are {sizes}")
        check_order(len(result), sum(block.shape[1] for block in blocks))
        result += [[entry for part in line for entry in part] for line in zip(*(b.rows for b in blocks))]
    return checked_grid(result)


def total(terms: Sequence[Value]) -> Value:
    """The sum of numbers, or of matrices of one size."""
    entries = [term for term in terms if isinstance(term, Entry)]
    if len(entries) == len(terms):
        return derived(arithmetic.add([entry.value for entry in entries]), *entries)
    grids = [as_grid(term) for term in terms]
    if len({grid.shape for grid in grids}) > 1:
        sizes = " and ".join(sorted({size_text(grid) for grid in grids}))
        raise InputError(f"only matrices of one size can be added, but these are {sizes}")
    rows = [[_sum(cells) for cells in zip(*lines)] for lines in zip(*(grid.rows for grid in grids))]
    return Grid(rows, all(grid.flat for grid in grids))


def product(factors: Sequence[Entry]) -> Entry:
    """The product of numbers."""
    if len(factors) == 1:
        return factors[0]
    return derived(arithmetic.multiply([factor.value for factor in factors]), *factors)


def matrix_product(left: Grid, right: Grid) -> Grid:
    if left.shape[1] != right.shape[0]:
        raise InputError(f"a {size_text(left)} matrix cannot be multiplied by a {size_text(right)} one")
    columns = right.transposed().rows
    return Grid([[_sum([product(p) for p in zip(row, column)]) for column in columns] for row in left.rows])


def reshaped(grid: Grid, sizes: Sequence[Value]) -> Grid:
    """The entries, row by row, in a matrix of the given sizes, one of which may be -1."""
    entries = [entry for row in grid.rows for entry in row]
    wanted = [entry.value for size in sizes for entry in as_grid(size).rows[0]]
    if len(wanted) == 2 and all(size.is_Integer and size != 0 for size in wanted):
        columns = int(wanted[1] if wanted[1] > 0 else len(entries) // abs(wanted[0]))
        if columns and len(entries) % columns == 0 and wanted[0] in (-1, len(entries) // columns):
            return checked_grid([entries[i : i + columns] for i in range(0, len(entries), columns)])
    raise InputError(f"{len(entries)} entries do not fill a matrix of this size; write it row by row")


def build(name: str, key: str, arguments: Sequence[Value]) -> Grid:
    """The value of a function in `BUILDERS`."""
    if not arguments:
        raise InputError(f"{name}() is empty; it needs arguments")
    if key in _LISTS:
        return _from_lists(name, arguments)
    if key in _DIAGONALS:
        return _diagonal(name, arguments)
    if key in inverses.NAMES:
        if len(arguments) > 1:
            raise InputError(f"{name} takes one matrix, found {len(arguments)} arguments")
        return inverses.inverse(as_grid(arguments[0]))
    if key == "transpose":
        return as_grid(arguments[0]).transposed()
    sizes = [entry.value for argument in arguments for entry in as_grid(argument).rows[0]]
    if len(sizes) > 2 or not all(size.is_Integer and size > 0 for size in sizes):
        raise InputError(f"{name} needs one or two sizes, as positive whole numbers")
    height, width = int(sizes[0]), int(sizes[-1])
    check_order(height, width)
    if key in _IDENTITIES:
        return Grid([[_ONE if i == j else _ZERO for j in range(width)] for i in range(height)])
    is_vector = len(sizes) == 1 and name.startswith(("np.", "numpy."))
    return Grid([[_FILLED[key]] * width] * (1 if is_vector else height), flat=is_vector)


def _sum(entries: Sequence[Entry]) -> Entry:
    return derived(arithmetic.add([entry.value for entry in entries]), *entries)


def _from_lists(name: str, arguments: Sequence[Value]) -> Grid:
    first, last = arguments[0], arguments[-1]
    if len(arguments) == 1:
        grid = as_grid(first)
        return grid.transposed() if grid.flat and name.endswith("Matrix") else grid
    if len(arguments) == 3 and isinstance(first, Entry) and isinstance(last, Grid):  # Matrix(2, 2, [...])
        return reshaped(last, arguments[:2])
    rows = [argument.rows[0] for argument in arguments if isinstance(argument, Grid) and argument.flat]
    if len(rows) < len(arguments):
        raise InputError(f"{name} takes a list of rows, as in {name}([[0, 1], [-2, -3]])")
    return checked_grid(rows)


def _diagonal(name: str, arguments: Sequence[Value]) -> Grid:
    blocks = [as_grid(argument) for argument in arguments]
    if name != "blkdiag" and any(isinstance(argument, Grid) for argument in arguments):
        if len(blocks) > 1 or 1 not in blocks[0].shape:
            raise InputError(f"{name} takes the entries of the diagonal, as in {name}([1, 2, 3])")
        blocks = [as_grid(entry) for row in blocks[0].rows for entry in row]
    check_order(*(sum(block.shape[axis] for block in blocks) for axis in (0, 1)))
    values = block_diagonal([tuple(tuple(x.value for x in row) for row in block.rows) for block in blocks])
    written = {
        entry.value: entry for block in blocks for row in block.rows for entry in row if entry.value != 0
    }
    return Grid([[written.get(value, _ZERO) for value in row] for row in values])

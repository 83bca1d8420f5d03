"""The diagonal blocks that a matrix has once its states are put in a good order."""

from __future__ import annotations

from symmodes.algebra.linear.matrices import Matrix


def coupled_groups(matrix: Matrix) -> list[list[int]]:
    """The groups of states that all act on each other. Between groups, action goes one way at most.

    >>> from symmodes.algebra.linear.fields import QQ
    >>> coupled_groups(QQ.matrix([[1, 0, 2], [5, 3, 0], [4, 0, 1]]))
    [[0, 2], [1]]
    """
    states = range(matrix.height)
    reached = [{i, *(j for j in states if row[j])} for i, row in enumerate(matrix.rows)]
    for middle in states:
        for targets in reached:
            if middle in targets:
                targets |= reached[middle]
    groups = [[j for j in states if j in reached[i] and i in reached[j]] for i in states]
    return [group for i, group in enumerate(groups) if group[0] == i]

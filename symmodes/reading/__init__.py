"""Text, files and foreign objects, read into exact problems. Nothing here evaluates users' text.

Text goes from `tokens` through the grammar (`expressions`, `layout`) to `evaluation`, which builds
SymPy values within `limits`. `plain` is the fast path round all that for matrices of numbers.
"""

from symmodes.reading.files import decode, read_file
from symmodes.reading.problems import ProblemFile, Task, read_problem
from symmodes.reading.reader import Reader
from symmodes.reading.values import SystemParts

__all__ = ["ProblemFile", "Reader", "SystemParts", "Task", "decode", "read_file", "read_problem"]

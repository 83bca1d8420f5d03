"""Text, files and foreign objects, read into exact problems. Nothing here evaluates users' text."""

from symmodes.reading.files import decode, read_file
from symmodes.reading.reader import Reader
from symmodes.reading.values import SystemParts

__all__ = ["Reader", "SystemParts", "decode", "read_file"]

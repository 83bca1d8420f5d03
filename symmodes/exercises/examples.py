"""The lecture exercises that come with symmodes, as problem files."""

from __future__ import annotations

from pathlib import Path

from symmodes.errors import InputError
from symmodes.reading.places import quoted, suggestion

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel has them inside the package, and a clone beside it.
_FOLDERS = (_PACKAGE / "worked_examples", _PACKAGE.parent / "worked_examples")


def example_files() -> dict[str, Path]:
    """Every example's problem file, by name, in order."""
    folder = next(filter(Path.is_dir, _FOLDERS), _FOLDERS[0])
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}


def example_file(name: str) -> Path:
    files, name = example_files(), name.removesuffix(".toml")
    if name not in files:
        remedy = suggestion(name, files) or "; 'symmodes examples' lists them"
        raise InputError(f"There is no example {quoted(name)}{remedy}")
    return files[name]

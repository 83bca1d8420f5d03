"""Writes files so that none is lost or half written."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from symmodes.errors import InputError
from symmodes.kinds import FileFormat

FORMAT_OF_SUFFIX: dict[str, FileFormat] = {
    ".txt": "text", ".tex": "latex", ".md": "markdown", ".markdown": "markdown", ".html": "html",
    ".htm": "html", ".json": "json", ".pdf": "pdf",
}  # fmt: skip


def write_files(files: Mapping[Path, bytes], folder: Path | None = None) -> None:
    """Every file is written in full beside its place before any takes that place. `folder` is made first."""
    drafts: dict[Path, Path] = {}
    path = folder
    try:
        if path:
            path.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
                path.write_bytes(content)
                continue
            target = Path(os.path.realpath(path))
            drafts[target] = target.with_name(f".symmodes-{os.urandom(6).hex()}")
            _write_draft(drafts[target], target, content)
        for path, draft in drafts.items():
            os.replace(draft, path)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, target: Path, content: bytes) -> None:
    with draft.open("xb") as file:
        if target.exists():
            target.open("ab").close()  # a file that is protected from writing stays so
            draft.chmod(target.stat().st_mode & 0o777)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())

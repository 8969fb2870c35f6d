"""Writing a file so that it is either whole or as it was."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from porewater_tools.errors import InputError


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a scratch path with the target's suffix; it becomes the target if all goes well."""
    if target.is_dir():
        raise InputError(f"cannot write {target}: it is a folder")
    scratch = target.with_name(f".{target.stem}.{os.getpid()}{target.suffix}")
    try:
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from error
    finally:
        if scratch.exists():
            scratch.unlink()

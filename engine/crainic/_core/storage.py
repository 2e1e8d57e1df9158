"""Models on disk: a folder with a versioned `manifest.json`, numpy arrays and tries. Nothing is pickled."""

import json
import mmap
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

import marisa_trie
import numpy as np
from numpy.typing import NDArray

import crainic_models
from crainic._core.errors import ModelError
from crainic._core.translation import tr

SHIPPED = Path(crainic_models.__file__).parent
_MANIFEST = "manifest.json"
_PLAIN_HEADER = re.compile(
    rb"\x93NUMPY\x01\0..\{'descr': '([<|][biuf]\d)', "
    rb"'fortran_order': False, 'shape': \(([\d, ]+)\), \} *\n",
    re.DOTALL,
)
_AnyTrie = TypeVar("_AnyTrie", bound=Any)


class Model:
    """One model's folder. Its arrays and tries are memory-mapped."""

    def __init__(self, folder: Path, version: int) -> None:
        self.folder = folder
        path = folder / _MANIFEST
        try:
            manifest = json.loads(path.read_bytes())
            found, self._sizes = manifest["format"], dict(manifest["files"])
            self.settings: dict[str, Any] = dict(manifest["settings"])
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise damaged(path, error) from error
        if found != version:
            raise ModelError(
                tr(
                    "{path} has format {found}, and this crainic reads {version}; upgrade crainic",
                    path=path,
                    found=found,
                    version=version,
                )
            )

    def array(self, name: str) -> NDArray[Any]:
        path = self._checked(f"{name}.npy")
        try:
            return _mapped(path)
        except (OSError, ValueError, TypeError, EOFError) as error:
            raise damaged(path, error) from error

    def trie(self, name: str, empty: _AnyTrie | None = None) -> Any:
        """A `marisa_trie.Trie`, or the kind of `empty` (such as `RecordTrie("<H")`), which is filled."""
        path = self._checked(f"{name}.marisa")
        try:
            return (marisa_trie.Trie() if empty is None else empty).mmap(str(path))
        except (OSError, RuntimeError) as error:
            raise damaged(path, error) from error

    def _checked(self, name: str) -> Path:
        path = self.folder / name
        try:
            size = path.stat().st_size
        except OSError as error:
            raise damaged(path, error) from error
        # Reading past the end of a truncated mapping would kill the process.
        if size != self._sizes.get(name):
            raise damaged(
                path, tr("it has {size} bytes, not {expected}", size=size, expected=self._sizes.get(name))
            )
        return path


def _mapped(path: Path) -> NDArray[Any]:
    """`np.load` runs Python's parser on each header, which over all the models delays the start."""
    with path.open("rb") as file:
        data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    if not (header := _PLAIN_HEADER.match(data)):
        return np.asarray(np.load(path, mmap_mode="r", allow_pickle=False))
    shape = [int(size) for size in header[2].split(b",") if size.strip()]
    return np.frombuffer(data, header[1].decode(), offset=header.end()).reshape(shape)


def damaged(path: Path, cause: object) -> ModelError:
    reason = cause.strerror if isinstance(cause, OSError) and cause.strerror else cause
    return ModelError(
        tr(
            "{path} is missing or damaged ({reason}); install or build it again",
            path=path,
            reason=tr(str(reason)),
        )
    )


def save_model(
    folder: Path,
    version: int,
    *,
    arrays: Mapping[str, NDArray[Any]] | None = None,
    tries: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> None:
    """Write a model. Files are replaced, not overwritten, since a running daemon may have them mapped."""
    folder.mkdir(parents=True, exist_ok=True)
    partial = folder / "partial"
    sizes = {}

    def keep(name: str) -> None:
        sizes[name] = partial.replace(folder / name).stat().st_size

    for name, array in (arrays or {}).items():
        with partial.open("wb") as file:
            np.save(file, array, allow_pickle=False)
        keep(f"{name}.npy")
    for name, trie in (tries or {}).items():
        trie.save(str(partial))
        keep(f"{name}.marisa")
    manifest = {"format": version, "files": sizes, "settings": dict(settings or {})}
    partial.write_text(json.dumps(manifest, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
    partial.replace(folder / _MANIFEST)

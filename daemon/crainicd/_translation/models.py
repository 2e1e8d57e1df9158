"""Where the models are kept, and how `crainic download` puts them there."""

import json
import shutil
import sys
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

from platformdirs import user_data_path

from crainic import CrainicError
from crainic._core.translation import tr

FORMAT = 1
Job = Literal["ro", "en", "speech"]
"""Translating into Romanian, or into English, or writing speech down."""
DEFAULT_MODELS: dict[Job, str] = {
    "ro": "google-t5/t5-small",
    "en": "google/flan-t5-base",
    "speech": "openai/whisper-small",
}
_COMMANDS: dict[Job, str] = {"ro": "translation", "en": "translation --to en", "speech": "transcription"}
_RECORD = "crainic.json"
_FETCHED = ["*.json", "*.safetensors", "*.model", "*.spm", "*.txt"]


class NotReadyError(CrainicError):
    """The extra or a model is missing."""

    def __init__(self, message: str, lacking: str) -> None:
        super().__init__(message)
        self.lacking = lacking
        """`extra`, or the job of the model."""


def folder_of(job: Job) -> Path:
    return (
        user_data_path("crainic") / "models" / ("transcription" if job == "speech" else f"translation-{job}")
    )


def check_extra() -> None:
    if not all(map(find_spec, ("ctranslate2", "faster_whisper", "transformers"))):
        remedy = tr("in a clone of crainic, run: pip install '.[{extra}]'", extra="translate")
        raise NotReadyError(
            tr("this command needs {name}; {remedy}", name="CTranslate2", remedy=remedy), "extra"
        )


def installed(job: Job) -> dict[str, Any]:
    """What `download` noted of a model. Raises `NotReadyError`."""
    check_extra()
    try:
        record = json.loads((folder_of(job) / _RECORD).read_bytes())
        sizes = {name: (folder_of(job) / name).stat().st_size for name in record["files"]}
        if record["format"] == FORMAT and sizes == record["files"]:
            return dict(record)
    except (OSError, ValueError, LookupError, TypeError):
        pass
    raise not_ready(job)


def not_ready(job: Job) -> NotReadyError:
    return NotReadyError(
        tr("the model is missing or damaged; run `crainic download {what}`", what=_COMMANDS[job]), job
    )


def import_lightly() -> None:
    """CTranslate2 imports torch and transformers, which costs seconds. Only converting needs them."""
    held_back = [name for name in ("torch", "transformers") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(held_back))  # type: ignore[arg-type]
    try:
        import ctranslate2  # noqa: F401
    finally:
        for name in held_back:
            del sys.modules[name]


def download(job: Job, name: str | None, source: Path | None, tell: Callable[[str], None]) -> Path:
    """The model in use stays until the new one is whole."""
    check_extra()
    if source and not (source / "config.json").is_file():
        raise CrainicError(tr("{path} has no config.json; give --from a model's folder", path=source))
    name, target = str(source or name or DEFAULT_MODELS[job]), folder_of(job)
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".download-") as scratch:
        source = source or _fetch(name, Path(scratch, "fetched"), tell)
        tell(tr("Converting the model. This takes up to a minute."))
        record = _convert(job, source, draft := Path(scratch, "converted"))
        files = {path.name: path.stat().st_size for path in draft.iterdir()}
        (draft / _RECORD).write_text(json.dumps({"format": FORMAT, "name": name, "files": files, **record}))
        shutil.rmtree(target, ignore_errors=True)
        draft.rename(target)
    return target


def _fetch(name: str, folder: Path, tell: Callable[[str], None]) -> Path:
    import huggingface_hub as hub
    from huggingface_hub.utils.tqdm import disable_progress_bars

    disable_progress_bars()  # They redraw a line, which a screen reader says over and over.
    try:
        files = [each for each in hub.list_repo_files(name) if "/" not in each]
        wanted = [each for each in files if any(map(Path(each).match, _FETCHED))]
        if not any(each.endswith(".safetensors") for each in wanted):
            wanted += [each for each in files if each.startswith("pytorch_model")]
        for number, file in enumerate(wanted, 1):
            tell(tr("Fetching file {number} of {count}: {file}", number=number, count=len(wanted), file=file))
            hub.hf_hub_download(name, file, local_dir=folder)
    except Exception as error:
        raise CrainicError(
            tr(
                "cannot fetch {name} ({cause}); check the name and the network, or use --from",
                name=name,
                cause=type(error).__name__,
            )
        ) from error
    return folder


def _convert(job: Job, source: Path, target: Path) -> dict[str, Any]:
    import transformers
    from ctranslate2.converters import TransformersConverter

    transformers.logging.set_verbosity_error()  # type: ignore[no-untyped-call]
    transformers.logging.disable_progress_bar()  # type: ignore[no-untyped-call]
    try:
        family = json.loads((source / "config.json").read_bytes())["model_type"]
        if family not in (("whisper",) if job == "speech" else ("t5", "marian")):
            raise ValueError(tr("it is of the kind {kind}", kind=family))
        kept = (
            ("tokenizer.json", "preprocessor_config.json")
            if job == "speech"
            else ("spiece.model", "source.spm")
        )
        files = [name for name in kept if (source / name).exists()]
        TransformersConverter(str(source), copy_files=files).convert(str(target), quantization="int8")
    except Exception as error:
        raise CrainicError(
            tr(
                "cannot use this model ({cause}); translation takes T5 or Marian, and transcription Whisper",
                cause=str(error)[:200],
            )
        ) from error
    return {"family": family}

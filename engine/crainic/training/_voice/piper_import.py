"""Making a voice of a Piper model: a copy that tells its timing, and its measured pace and loudness."""

import json
from pathlib import Path

import numpy as np
import onnx

from crainic._core.decoding import decode_text
from crainic._core.errors import CrainicError
from crainic._core.options import SpeechOptions
from crainic._core.translation import tr
from crainic._languages.packs import DEFAULT_LANGUAGE
from crainic._languages.ro.phones import PHONE_SET
from crainic.pipeline import plan_speech
from crainic.synthesis._acoustic.contexts import spoken_word
from crainic.synthesis._manifest import save_voice
from crainic.synthesis._piper.model import LENGTHS, Model
from crainic.synthesis._piper.symbols import word_symbols
from crainic.synthesis._piper.voice import BACK_END, CONFIG, MODEL

_LARGEST = 500 << 20
_LEVEL = 0.075


def import_piper(source: Path, voice: Path, speaker: int, trial_texts: list[str]) -> list[str]:
    """`source` is the `.onnx` file, and its `.onnx.json` lies beside it. Returns the lines of a report."""
    config_path = source.with_name(f"{source.name}.json")
    if source.stat().st_size > _LARGEST:
        raise CrainicError(
            tr("{path} is over {limit} MB, so it is no Piper model", path=source, limit=_LARGEST >> 20)
        )
    config, at_fault = decode_text(config_path.read_bytes()).encode(), config_path
    try:
        settings = json.loads(config)
        trained_on, speakers = settings["espeak"]["voice"], range(settings.get("num_speakers", 1))
        if (
            not {"audio", "phoneme_id_map"} <= settings.keys()
            or settings.get("phoneme_type", "espeak") != "espeak"
        ):
            raise ValueError(config_path)
        if speaker not in speakers:
            raise CrainicError(
                tr("--speaker must be from 0 to {last}, not {speaker}", last=speakers[-1], speaker=speaker)
            )
        at_fault = source
        timed = _with_lengths(source.read_bytes())
        pace, gain = _measure(Model(timed, config, speaker), trial_texts)
    except (CrainicError, OSError):
        raise
    except Exception as error:  # protobuf's and onnxruntime's own have no other base.
        raise CrainicError(
            tr("{path} is damaged, or not part of a Piper voice; download it again", path=at_fault)
        ) from error
    language = DEFAULT_LANGUAGE
    files = {MODEL: timed, CONFIG: config}
    save_voice(
        voice,
        BACK_END,
        {language.code: PHONE_SET},
        files,
        speaker=speaker,
        phone_seconds=pace,
        gain=gain,
    )
    if str(trained_on).partition("-")[0] == language.code:
        return []
    return [tr("This model was not trained on Romanian, so it will have a strong accent.")]


def _with_lengths(data: bytes) -> bytes:
    """The model rounds its symbols' lengths up, and nothing else."""
    model = onnx.load_model_from_string(data)
    (rounding,) = (node for node in model.graph.node if node.op_type == "Ceil")
    if all(output.name != LENGTHS for output in model.graph.output):
        model.graph.node.append(onnx.helper.make_node("Identity", [rounding.output[0]], [LENGTHS]))
        model.graph.output.append(onnx.helper.make_tensor_value_info(LENGTHS, onnx.TensorProto.FLOAT, None))
    return model.SerializeToString()


def _measure(model: Model, texts: list[str]) -> tuple[float, float]:
    """The seconds that a phone takes, and the gain that makes it as loud as the other voices."""
    language, sounds, phones = DEFAULT_LANGUAGE, [], 0
    for _, phrases in plan_speech(" ".join(texts), SpeechOptions(), None):
        words = [spoken_word(word) for phrase in phrases for word in phrase.words]
        sound, edges = model.say([word_symbols(word, language.code, PHONE_SET) for word in words], ".", 1.0)
        sounds.append(sound[edges[0] : edges[-1]])
        phones += sum(len(own) for word in words for own, _ in word)
    speech = np.concatenate(sounds)
    return round(len(speech) / model.sample_rate / phones, 4), round(_LEVEL / float(speech.std()), 3)

"""Runs the two PP-OCR networks that ship inside RapidOCR: one finds print, and one reads a strip of it."""

import importlib.util
import unicodedata
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from onnx import ModelProto, helper

from vision.errors import VisionError
from vision.frame import Image
from vision.networks.runtime import open_session

STRIP_HEIGHT_PX = 48
LOW_STRIP_HEIGHT_PX = 32
"""A strip this low costs two thirds as much for its width, and reads nearly as well."""
MAP_STRIDE_PX = 32
"""The sides of a picture to be searched are multiples of this."""
_STEP_PX = 8  # the reader gives one verdict for this much of a strip's width
_MIN_ELONGATION = 2  # shorter strips are padded
_HESITATION = 0.05  # on clear print, what is left out has far less chance than this

Floats = NDArray[np.floating[Any]]


class Glyph(NamedTuple):
    """A character, how sure the network is of it, and the share of the strip that lies before it."""

    character: str
    confidence: float
    x: float


@dataclass(frozen=True)
class Transcript:
    """One strip as the network read it."""

    glyphs: tuple[Glyph, ...]
    hesitations: tuple[Glyph, ...] = ()
    """Characters that it half saw and left out."""

    @property
    def text(self) -> str:
        return "".join(glyph.character for glyph in self.glyphs).strip()

    @property
    def confidences(self) -> list[float]:
        return [glyph.confidence for glyph in self.glyphs if glyph.character != " "]

    @property
    def score(self) -> float:
        return float(np.mean(self.confidences or [0]))


def _model(name: str) -> bytes:
    # Importing the package would take a second, and it would download a model that it could not find.
    package = importlib.util.find_spec("rapidocr")
    path = Path(package.origin if package and package.origin else "rapidocr/.").parent / "models" / name
    try:
        return path.read_bytes()
    except OSError:
        raise VisionError(f"The text model {path} is missing. Reinstall Encircle.") from None


def _for_any_height(model: bytes) -> bytes:
    """The reader, made to average however many rows its features have. As shipped it expects three."""
    network = ModelProto.FromString(model)
    nodes = network.graph.node
    place, pool = next((index, node) for index, node in enumerate(nodes) if node.op_type == "AveragePool")
    rows = helper.make_node("ReduceMean", [pool.input[0]], ["mean_of_rows"], axes=[2])
    steps = helper.make_node("AveragePool", rows.output, pool.output, kernel_shape=[1, 2], strides=[1, 2])
    pool.CopyFrom(steps)
    nodes.insert(place, rows)
    network.graph.input[0].type.tensor_type.shape.dim[2].dim_param = "height"
    del network.graph.value_info[:]
    return network.SerializeToString()


def _as_input(pixels: Image) -> Floats:
    return np.ascontiguousarray(pixels.transpose(2, 0, 1)[None], np.float32) / 127.5 - 1


def _sound_alike(a: str, b: str) -> bool:
    """Whether it makes no difference to a listener which of two characters is printed."""
    a, b = (unicodedata.normalize("NFKC", character).casefold() for character in (a, b))
    return (
        a[:1] == b[:1]
        or a[-1:] == b[-1:]
        or any({a, b} <= set(kind) for kind in ("-−–—", "'’‘", '"“”', "x×"))
    )


class TextNetworks:
    def __init__(self) -> None:
        self._finder = open_session(_model("PP-OCRv6_det_small.onnx"))
        self._reader = open_session(_for_any_height(_model("PP-OCRv6_rec_small.onnx")))
        self._alphabet = [
            "",
            *self._reader.get_modelmeta().custom_metadata_map["character"].splitlines(),
            " ",
        ]

    def print_map(self, pixels: Image) -> Floats:
        """For each pixel of a BGR picture, the chance that it lies on the spine of a line of print."""
        return self._finder.run(None, {"x": _as_input(pixels)})[0][0, 0]

    def transcribe(self, strip: Image) -> Transcript:
        """Read an upright BGR strip that is `STRIP_HEIGHT_PX` or `LOW_STRIP_HEIGHT_PX` high."""
        padding = max(0, _MIN_ELONGATION * len(strip) - strip.shape[1])
        padded = np.pad(_as_input(strip), ((0, 0), (0, 0), (0, 0), (0, padding)))
        chances = self._reader.run(None, {"x": padded})[0][0]
        steps, step_share = np.arange(len(chances)), _STEP_PX / strip.shape[1]
        best = chances.argmax(axis=1)
        best_chance = chances[steps, best]
        chances[steps, best] = 0
        second = chances.argmax(axis=1)
        second_chance = chances[steps, second]
        best, best_chance, second, second_chance = (
            values.tolist() for values in (best, best_chance, second, second_chance)
        )
        glyphs, hesitations = [], []
        for _, same in groupby(range(len(best)), best.__getitem__):  # a run of one verdict is one glyph
            run = list(same)
            if best[run[0]]:
                peak = max(run, key=best_chance.__getitem__)
                character, rival = self._alphabet[best[peak]], self._alphabet[second[peak]]
                chance = best_chance[peak] + second_chance[peak] * _sound_alike(character, rival)
                glyphs.append(Glyph(character, chance, (run[0] + run[-1] + 1) / 2 * step_share))
                if character == " " and rival in (".", ",") and second_chance[peak] > _HESITATION:
                    hesitations.append(Glyph(rival, second_chance[peak], glyphs[-1].x))
                continue
            for step in run:
                other, chance = second[step], second_chance[step]
                if chance > _HESITATION and other not in best[max(step - 1, 0) : step + 2]:
                    hesitations.append(Glyph(self._alphabet[other], chance, (step + 0.5) * step_share))
        return Transcript(tuple(glyphs), tuple(hesitations))

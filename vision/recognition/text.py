"""Reads the text in a picture with the models that ship inside RapidOCR."""

from pathlib import Path
from typing import Any

import cv2
import numpy as np

from vision.errors import VisionError
from vision.frame import Image
from vision.networks.runtime import private_onnxruntime
from vision.recognition.pictures import inside_loop, scaled
from vision.recognition.reading_order import in_reading_order

_MODELS = {
    "Det": "PP-OCRv6_det_small.onnx",
    "Cls": "ch_ppocr_mobile_v2.0_cls_mobile.onnx",
    "Rec": "PP-OCRv6_rec_small.onnx",
}
_SEARCH_SIDE_PX = 640  # lines are found at this size, which sets most of the time and memory
_READING_SIDE_PX = 1600  # and read at up to this one
_SMALL_SIDE_PX, _MAX_ENLARGEMENT = 448, 2.5  # small cut-outs are enlarged
_MARGIN_PX = 16  # letters that touch the edge are missed
_MIN_SCORE = 0.8
# The reader sees a letter or two in any texture, so the shorter a picture's best piece, the surer it must be.
_CONVINCING_SCORES = {2: 0.98, 3: 0.92, 4: 0.85}


def _letters(text: str) -> int:
    return sum(character.isalnum() for character in text)


def _convincing(text: str, score: float) -> bool:
    varied = len(set(text.replace(" ", ""))) > 1  # rows of holes and stripes read as "000" and "111"
    return varied and _letters(text) >= 2 and score >= _CONVINCING_SCORES.get(_letters(text), _MIN_SCORE)


class TextReader:
    """Finds lines of text, turns them upright and reads them."""

    def __init__(self) -> None:
        private_onnxruntime()
        import rapidocr

        # Given no paths, RapidOCR would download models.
        paths = {stage: Path(rapidocr.__file__).parent / "models" / name for stage, name in _MODELS.items()}
        if missing := [path for path in paths.values() if not path.is_file()]:
            raise VisionError(f"The text model {missing[0]} is missing. Reinstall Encircle.")
        self._engine = rapidocr.RapidOCR(
            params={
                **{f"{stage}.model_path": str(path) for stage, path in paths.items()},
                "Global.log_level": "critical",
                "Global.text_score": _MIN_SCORE,
                "Global.use_vertical_padding": False,
                "Det.limit_type": "max",
                "Det.limit_side_len": _SEARCH_SIDE_PX,
                "Det.thresh": 0.2,  # generous, since what is not text is dropped when it cannot be read
                "Det.box_thresh": 0.35,
                "Rec.rec_batch_num": 1,  # a batch is padded to its longest line, which wastes time and memory
                "Rec.rec_img_shape": [3, 48, 96],
                "EngineConfig.onnxruntime.intra_op_num_threads": 1,
                "EngineConfig.onnxruntime.inter_op_num_threads": 1,
            }
        )

    def read(self, image: Image) -> list[str]:
        """Return the lines of text in what is opaque, in reading order."""
        pixels, _ = inside_loop(image, _READING_SIDE_PX)
        if (factor := _SMALL_SIDE_PX / max(pixels.shape)) > 1:
            pixels = scaled(pixels, min(factor, _MAX_ENLARGEMENT))
        # A thin strip needs more than a margin, or it would vanish when shrunk for the search.
        rows, columns = (max(_MARGIN_PX, (max(pixels.shape) // 6 - side) // 2) for side in pixels.shape[:2])
        shade = np.median(np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]]), axis=0)
        pixels = cv2.copyMakeBorder(pixels, rows, rows, columns, columns, cv2.BORDER_CONSTANT, value=shade)
        result: Any = self._engine(pixels)  # its class depends on how far the reading got
        if not getattr(result, "txts", None) or not any(map(_convincing, result.txts, result.scores)):
            return []
        pieces = zip(result.txts, result.scores, result.boxes, strict=True)
        return in_reading_order(
            [
                (text.strip(), corners)
                for text, score, corners in pieces
                if _letters(text) >= 3 or (_letters(text) and score >= _CONVINCING_SCORES[3])
            ]
        )

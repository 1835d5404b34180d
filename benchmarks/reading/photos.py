"""Text and codes that are not there, and codes that are misread."""

import json
from pathlib import Path

from vision.images import read_image
from vision.reading.reader import TextReader

# Model-labelled: these objects bear no print.
_PLAIN_OBJECTS = (
    *(f"coil/obj{number:03}" for number in (2, 4, 28, 35, 37, 47)),
    *(f"dreambooth/{name}" for name in ("bear_plushie", "duck_toy", "grey_sloth_plushie")),
    *(f"dreambooth/{name}" for name in ("pink_sunglasses", "teapot", "wolf_plushie")),
)


def text_free(data: Path) -> list[Path]:
    return [
        file
        for item in _PLAIN_OBJECTS
        for file in sorted((data / "objects" / item).iterdir())[:: 2 if item.startswith("coil") else 1]
    ]


def report(data: Path) -> None:
    reader = TextReader()
    readings = {file: reader.read(read_image(file)) for file in text_free(data)}
    print(f"of {len(readings)} text-free photos:")
    for field in ("text", "unread", "codes"):
        files = [f"{file.parent.name}/{file.name}" for file, read in readings.items() if getattr(read, field)]
        print(f"  {field} on {len(files)}", *files)
    folder = data / "reading" / "codes"
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    right = wrong = 0
    for name, truth in expected.items():
        codes = {code.lstrip("0") for code in reader.read(read_image(folder / name)).code_texts}
        right += truth.lstrip("0") in codes
        wrong += bool(codes - {truth.lstrip("0")})
    print(f"codes: {right} of {len(expected)} read, {wrong} misread")

"""Text and codes that are not there, codes that are misread, and general names."""

import json
import tempfile
from pathlib import Path

from app.library.store import Library
from app.telling.teller import Teller
from vision.images import read_image

# Model-labelled: these objects bear no print, and these are the ImageNet names that suit them.
PLAIN_OBJECTS = {
    "coil/obj002": (),
    "coil/obj004": (),
    "coil/obj028": ("frog",),
    "coil/obj035": ("plate", "bowl", "tray"),
    "coil/obj037": ("tank",),
    "coil/obj047": (),
    "dreambooth/bear_plushie": ("teddy",),
    "dreambooth/duck_toy": ("duck",),
    "dreambooth/grey_sloth_plushie": ("teddy", "sloth"),
    "dreambooth/pink_sunglasses": ("sunglasses",),
    "dreambooth/teapot": ("teapot",),
    "dreambooth/wolf_plushie": ("teddy", "husky", "wolf"),
}


def _plain_things(teller: Teller, data: Path) -> None:
    files = [
        file
        for item in PLAIN_OBJECTS
        for file in sorted((data / "objects" / item).iterdir())[:: 2 if item.startswith("coil") else 1]
    ]
    answers = [teller.tell(read_image(file)) for file in files]
    print(f"text on {len(files)} text-free photos:", [answer.text for answer in answers if answer.text])
    print("codes on them:", [answer.codes for answer in answers if answer.codes])
    guesses = [
        (answer.guess, PLAIN_OBJECTS[f"{file.parent.parent.name}/{file.parent.name}"])
        for file, answer in zip(files, answers, strict=True)
        if answer.guess
    ]
    wrong = [guess for guess, names in guesses if not any(name in guess.lower() for name in names)]
    print(f"general names for them: {len(guesses)}, of which wrong: {wrong}")


def _produce(teller: Teller, data: Path) -> None:
    files = sorted(data.glob("stills/produce/*/*"))
    guesses = [(file.parent.name, teller.tell(read_image(file)).guess) for file in files]
    given = [(truth, guess) for truth, guess in guesses if guess]
    wrong = [f"{truth} as {guess}" for truth, guess in given if truth.lower() not in guess.lower()]
    print(f"general names for {len(files)} photos of produce: {len(given)}, of which wrong: {wrong}")


def _codes(teller: Teller, data: Path) -> None:
    folder = data / "reading" / "codes"
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    right = wrong = 0
    for name, truth in expected.items():
        codes = {code.lstrip("0") for code in teller.tell(read_image(folder / name)).codes}
        right += truth.lstrip("0") in codes
        wrong += bool(codes - {truth.lstrip("0")})
    print(f"codes: {right} of {len(expected)} read, {wrong} misread")


def report(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        teller = Teller(Library(Path(folder)))
        for part in (_plain_things, _produce, _codes):
            part(teller, data)

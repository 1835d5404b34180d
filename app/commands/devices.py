"""`encircle devices`: the names that `--source`, `--microphone` and the settings accept."""

import argparse

from app.commands.support.printing import print_json, print_message
from speech.errors import SpeechError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print a JSON line for each device")


def run(args: argparse.Namespace) -> int:
    from speech.devices import list_microphones, list_speakers
    from vision.sources.cameras import list_cameras, no_camera_advice

    rows: list[dict[str, object]] = [
        {"kind": "camera", "name": camera.name, "number": camera.index, "path": camera.path}
        for camera in list_cameras()
    ]
    try:
        rows += [{"kind": "microphone", "name": name} for name in list_microphones()]
        rows += [{"kind": "speaker", "name": name} for name in list_speakers()]
    except SpeechError as error:
        print_message(str(error))
    for row in rows:
        if args.json:
            print_json(row)
        else:
            print(f"{row['kind']:11}{row.get('number', ''):<3}{row['name']}  {row.get('path', '')}".rstrip())
    for kind in ("camera", "microphone", "speaker"):
        if all(row["kind"] != kind for row in rows):
            print_message(f"No {kind} was found." + (f" {no_camera_advice()}" if kind == "camera" else ""))
    return 0

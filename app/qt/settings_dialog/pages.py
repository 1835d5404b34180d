"""Which setting stands on which page, under what name, and what it means in everyday words."""

from collections.abc import Mapping
from typing import NamedTuple


class Row(NamedTuple):
    name: str
    explanation: str | Mapping[str, str] = ""
    """One for the setting, or one for each of its choices."""
    advanced: bool = False


_DETECTORS = {
    "fused": "Finds the fingertip with a neural network. It suits most people, with no calibration.",
    "skin": "Looks for the end of a skin-coloured shape (Dominguez's method). Calibrate first.",
    "curvature": "Looks for sharp bends in the hand's outline (Wang's method). Calibrate first.",
    "eigenhand": "Compares the picture with learnt looks of a hand (Asaari's method). Calibrate first.",
    "contour": "Fits a hand's outline, and sees the thumb click (Nørgaard's method). Calibrate first.",
}
_FILTERS = {
    "": "A filter steadies the fingertip and predicts its next place. Each detector has one that suits it.",
    "robust": "Predicts from speed and acceleration, and allows for sudden moves of the head.",
    "kalman": "Predicts from speed and acceleration.",
    "robust-cv": "Predicts from speed alone, and allows for sudden moves of the head.",
    "kalman-cv": "Predicts from speed alone.",
    "three-point": "Predicts from the last three places of the fingertip.",
    "adaptive": "Changes how far it trusts its prediction as the hand speeds up and slows down.",
}
_WINDOWS = {
    "predicted": "Looks for the fingertip where it is expected next. This is the quickest.",
    "previous": "Looks for the fingertip around its last place.",
    "full": "Looks at the whole of every picture, which takes the most power.",
}
_ENGINES = {
    "auto": "What recognises your words: Vosk if its model is installed, and otherwise Moonshine.",
    "vosk": "Needs a downloaded model. There are models for many languages.",
    "moonshine": "Built in. English only.",
}
_CLICKS = {
    "thumb": "Close your thumb against the pointing finger. This needs the Contour detector.",
    "dwell": "Rest your finger on a button to press it.",
    "dwell-drag": "One rest presses, and the next lets go.",
    "off": "The finger presses nothing.",
}
_SHOWN = {
    "video": "The camera's picture with the marks, for a display that you cannot see through.",
    "optical": "Only the marks, on black, for see-through glasses.",
}

PAGES = {
    "&Picture": {
        "camera.source": Row("Camera"),
        "camera.size": Row("Size", "A larger picture reads smaller print, and takes more power."),
        "camera.turn_degrees": Row("Turn", "For a camera that is mounted on its side."),
        "camera.mirrored": Row("Mirror this camera", "For one that faces you. Snaps are never mirrored."),
        "display.theme": Row("Theme"),
        "display.text_size": Row("Text size"),
        "display.welcome": Row("Show the first-start guide"),
        "display.save_power": Row(
            "Save power", "Fewer pictures a second while nobody points, or on a large display."
        ),
    },
    "&Listening": {
        "listening.microphone": Row("Microphone"),
        "listening.enabled": Row("Listen from the start"),
        "listening.push_to_talk": Row("Push to talk", "Listens only while V is held."),
        "listening.needs_name": Row(
            "Only when I say “Encircle”", "For busy places. “Stop” and answers to a question always count."
        ),
        "listening.headset": Row("I wear a headset", "There is no echo of the replies to cancel then."),
        "listening.vocabulary": Row("Vocabulary", "A file with your own command words, or another language."),
        "listening.engine": Row("Engine", _ENGINES),
        "listening.model": Row("Vosk model folder", "Only for a model that you unpacked yourself."),
    },
    "&Speaking": {
        "speaking.speaker": Row("Speaker"),
        "speaking.voice": Row("Voice", "Piper is the built-in English voice. The others are your system's."),
        "speaking.rate_wpm": Row("Words a minute"),
        "speaking.volume": Row("Volume"),
        "speaking.sounds": Row("Play short sounds", "Finger found and lost, loop closed, picture taken."),
        "speaking.hints": Row("Speak hints", "When it sees no finger, it is dark, or you near the edge."),
        "speaking.mute": Row("Mute", "Replies are only captions, which a screen reader can speak."),
    },
    "&Finger": {
        "tracking.profile": Row("Skin profile", "The colour of your hand or glove, from a calibration."),
        "tracking.anchor": Row(
            "Keep the path fixed to the scene", "So that your head may move as you circle."
        ),
        "tracking.fingers": Row("Fingers", "How many fingertips are followed. One draws the loop."),
        "tracking.detector": Row("Detector", _DETECTORS, advanced=True),
        "tracking.tracker": Row("Filter", _FILTERS, advanced=True),
        "tracking.window": Row("Search window", _WINDOWS, advanced=True),
        "tracking.motion": Row(
            "Motion model",
            "How your hand and head move, as learnt by “encircle tune”. It may stay empty.",
            advanced=True,
        ),
        "tracking.hand": Row(
            "Hand model", "The outline of your hand, for the Contour detector alone.", advanced=True
        ),
    },
    "&Telling": {
        "telling.automatic": Row("Tell as soon as the loop closes", "You need not speak or press anything."),
        "telling.tight": Row("Trim the cut-out to the object", "Leaves out the background inside the loop."),
        "telling.remote_url": Row(
            "Vision model server",
            "What you ask about is sent to this address, and with a question the whole picture. "
            "Empty it, and nothing is sent.",
        ),
        "telling.remote_model": Row("Vision model name", "As that server lists it."),
        "telling.remote_key_variable": Row(
            "Variable with the API key",
            "The environment variable with that server's password, if it has one.",
        ),
        "telling.remote_timeout_s": Row(
            "Time limit, seconds",
            "After this you get the built-in answer. A question waits six times as long.",
        ),
    },
    "Sn&aps": {
        "snaps.keep_frame": Row(
            "Keep the whole frame",
            "It may show people and screens. Without it, a new snap keeps only what is inside the loop.",
        ),
        "snaps.keep_days": Row("Keep them", "Older snaps go to the trash. What you taught stays."),
    },
    "P&ointing": {
        "pointing.click": Row("Click", _CLICKS),
        "pointing.dwell_s": Row("Dwell, seconds", "How long the finger rests to click."),
        "pointing.area_left": Row("Active area, left"),
        "pointing.area_top": Row("Active area, top"),
        "pointing.area_right": Row("Active area, right"),
        "pointing.area_bottom": Row(
            "Active area, bottom",
            "The active area is the part of the picture that spans the screen when the finger moves the "
            "system's pointer. Its edges are shares of the picture, from the top left.",
        ),
    },
    "&Worn": {
        "display.screen": Row("Display", "The glasses button switches to it, and W leads back."),
        "worn.see_through": Row("Show", _SHOWN),
        "worn.side_by_side": Row("Side by side, for two eyes"),
        "worn.squeeze": Row("Squeeze each eye's picture", "For a display that stretches it back."),
        "worn.offset_x": Row("Overlay offset, right"),
        "worn.offset_y": Row("Overlay offset, down"),
        "worn.scale": Row(
            "Overlay scale", "These three lay the marks on the world behind see-through glasses."
        ),
        "worn.caption_scale": Row("Caption size"),
    },
}

"""Colours that lie on the camera's picture, where the theme has no say."""

MINT = "#3df0cf"
AMBER = "#ffd166"
RED = "#ff6b6b"
WHITE = "#ffffff"
GREY = "#b4bec6"
INK = "#0b0f12"
TRAILS = (MINT, AMBER, "#6cb8ff", "#ff8fc7", "#c6a6ff")

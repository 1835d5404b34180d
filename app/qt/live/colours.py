"""Colours that lie on the camera's picture, where the theme has no say."""

MINT = "#3df0cf"
AMBER = "#ffd166"
RED = "#ff6b6b"
WHITE = "#ffffff"
GREY = "#b4bec6"
INK = "#000000"  # true black, which optical see-through glasses do not show at all
TRAILS = (MINT, AMBER, "#6cb8ff", "#ff8fc7", "#c6a6ff")

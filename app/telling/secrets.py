"""Finds printed passwords, which bystanders must not hear unless the user asks."""

import re

from vision.reading.page import GAP

_LABEL = (
    r"pass ?(?:word|code|phrase)|passwort|kennwort|contrase[nñ]a|mot de passe|wachtwoord|senha|пароль|密码"
    r"|pin(?: code| number)?|otp|pwd?|cvv|cvc|(?:wi-?fi|wpa2?|wep|wireless|network|security|secret|setup) key"
    r"|(?:one[- ]time|verification|security|authentication|log-?in|sign-?in|access|recovery) code"
)
# After "Password:" comes the password, as it does in a table's next cell, which follows a comma.
# Otherwise it must look like one, as "Password reset" does not.
_SECRET = re.compile(
    rf"(?i)\b(?:{_LABEL})(?:"
    rf"(?:\s*[:=][., ]*|, (?=\S+\.(?:\s|$)))(?P<told>.+?)(?=[.!?](?:\s|$)|$)"
    rf"|(?:[^.:]{{0,30}}?\bis\b:?)?[., ]+"
    rf"(?P<odd>(?=\S*(?:\d|{GAP}|\w[-_!@#]\w))\S{{3,}}?(?: \d+)*)(?=[.,]?(?:\s|$))"
    rf"| is (?P<plain>\S+?)(?=\.(?:\s|$)|$))"
)


def without_secrets(text: str, stand_in: str) -> tuple[str, list[str]]:
    """The text with `stand_in` for each secret that follows its label, and those labels and secrets."""
    found = []

    def hide(match: re.Match[str]) -> str:
        found.append(match[0])
        return text[match.start() : match.start(match.lastgroup or 0)] + stand_in

    return _SECRET.sub(hide, text), found

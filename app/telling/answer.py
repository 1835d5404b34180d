"""What was found in a picture, and the sentence that says it."""

import re
import unicodedata
from dataclasses import dataclass
from urllib.parse import urlsplit

from speech.vocabulary import Vocabulary

_SPOKEN_CHARACTERS = 400  # of text that is the whole answer
_ASIDE_CHARACTERS = 60  # of text on a thing that has a name, and of a code
_SPOKEN_CODES = 3
_LINK = r"(?is)(?:MEBKM:.*?URL:|URL:)?(?:https?\\?://|(?=www\.))(.+?)(?:;;)?"  # bare, or as a bookmark
_HAS_DETERMINER = r"(a|an|the|my|your|his|her|our|their|some|\S+['’]s)\s"
_SENTENCE_ENDS = ".!?…。！？"


@dataclass(frozen=True)
class Answer:
    """The fields of `encircle tell --json`, and a `notice` if the library or the vision model failed."""

    object: str | None = None
    maybe: str | None = None
    guess: str | None = None
    text: str | None = None
    codes: tuple[str, ...] = ()
    say: str = ""
    about: str | None = None
    """The taught description of `object`."""
    description: str | None = None
    """What the optional vision model said."""
    notice: str | None = None

    def row(self) -> dict[str, str | list[str] | None]:
        row = {key: value for key, value in vars(self).items() if key != "notice"}
        return {**row, "codes": list(self.codes)}


def one_line(text: str) -> str:
    """Text that is safe to print or speak: single spaces, and no control characters."""
    return " ".join("".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text).split())


def _shortened(text: str, limit: int, vocabulary: Vocabulary) -> str:
    text = one_line(text)
    if len(text) <= limit:
        return text
    return vocabulary.reply("answer_more", text=text[: limit + 1].rsplit(" ", 1)[0].rstrip(",;:."))


def _site(code: str) -> str | None:
    """The host that a browser would go to, whatever is written before it."""
    link = re.fullmatch(_LINK, code.strip())
    try:
        host = link and urlsplit("//" + link[1].replace("\\", "/")).hostname
    except ValueError:
        return None
    return one_line(host).removeprefix("www.") if host else None


def _code_clause(code: str, vocabulary: Vocabulary) -> str:
    if site := _site(code):
        return vocabulary.reply("answer_link", site=site)
    if code.upper().startswith("WIFI:"):  # its password is not for bystanders' ears
        fields = dict(re.findall(r"(\w):((?:\\.|[^;\\])*)", code[5:]))
        return vocabulary.reply("answer_wifi", name=one_line(re.sub(r"\\(.)", r"\1", fields.get("S", ""))))
    if re.fullmatch(r"[0-9]{6,18}", code):  # spaced, or it would be read as trillions
        return vocabulary.reply("answer_barcode", digits=" ".join(code))
    if len(code) > _ASIDE_CHARACTERS:
        return vocabulary.reply("answer_long_code")
    return vocabulary.reply("answer_code", text=one_line(code))


def _worth_saying(answer: Answer) -> bool:
    """Whether the text adds anything: it is not the name again, nor the digits under a barcode."""
    text = re.sub(r"[\W_]", "", (answer.text or "").casefold())
    known = re.sub(r"[\W_]", "", " ".join([answer.object or "", answer.about or ""]).casefold())
    return text not in known and not (answer.codes and text.removeprefix("isbn").isdigit())


def _with_article(name: str, vocabulary: Vocabulary) -> str:
    if not vocabulary.english or re.search(r"[^sua]s$", name):
        return name
    return f"{'an' if re.match('[aeio]|u(?!ni)|hour', name, re.IGNORECASE) else 'a'} {name}"


def _definite(name: str, vocabulary: Vocabulary) -> str:
    """Say "the stapler", but leave "Rex" and "my keys" as they were taught."""
    plain = vocabulary.english and re.match("[a-z]", name) and not re.match(_HAS_DETERMINER, name)
    return f"the {name}" if plain else name


def _finished(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text[-1:] in _SENTENCE_ENDS else ".")


def sentence(answer: Answer, vocabulary: Vocabulary) -> str:
    """Say what was found, the most useful first: a taught name, a code, text, and then what is unsure."""
    name = answer.object or answer.maybe
    read = [_code_clause(code, vocabulary) for code in answer.codes[:_SPOKEN_CODES]]
    if answer.text and _worth_saying(answer):
        limit = _ASIDE_CHARACTERS if answer.object or read else _SPOKEN_CHARACTERS
        read.append(vocabulary.reply("answer_text", text=_shortened(answer.text, limit, vocabulary)))
    sentences = []
    if name:
        key = "answer_object" if answer.object else "answer_maybe"
        named = vocabulary.reply(key, name=_definite(one_line(name), vocabulary))
        if answer.about:
            sentences = [named, one_line(answer.about)]
        else:
            read.insert(0, named)
    elif answer.guess and not (answer.codes or answer.description):
        read.insert(0, vocabulary.reply("answer_guess", name=_with_article(answer.guess, vocabulary)))
    if read:
        joined = read[0]
        for clause in read[1:]:
            joined = vocabulary.reply("answer_join", first=joined.rstrip("."), second=clause)
        sentences.append(joined)
    if answer.description:
        described = _shortened(answer.description, _SPOKEN_CHARACTERS, vocabulary)
        sentences.insert(len(sentences) if answer.object else 0, described)
    return " ".join(map(_finished, sentences or [vocabulary.reply("answer_unknown")]))

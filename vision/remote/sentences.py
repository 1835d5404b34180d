"""Makes whole sentences of plain text from a reply that arrives in pieces."""

import re

_THINKING_STARTS = r"<think(?:ing)?>|\[THINK\]|◁think▷|<\|channel>thought"
_THINKING_ENDS = r"</think(?:ing)?>|\[/THINK\]|◁/think▷|<channel\|>"
_THOUGHT = re.compile(rf"(?s)(?:{_THINKING_STARTS}).*?(?:{_THINKING_ENDS})")
_THOUGHT_WITH_NO_START = re.compile(rf"(?s)^.*(?:{_THINKING_ENDS})")  # some templates open it themselves
_CLOSERS = r"[\"”’')\]*_`]*"
_STOP = rf"[.!?…؟।]+{_CLOSERS}"
_END = re.compile(rf"{_STOP}(?=\s)|[。！？]+[」』”]?|\n")
_ENDS_IN_STOP = re.compile(rf"(?:{_STOP}|[。！？][」』”]?)$")
_TITLE = re.compile(
    r"(?:\b(?:Mr|Mrs|Ms|Dr|Prof|St|Mt|vs|e\.g|i\.e)|(?<![\w'’°])(?<!itamin )(?<!\d )[A-Z])\.$"
)
# After these, only the next word shows whether the sentence has ended.
_ABBREVIATION = re.compile(
    r"(?i)(?:\b(?:approx|ca|no|nr|max|min|exp|etc|incl|oz|fl|lbs?|tsp|tbsp|tabs?|caps?|hrs?|rs|mg|ml|[a-z]"
    r"|jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec)|\d|\.\.)\.$"
)
_ITEM_MARK = re.compile(r"(?m)^[ \t]*(?:[-*+•>]|#{1,6}|\d{1,2}[.)])[ \t]+(?=\S)")
_MARKUP = re.compile(
    r"</?[A-Za-z_]+ ?/?>|<\|\w+\|>|```\w*|`|(?<!\d)\*|\*(?!\d)|(?<!\w)_+|_+(?!\w)|~~|^[-=|: ]{3,}$"
    r"|[\U0001f000-\U0001faff\u2600-\u27bf\ufe0f\u200d]",
    re.MULTILINE,
)
_LINK = re.compile(r"!?\[([^\]]*)\]\([^)]*\)")


class SentenceSplitter:
    """Leaves out thinking and markup. Half a sentence can say the opposite of the whole, so none is given."""

    def __init__(self) -> None:
        self._pending = ""

    def add(self, piece: str) -> list[str]:
        """The sentences that this piece completes."""
        self._pending = _THOUGHT_WITH_NO_START.sub("", _THOUGHT.sub("", self._pending + piece))
        text, start, sentences = self._spoken_part(), 0, []
        for end in _END.finditer(text):
            if _ends_sentence(text[start : end.end()], text[end.end() :]):
                sentences += _plain(text[start : end.end()])
                start = end.end()
        self._pending = self._pending[start:]
        return sentences

    def pause(self) -> list[str]:
        """The last sentence, if it surely is whole: for when no more comes, for now or for good."""
        text = self._spoken_part().rstrip()
        if not _ENDS_IN_STOP.search(text) or _TITLE.search(text) or _ABBREVIATION.search(text):
            return []
        self._pending = self._pending[len(text) :]
        return _plain(text)

    def finish(self) -> list[str]:
        """What is left of a reply that the model itself has ended."""
        return _plain(self._spoken_part())

    def _spoken_part(self) -> str:
        return re.split(_THINKING_STARTS, self._pending)[0]


def _ends_sentence(before: str, after: str) -> bool:
    following = after.lstrip()[:1]
    if before.endswith("\n"):  # an item or a heading ends here, but a wrapped line or "It has:" goes on
        starts_item = (
            _ITEM_MARK.match(after.lstrip()) or after.lstrip("*_| ")[:1].isupper() or after.startswith("\n")
        )
        return bool(starts_item) and not before.rstrip("*_ \r\n").endswith((":", ",", ";"))
    if _TITLE.search(before) or re.search(r"(?:^|\n)[\s*#]*\d{1,2}\.$", before):
        return False
    if _ABBREVIATION.search(before):
        return after.startswith("\n") or following.isupper() or following in tuple('*"“<')
    return True


def _plain(sentence: str) -> list[str]:
    text = _ITEM_MARK.sub("", _MARKUP.sub("", _LINK.sub(r"\1", sentence)))
    text = re.sub(r"\s*\|\s*", ", ", text.strip("| \r\n"))
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    if not any(map(str.isalnum, text)):
        return []
    return [text if _ENDS_IN_STOP.search(text) else f"{text.rstrip(':,;')}."]

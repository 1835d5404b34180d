"""Whether a thing contains something. Its print is read out, and no conclusion is drawn from it."""

from rapidfuzz.distance import Levenshtein

from app.telling.facts.fact import Fact
from app.telling.facts.phrases import Phrases, as_printed, folded, listed, phrases, word_table
from app.telling.facts.sections import all_was_read, not_found
from app.telling.page_words import Passage, passages
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Page

_MIN_LETTERS_FOR_NEAR_MISS = 6  # shorter words differ from real ones by one letter: "wheat", "cheat"
_MAX_WORDS_UNANNOUNCED = 12  # in a longer sentence, the listener should know what to listen for
_MAX_WORDS_IN_ITEM = 3  # of a list under "Free from"


def find_contents(about: str, page: Page, vocabulary: Vocabulary) -> Fact:
    topics = word_table("topics")["contents"]
    names = Phrases({name: topic["asked"] for name, topic in topics.items()}).kinds(about)  # "sesame seeds"
    words = [*as_printed(about), *(word for name in sorted(names) for word in _words_of(name))]
    sought = Phrases({"sought": words, "not": ",".join(topics[name].get("not", "") for name in names)})
    every = passages(page, vocabulary)
    mentions: dict[str, list[str]] = {}
    for index, passage in enumerate(every):
        found = [
            passage.text[hit.start : hit.end] for hit in sought.find(passage.text) if hit.kind == "sought"
        ]
        if found := found or [word for word in _near_misses(passage, words) if sought.kind_of(word) != "not"]:
            mentions[_in_context(every, index)] = found
    if not mentions:
        return not_found(about, page, vocabulary)
    # "Peanut free" must not be heard before, or without, "contains almonds".
    denials = [text for text in mentions if "denial" in phrases("topics", "leads").kinds(text)]
    whole = [text for text in mentions if not any(text != other and text in other for other in mentions)]
    sentences = sorted(whole, key=lambda text: (text in denials, len(text)))
    text = " ".join(sentences)
    said = [vocabulary.reply("answer_text", text=text.replace(GAP, vocabulary.reply("answer_gap")))]
    if len(sentences[0].split()) > _MAX_WORDS_UNANNOUNCED:
        named = dict.fromkeys(word.lower() for word in mentions[sentences[0]])
        said.insert(0, vocabulary.reply("fact_mentions", words=", ".join(named)))
    if GAP in text or (denials and not all_was_read(page)):
        said.append(vocabulary.reply("answer_partly_read"))
    return Fact.found(text, said)


def _words_of(name: str) -> list[str]:
    topic = word_table("topics")["contents"][name]
    own = [word for key in ("asked", "members") for word in listed(topic.get(key, ""))]
    return own + [word for other in listed(topic.get("includes", "")) for word in _words_of(other)]


def _near_misses(passage: Passage, words: list[str]) -> list[str]:
    """Words one letter away, since a misread allergen must not pass as absent."""
    long_words = [each for word in words if len(each := folded(word)) >= _MIN_LETTERS_FOR_NEAR_MISS]
    printed = ((word.strip(",.;:()"), folded(word)) for word in passage.text.split())
    return [
        word
        for word, letters in printed
        if any(
            Levenshtein.distance(form, each, score_cutoff=1) <= 1 and form[:1] == each[:1]
            for each in long_words
            for form in (letters, letters.removesuffix("s"))
        )
    ]


def _in_context(every: list[Passage], index: int) -> str:
    """The passage, with the "Free from" or "May contain" that stands before it or over its list."""
    leads, text = phrases("topics", "leads"), every[index].text
    following = every[index + 1].text if index + 1 < len(every) else ""
    if leads.kind_of(following) == "denial":  # "GLUTEN" over "FREE"
        return f"{text.rstrip('.')} {following}"
    for start in range(index - 1, -1, -1):
        before = every[start].text
        is_open = every[start].words[-1].text[-1] not in ".!"
        ends = [hit for hit in leads.find(before) if hit.end >= len(before.rstrip(".:"))]
        is_claim = ends and ends[0].start and folded(before[ends[0].start :]) == "free"  # "Sugar free"
        if is_open and ((ends and not is_claim) or before.endswith((":", ","))):
            return f"{before.rstrip('.')} {text}"
        if not is_open or len(before.split()) > _MAX_WORDS_IN_ITEM:
            break
    return text

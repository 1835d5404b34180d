"""A beam search over Moonshine's tokens, for the texts that a sound may be.

    P(text | sound) = Σ P(tokens | sound)   over the token sequences that read as that text

"Stop", "stop." and "Stop!" are one text, so the search sums them. It can be held to a set of phrases by
following only those tokens that can still become one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from speech.listening.moonshine_network import END_TOKEN, Decoding

_WORTH_ADDING = 0.05  # of the likeliest text so far: rarer spellings add little to it
_MAX_TRIED = 1500  # tokens a step, likeliest first


def beginnings(texts: Iterable[str]) -> set[str]:
    return {text[:length] for text in texts for length in range(len(text) + 1)}


def spell(
    decoding: Decoding,
    pieces: Sequence[str],
    width: int,
    max_tokens: int,
    least: float = 0.0,
    allows: Callable[[str], bool] = lambda _: True,
    depth: float = _WORTH_ADDING,
    ends: Callable[[str], bool] | None = None,
) -> dict[str, float]:
    """Finished spellings and their probabilities, down to `least`, and to `depth` times the best.

    With `ends`, they are the beginnings that it accepts, whatever follows them.
    """
    found: dict[str, float] = defaultdict(float)
    beams, chances = [""], np.ones(1)
    following = decoding.begin()
    for step in range(max_tokens + 1):
        if ends is None:
            for text, chance in zip(beams, chances * following[:, END_TOKEN], strict=True):
                found[text] += float(chance)
        floor = max(least, depth * max(found.values(), default=0.0))
        rows, tokens = np.nonzero(following > np.maximum(floor / chances, 1e-5).astype(np.float32)[:, None])
        joint = chances[rows] * following[rows, tokens]
        kept: list[int] = []
        for index in np.argsort(-joint)[:_MAX_TRIED].tolist():
            if tokens[index] == END_TOKEN or not allows(text := beams[rows[index]] + pieces[tokens[index]]):
                continue
            if ends and ends(text):
                found[text] += float(joint[index])
            else:
                kept.append(index)
                if len(kept) == width:
                    break
        if not kept or step == max_tokens:
            break
        beams, chances = [beams[rows[index]] + pieces[tokens[index]] for index in kept], joint[kept]
        following = decoding.extend(rows[kept].tolist(), tokens[kept].tolist())
    return found


def likeliest_text(decoding: Decoding, pieces: Sequence[str], max_tokens: int) -> str:
    texts = spell(decoding, pieces, 1, max_tokens)
    return max(texts, key=texts.__getitem__)

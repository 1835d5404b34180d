"""Decides once, for all the print in a picture, which way is up and whether it is seen in a mirror."""

import re
from typing import NamedTuple

import numpy as np

from vision.reading.picture.regions import SHORT, SQUARISH, Region, main_axis, rightwards
from vision.reading.picture.sheet import Sheet, Way

_SAMPLES, _SAMPLE_LENGTH = 3, 7.0  # regions, and line heights of each
_UPRIGHT_WORD = 1.75  # no single character's region is longer
_UPRIGHT = np.radians(50)  # within this of level, print is taken to be upright unless the evidence says not
_NEARLY_LEVEL = np.radians(30)  # and within this, even when it reads as well upside down
# In sure characters: how far another pose must be ahead, and the score that needs no rival to be tried.
_TURN_LEAD, _MIRROR_LEAD, _PLAINLY_RIGHT = 0.5, 1.5, 5.0
# The share of sure characters that another pose needs: an unknown script reads a little, any way round.
_TURN_SHARE, _MIRROR_SHARE = 0.75, 0.87
_TWO_WAY = "0125689bdnpqulIiHNOoSsXxZzMWwmEATUVvY"  # read as something when turned over or mirrored


class Pose(NamedTuple):
    along: complex
    mirrored: bool = False
    ambiguous: bool = False
    """It reads as well, but differently, the other way up, and neither way is nearly level."""


def posed(region: Region, pose: Pose) -> Region:
    """A region as it is read in this pose. A long one that lies across the rest keeps its own direction."""
    across = abs((region.along / pose.along).real) < 0.5 and region.elongation > _UPRIGHT_WORD
    if across and abs(region.along.real) > 0.8:  # a level word among print that runs up or down
        return region.facing(1, pose.mirrored)
    if region.elongation < SHORT:
        return region.facing(pose.along, pose.mirrored).aligned(pose.along)
    facing = region.facing(pose.along, pose.mirrored)
    return facing if facing.elongation > 1 / 3 else facing.turned(1)


def _is_upright(pose: Pose) -> bool:
    return bool(abs(np.angle(pose.along)) < _UPRIGHT)


def _sample(region: Region, pose: Pose) -> Region:
    region = posed(region, pose)
    share = _SAMPLE_LENGTH * region.line_height_px / region.length_px
    return region if share > 0.7 else region.part(0.5 - share / 2, 0.5 + share / 2)


def _evidence(sheet: Sheet, region: Region) -> tuple[float, str]:
    """How well a region reads, in sure characters, and what it says."""
    ink = sheet.ink(region)
    read = sheet.transcript(region, Way.SOFT if ink.dotted else Way.PLAIN)
    score = sum(max(-0.5, 1 - 4 * (1 - confidence)) for confidence in read.confidences)
    if re.fullmatch(r"[\W\dA-Za-z]{1,9}", read.text) and re.search(r"\d", read.text):
        # Figures read well either way up, but a decimal point lies at the foot, and zeros seldom lead.
        left, right = (ink.marks[0].x, ink.marks[-1].x) if ink.marks else (0, 0)
        low, high = (any(left < point.x < right for point in ink.points(low)) for low in (True, False))
        score += 1.5 * (low - high) - 0.8 * bool(re.fullmatch(r"0\d+|\d+-", read.text))
        score += 1.5 * bool(re.search(r"^[$€£]\d|\d ?€$", read.text))
        score -= 1.5 * bool(re.fullmatch(r"\d+:(\d|[6-9]\d)|[3-9]\d:\d\d", read.text))  # no time of day
    if re.fullmatch(r"[\d .:-]*[EhL][\d .:EhL-]*", read.text):  # a display's 3, 4 and 7, turned over
        score -= 0.6 * len(re.findall("[EhL]", read.text)) + (len(ink.marks) > len(read.confidences))
    if len(read.confidences) == 1:  # the network reads one character even on its side
        score *= (
            0.5 if ink.marks and ink.marks[-1].right - ink.marks[0].left < ink.size else -0.5 * np.sign(score)
        )
    return score, read.text


def _share(score: float, text: str) -> float:
    return score / max(len(text.replace(" ", "")), 2)


def legibility(sheet: Sheet, region: Region) -> float:
    """How many characters a region reads surely, whichever way up it lies."""
    region = region.facing(1) if region.elongation < SQUARISH else rightwards(region)
    score, text = _evidence(sheet, region)
    if score > max(1.0, 0.8 * len(text.replace(" ", ""))) or region.elongation < SQUARISH:
        return score
    return max(score, _evidence(sheet, region.turned(2))[0])


def fitness(sheet: Sheet, regions: list[Region], pose: Pose) -> float:
    """How well all the regions read in a pose, in sure characters."""
    return sum(_evidence(sheet, _sample(region, pose))[0] for region in regions)


def decide_pose(sheet: Sheet, regions: list[Region]) -> Pose:
    """Try each pose on the longest regions. Upright wins unless another is clearly better."""
    samples = sorted(regions, key=lambda r: -(r.strength**3) * min(r.elongation, 12) * r.height_px**0.5)
    samples = samples[:_SAMPLES]
    likely = [region for region in regions if region.strength > 0.7 * samples[0].strength]
    axis = main_axis(likely)
    axes = [axis]
    if max(region.elongation for region in likely) < SQUARISH:
        axis = samples[0].facing(1).along
        axes = [1, axis, axis * 1j] if abs(np.angle(axis)) > 0.2 else [1, 1j]
    samples = [
        r for r in samples if abs(np.angle((r.along / axis) ** 2)) < 1 or r.elongation < SHORT
    ] or samples

    def trial(pose: Pose, count: int = _SAMPLES) -> tuple[float, str]:
        scores, texts = zip(*(_evidence(sheet, _sample(r, pose)) for r in samples[:count]), strict=True)
        return sum(scores), "".join(texts)

    def plainly_right(pose: Pose, sample: Region) -> bool:
        score, text = _evidence(sheet, _sample(sample, pose))
        telling = sum(character.isalpha() and character not in _TWO_WAY for character in text)
        return score >= max(_PLAINLY_RIGHT, 0.93 * len(text.replace(" ", ""))) and telling >= 2

    poses = [Pose(sign * along) for along in axes for sign in (1, -1)]
    if found := next((pose for sample in samples for pose in poses if plainly_right(pose, sample)), None):
        return found
    scores = {pose: trial(pose)[0] for pose in poses}
    for pose in filter(_is_upright, poses):
        scores[pose] += _TURN_LEAD + 0.05 * abs(scores[pose])
    best, *others = sorted(poses, key=lambda pose: -scores[pose])
    second = next(pose for pose in others if (pose.along / best.along).real < 0.5)
    score, text = trial(best)
    if _share(score, text) < 0.9 and max(region.elongation for region in samples) >= SQUARISH:
        mirror = max((Pose(sign * axis, True) for sign in (-1, 1)), key=lambda pose: trial(pose, 1)[0])
        ahead = trial(mirror, 1)[0] > trial(best, 1)[0] and trial(mirror)[0] > max(
            1.15 * score + _MIRROR_LEAD, 3
        )
        if ahead and _share(*trial(mirror)) > _MIRROR_SHARE + 0.5 / len(trial(mirror)[1]):
            return mirror
    if score < 1 or (
        not _is_upright(best)
        and _is_upright(poses[0])
        and sum(map(str.isalpha, text)) > 3
        and _share(score, text) < _TURN_SHARE
    ):
        return poses[0]
    tilted = abs(np.angle(best.along)) > _NEARLY_LEVEL
    lead = min(score - trial(second)[0], scores[best] - scores[second])
    return best._replace(ambiguous=bool(tilted and lead < _TURN_LEAD and text != trial(second)[1]))

"""The places in a picture where a taught thing may be, each with its evidence."""

from collections.abc import Sequence
from dataclasses import dataclass

from vision.frame import Box, Image
from vision.locating.close_look import CloseLook, Comparison
from vision.locating.cutout import cut_out
from vision.locating.keypoints import Matches, picture_keypoints, view_keypoints
from vision.locating.odds import Evidence
from vision.locating.poses import Pose, outline, overlap, size_px
from vision.locating.sweep import Stencils, pyramid
from vision.recognition.vectors import Vectors

_SAME_PLACE = 0.5
_MIN_KEYPOINTS, _MIN_SIZE_PX = 5, 24
_BLANK_SPREAD = 5  # grey levels
_REFINEMENTS = 2
# Close looks at poses from keypoints, at poses from the sweep, and at each refinement of the latter.
_LOOKS_ALL_OVER, _LOOKS_AT_A_PLACE = (3, 4, 2), (1, 1, 1)


class Template:
    """One taught view, made ready to be looked for."""

    def __init__(self, view: Image) -> None:
        cutout = cut_out(view)
        self.aspect, self.keypoints = cutout.aspect, view_keypoints(cutout)
        self.blank = bool(cutout.pixels.std(axis=(0, 1)).max() < _BLANK_SPREAD)
        """It shows neither an outline nor a mark, and would be found on any wall."""
        self.stencils, self.close_look = Stencils(cutout), CloseLook(cutout)


class Scene:
    """One BGR picture, made ready to be looked in."""

    def __init__(self, image: Image) -> None:
        self.image, self.levels, self.keypoints = image, pyramid(image), picture_keypoints(image)


@dataclass(frozen=True, eq=False)
class Candidate:
    template: Template
    corners: Vectors
    comparison: Comparison
    evidence: Evidence


def candidates(scene: Scene, templates: Sequence[Template], near: Box | None = None) -> list[Candidate]:
    """Best first, and several for one place. With `near`, only those whose middles lie there."""
    matches = {template: Matches(template.keypoints, scene.keypoints, near) for template in templates}

    def examined(template: Template, pose: Pose) -> Candidate:
        comparison = template.close_look.compare(scene.image, pose)
        evidence = Evidence.of(comparison.likenesses, matches[template].support(pose), size_px(pose))
        return Candidate(template, outline(pose, template.aspect), comparison, evidence)

    def best_places(proposals: Sequence[tuple[float, Template, Pose]], count: int) -> list[Candidate]:
        kept: list[Candidate] = []
        for _, template, pose in sorted(proposals, key=lambda each: -each[0]):
            corners = outline(pose, template.aspect)
            if len(kept) < count and all(overlap(corners, each.corners) < _SAME_PLACE for each in kept):
                kept.append(examined(template, pose))
        return kept

    from_keypoints = [
        (support, template, pose)
        for template, own in matches.items()
        for pose in own.poses()
        if (support := own.support(pose)) >= _MIN_KEYPOINTS and size_px(pose) > _MIN_SIZE_PX
        if near is None or near.contains((pose[0, 2], pose[1, 2]))
    ]
    swept = [(fit, each, pose) for each in templates for fit, pose in each.stencils.poses(scene.levels, near)]
    keypoint_looks, sweep_looks, refined = _LOOKS_AT_A_PLACE if near else _LOOKS_ALL_OVER
    latest = best_places(swept, sweep_looks)
    found = best_places(from_keypoints, keypoint_looks) + latest
    for _ in range(_REFINEMENTS):
        latest = sorted(latest, key=lambda each: -each.comparison.promise)[:refined]
        latest = [examined(each.template, each.comparison.better_pose) for each in latest]
        found += latest
    return sorted(found, key=lambda each: -each.evidence.log_odds)

"""Decides how far to believe a peak, from further views of it and from its colour and outline."""

import math

from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import Channel, HeatMapNetwork
from vision.detectors.fused.outline import finger_patch, fit_outline
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.view import View
from vision.detectors.fused.votes import pooled
from vision.frame import Image

# Zoom, mirroring and turn of the views that check a tip. A false one seldom survives all of them.
_CHECKS = ((1.15, True, 0.0), (0.85, False, 0.0), (1.35, False, 0.2), (1.0, True, -0.2))
_CHECK_SIZE = (80, 96)  # the whole hand
_CHECK_OFFSET_WIDTHS = 3.0
_SAME_TIP_WIDTHS = 1.0
_HOPELESS = 0.3
# Colour moves the confidence by this gain times its distance from an ordinary finger's.
# An adapted model is sure of whatever it has followed, so it mostly serves to lower the confidence.
_PRIOR_GAIN, _PRIOR_ORDINARY = 0.15, 0.6
_ADAPTED_GAIN, _ADAPTED_ORDINARY = 0.5, 0.75
_REFINING_SHARE = 0.3  # of the way to the outline's own tip, when that outline is clean
# A picture holds many more small things than large ones, so a far finger needs more evidence.
_ORDINARY_WIDTH_SHARE = 1 / 24
_SMALLNESS_GAIN = 0.22


def smallness_penalty(image: Image, tip: Peak) -> float:
    return _SMALLNESS_GAIN * max(0.0, math.log(_ORDINARY_WIDTH_SHARE * max(image.shape) / tip.width_px))


class Judge:
    def __init__(self, network: HeatMapNetwork, colour: AdaptiveColour, channel: Channel) -> None:
        self._network, self._colour, self._channel = network, colour, channel

    def checked(self, image: Image, tip: Peak, views: int = len(_CHECKS)) -> Peak | None:
        """Look again, facing the tip and at its own size. The result is the mean over all the views."""
        found = [tip]
        for done, check in enumerate(_CHECKS[:views], 2):
            view = View.facing(tip, _CHECK_SIZE, *check)._replace(centre=tip.behind(_CHECK_OFFSET_WIDTHS))
            peaks = Look(self._network, image, view).peaks(self._channel)
            found += [peak for peak in peaks if tip.widths_to(peak.xy) < _SAME_TIP_WIDTHS][:1]
            if (tip := pooled(found, done)).confidence < _HOPELESS:
                return None
        return self.with_outline(image, tip)

    def with_outline(self, image: Image, tip: Peak) -> Peak:
        """Let the skin map vote on a tip, and move it toward where the full-resolution outline puts it."""
        fit = fit_outline(self._colour.probability(finger_patch(image, tip)), tip)
        gain, ordinary = (
            (_ADAPTED_GAIN, _ADAPTED_ORDINARY) if self._colour.adapted else (_PRIOR_GAIN, _PRIOR_ORDINARY)
        )
        share = _REFINING_SHARE * max(fit.contrast, 0.0)
        return tip._replace(
            x=tip.x + share * (fit.xy[0] - tip.x),
            y=tip.y + share * (fit.xy[1] - tip.y),
            confidence=min(max(tip.confidence + gain * (fit.skin - ordinary), 0.01), 0.99),
        )

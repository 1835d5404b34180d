"""Joins the parts of a line that was found in pieces, lest the letter where they meet be read twice."""

from vision.reading.picture.regions import Region, enclosing

_MIN_OVERLAP = 0.3  # line heights; the margins of two words overlap by less
_MAX_STEP, _MAX_HEIGHT_RATIO = 0.22, 1.35  # between the parts of one line
_MIN_COSINE = 0.995


def _runs_into(line: Region, other: Region) -> bool:
    """Whether the other carries on from within the line's end."""
    if abs(line.local(other.centre).imag) > line.height_px:
        return False
    if line.spine or other.spine or (other.along / line.along).real < _MIN_COSINE:
        return False
    low, high = sorted((line.height_px, other.height_px))
    near_end = line.local(other.centre - other.along * other.length_px / 2)
    far_end = line.local(other.centre + other.along * other.length_px / 2)
    return bool(
        high < _MAX_HEIGHT_RATIO * low
        and max(abs(near_end.imag), abs(far_end.imag) / 1.5) < _MAX_STEP * high
        and -line.length_px / 2 <= near_end.real < line.length_px / 2 - _MIN_OVERLAP * low
    )


def joined_at_seams(regions: list[Region]) -> list[Region]:
    """The regions, which all face one way, with those of one line that overlap made one."""
    lines: list[Region] = []
    for region in sorted(regions, key=lambda r: (r.centre / regions[0].along).real - r.length_px / 2):
        if line := next((line for line in reversed(lines) if _runs_into(line, region)), None):
            lines.remove(line)
            region = enclosing([line, region], max(line, region, key=lambda part: part.length_px))
        lines.append(region)
    return lines

"""Reads a picture's text and codes from end to end."""

from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from vision.frame import Image
from vision.reading.checks.defects import in_unknown_script
from vision.reading.checks.lost_points import with_lost_points_doubted
from vision.reading.checks.print_or_texture import worth_keeping
from vision.reading.codes.decoding import find_codes, printed_codes
from vision.reading.detection.merging import MANY_REGIONS
from vision.reading.detection.pose import Pose, decide_pose, fitness, posed
from vision.reading.detection.seams import joined_at_seams
from vision.reading.detection.search import along_chain, find_print
from vision.reading.layout.assembly import assemble_page
from vision.reading.layout.reading_order import Row, in_reading_order
from vision.reading.page import Defect, Page, PageCode, Trust
from vision.reading.picture.networks import TextNetworks
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Scene, Sheet
from vision.reading.transcription.other_scripts import with_other_scripts
from vision.reading.transcription.pieces import Piece, checked, read_row

_CHAIN_LEAD = 0.3  # in sure characters, so that upright figures one above another stay apart
_THREADS = 2  # rows read at once; the system still gives the live picture its small share of a core
_PAGE_LINES = 6
"""Print with this many lines is a page, whose first sentence should not wait for its last."""
Progress = Callable[[Page, bool], bool]
"""Takes what is read so far and whether it is a page, and returns whether it wants to hear again."""


def _circled(scene: Scene, region: Region) -> bool:
    mask = scene.real if scene.loop is None else scene.loop
    return bool(region.strip(mask, height_px=12, mask=True)[5:7].max() > 128)


def laid_out(sheet: Sheet, regions: list[Region]) -> tuple[list[Row], Pose]:
    """Regions in the order of reading. Those that lie across the rest, as on a box's edge, come last."""
    pose = decide_pose(sheet, regions)
    if chain := along_chain(sheet.networks, sheet.scene.pixels, regions):
        chain_pose = decide_pose(sheet, chain)
        if fitness(sheet, chain, chain_pose) > fitness(sheet, regions, pose) + _CHAIN_LEAD:
            regions, pose = chain, chain_pose
    facing = [posed(region, pose) for region in regions]
    level = [region for region in facing if (region.along / pose.along).real > 0.7]
    rows = in_reading_order(joined_at_seams(level))
    if across := [region for region in facing if region not in level]:
        other = decide_pose(sheet, across)
        rows += in_reading_order([region.facing(other.along, other.mirrored) for region in across])
    return rows, pose


def _checked(sheet: Sheet, pieces: list[Piece]) -> list[Piece]:
    return [piece for piece in (checked(sheet, piece) for piece in pieces) if piece.words]


def _kept(sheet: Sheet, rows: list[list[Piece]]) -> list[list[Piece]]:
    return with_lost_points_doubted(worth_keeping(sheet, rows))


def _read(sheet: Sheet, pool: Executor, on_progress: Progress | None) -> Page:
    scene, decoding = sheet.scene, pool.submit(find_codes, sheet.scene.circled)
    regions, codes = [r for r in find_print(sheet) if _circled(scene, r)], decoding.result()
    regions = [r for r in regions if not any(code.covers(r.centre - scene.circled_origin) for code in codes)]
    if not regions:
        return assemble_page(sheet, [], [], codes)
    if on_progress and not on_progress(assemble_page(sheet, [], [], codes), len(regions) >= _PAGE_LINES):
        on_progress = None
    if len(regions) > MANY_REGIONS:
        sheet = Sheet(scene, sheet.networks, crowded=True)
    rows, pose = laid_out(sheet, regions)
    read: list[list[Piece]] = []
    so_far: list[list[Piece]] = []
    for pieces in pool.map(lambda row: read_row(sheet, row.regions), rows):
        read.append(pieces)
        if on_progress and not pose.ambiguous:
            # Foreign print is dealt with at the end, and until then what it reads as must not be spoken.
            foreign = any(in_unknown_script(sheet, piece.region, piece.words) for piece in pieces)
            so_far.append(_checked(sheet, pieces))
            page = assemble_page(sheet, rows, _kept(sheet, so_far), codes)
            if foreign or not on_progress(page, True):
                on_progress = None
    read, upside_down = with_other_scripts(sheet, read)
    if upside_down:
        rows, read = rows[::-1], [pieces[::-1] for pieces in read[::-1]]
    read = _kept(sheet, list(pool.map(partial(_checked, sheet), read)))
    if pose.ambiguous:
        read = [[p.lowered(Trust.DOUBTFUL, Defect.TURNED) for p in pieces] for pieces in read]
    page = assemble_page(sheet, rows, read, codes)
    if codes:
        return page
    return replace(page, codes=tuple(map(PageCode, printed_codes(scene.circled, page.lines))))


class TextReader:
    """Holds the networks. One picture is read at a time."""

    def __init__(self, threads: int = _THREADS) -> None:
        self.networks, self._threads = TextNetworks(), threads

    def read(self, image: Image, surroundings: bool = False, on_progress: Progress | None = None) -> Page:
        """Read what is opaque in a grey, BGR or BGRA picture.

        With `surroundings`, the transparent pixels are the scene round the loop, and finish words that it
        clips. `on_progress` is called once print is found, and on a page after each row too.
        """
        with ThreadPoolExecutor(self._threads, "reader") as pool:
            return _read(Sheet(Scene.of(image, surroundings), self.networks), pool, on_progress)

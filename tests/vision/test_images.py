import io
import struct
import zlib
from pathlib import Path

import cv2
import numpy as np
import PIL.Image
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vision.errors import VisionError
from vision.images import decode_image, encode_image, read_image, without_alpha

BGR = np.kron(
    np.array([[[200, 40, 40], [40, 200, 40], [9, 9, 9]], [[40, 40, 200], [220, 220, 220], [90, 90, 90]]]),
    np.ones((32, 32, 1)),
).astype(np.uint8)
RGB = PIL.Image.fromarray(BGR[..., ::-1])


def saved(picture, kind, **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def assert_alike(image, expected):
    assert (image.shape, image.dtype) == (expected.shape, np.uint8)
    assert cv2.absdiff(image, expected).mean() < 4


@pytest.mark.parametrize(
    ("mode", "kind"),
    [("RGB", kind) for kind in ("JPEG", "PNG", "WEBP", "BMP", "TIFF", "GIF")]
    + [("CMYK", "JPEG"), ("CMYK", "TIFF"), ("RGBA", "PNG")],
)
def test_every_format_gives_the_same_opaque_picture(mode, kind):
    assert_alike(decode_image(saved(RGB.convert(mode), kind)), BGR)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize(
    ("orientation", "stored"),
    [(2, "FLIP_LEFT_RIGHT"), (3, "ROTATE_180"), (6, "ROTATE_90"), (8, "ROTATE_270")],
)
def test_exif_rotation_is_undone(kind, orientation, stored):
    exif = PIL.Image.Exif()
    exif[0x0112] = orientation
    assert_alike(decode_image(saved(RGB.transpose(PIL.Image.Transpose[stored]), kind, exif=exif)), BGR)


@pytest.mark.parametrize("suffix", [".png", ".tiff"])
def test_sixteen_bits_and_grey(suffix):
    grey = cv2.cvtColor(BGR, cv2.COLOR_BGR2GRAY)
    for image, expected in ((BGR, BGR), (grey, np.dstack([grey] * 3))):
        for stored in (image, image.astype(np.uint16) * 257):
            assert_alike(decode_image(cv2.imencode(suffix, stored)[1].tobytes()), expected)


def test_a_cutout_keeps_its_alpha_under_any_name(tmp_path):
    cutout = np.dstack([BGR, np.tri(64, 96, dtype=np.uint8) * 255])
    path = tmp_path / "사진 'é' 100%d.PNG"
    path.write_bytes(encode_image(cutout, path.suffix))
    assert np.array_equal(read_image(path), cutout)
    assert tuple(without_alpha(cutout)[0, -1]) == (255, 255, 255)
    assert tuple(without_alpha(cutout)[-1, 0]) == tuple(BGR[-1, 0])
    assert decode_image(encode_image(cutout, ".jpg"))[2, -2].min() > 240


@pytest.mark.parametrize("side", [9500, 60000])
def test_a_huge_picture_is_refused_from_its_header(side):
    png = bytearray(saved(RGB, "PNG"))
    png[16:24] = struct.pack(">II", side, side)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    with pytest.raises(VisionError, match="limit of 80 megapixels"):
        decode_image(bytes(png))


def test_failures_name_the_cause(tmp_path):
    (tmp_path / "cut.png").write_bytes(saved(RGB, "PNG")[:90])
    (tmp_path / "words.jpg").write_text("hello")
    for name, cause in (
        ("cut.png", "cut short"),
        ("words.jpg", "not a picture"),
        ("gone.png", "Cannot read"),
    ):
        with pytest.raises(VisionError, match=cause):
            read_image(tmp_path / name)
    with pytest.raises(VisionError, match="Cannot save"):
        encode_image(BGR, ".doc")


@given(st.sampled_from(["JPEG", "PNG", "WEBP", "GIF", "BMP"]), st.integers(30, 200), st.integers(0, 255))
def test_a_damaged_file_gives_a_picture_or_one_line(kind, position, value):
    data = bytearray(saved(RGB, kind))
    data[position % len(data)] = value
    try:
        assert decode_image(bytes(data)).dtype == np.uint8
    except VisionError as error:
        assert "\n" not in str(error)


def test_a_heic_photo_opens_upright():
    # The file is 64 by 32, red then blue, and is marked as a phone marks a photo taken upright.
    data = (Path(__file__).parent / "red-over-blue.heic").read_bytes()
    image = decode_image(data)
    assert image.shape == (64, 32, 3) and image[8, 16].argmax() == 2 and image[56, 16].argmax() == 0
    with pytest.raises(VisionError, match=r"damaged|not a picture"):
        decode_image(data[:-20])


def on_nothing(draw, shade):
    image = np.zeros((120, 400, 4), np.uint8)
    alpha = np.zeros(image.shape[:2], np.uint8)
    draw(alpha)
    image[alpha > 0], image[..., 3] = shade, alpha
    return decode_image(encode_image(image, ".png"))


@pytest.mark.parametrize(
    ("text", "shade", "ground"), [("Way out", 0, 255), ("Way out", 255, 70), ("7", 20, 255)]
)
def test_lettering_on_a_transparent_ground_is_laid_on_one_that_shows_it(text, shade, ground):
    image = on_nothing(lambda alpha: cv2.putText(alpha, text, (20, 85), 0, 2.5, 255, 5), shade)
    assert image.shape == (120, 400, 3)
    assert (image[0, 0, 0], shade in image) == (ground, True)


@pytest.mark.parametrize(
    "loop", [[(9, 9), (390, 20), (380, 110), (15, 100)], [(9, 9), (390, 110), (390, 9), (9, 110)]]
)
def test_a_plain_thing_in_a_loop_stays_a_cutout_even_if_the_loop_crosses_itself(loop):
    assert on_nothing(lambda alpha: cv2.fillPoly(alpha, [np.array(loop)], 255), 40).shape[2] == 4

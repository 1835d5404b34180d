import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.errors import AppError
from app.trajectories.hints import TableHints
from app.trajectories.reading import read_trajectories

SAMPLES = np.array([(i * 0.04, 1200.5 + i * i, -20.25 + (i - 3) ** 2) for i in range(8)])


def rows(style):
    return "".join(
        style.format(i=i, t=round(t, 2), ms=round(t * 1000), x=x, y=y) + "\n"
        for i, (t, x, y) in enumerate(SAMPLES)
    )


TRACK = rows('{{"frame": {i}, "t": {t}, "tip": [{x}, {y}], "tips": []}}')
SPELLINGS = {
    "plain": "t,x,y\n" + rows("{t},{x},{y}"),
    "no header": rows("{t},{x},{y}"),
    "time last, in ms since 1970": rows("{x} {y} 3.5 1413211200{ms:03}"),
    "reordered, with units": "Y (px)\tTime [ms]\tnote\tX (px)\n" + rows("{y}\t{ms}\tfine\t{x}"),
    "camel case": "frame,timeStamp,tipX,tipY,x_error\n" + rows("{i},{t},{x},{y},0"),
    "German Excel": "sep=;\nTime;X;Y\n;;\n" + rows("{t};{x};{y}").replace(".", ","),
    "quoted thousands": "t,x,y\n" + rows('"{t}","{x:,}","{y}"'),
    "title and comments": "Run 3, time, x, y\n\n# by me\ntime,x,y\n" + rows("{t}, {x}, {y},") + "# end\n",
    "numpy's header": "# t x y\n" + rows("{t:e} {x:.9e} {y:e}"),
    "row of units": "t,x,y\nms,px,px\n" + rows("{ms},{x},{y}"),
    "units in cells": "t,x,y\n" + rows("{ms} ms,{x} px,{y}px"),
    "clock": "time,x,y\n" + rows("12:30:00.{ms:03},{x},{y}"),
    "ISO date": "time,x,y\n" + rows("2024-05-01T12:30:00.{ms:03}Z,{x},{y}"),
    "row ids": "id,t,x,y\n" + rows("{i},{t},{x},{y}"),
    "note on two lines": "t,x,y,note\n" + rows('{t},{x},{y},"a,\nb"'),
    "missing values": "t,x,y\n" + rows("{t},{x},{y}\n{t},,\n{t},NaN,NA"),
    "real minus": "t,x,y\n" + rows("{t},{x},{y}").replace("-", "−"),
    "track": TRACK + '{"t": 0.4, "tip": null}\nencircle: a warning\n{"selection": null}\n',
    "track as a list": json.dumps([json.loads(line) for line in TRACK.splitlines()], indent=2),
}


@pytest.fixture
def read(tmp_path):
    def read_content(text, encoding="utf-8", **hints):
        file = tmp_path / "päth.csv"
        file.write_bytes(text.encode(encoding))
        return read_trajectories([file], TableHints(**hints), read_content.warnings.append)

    read_content.warnings = []
    return read_content


def assert_samples(path):
    assert np.column_stack([path.t, path.xy]) == pytest.approx(SAMPLES, abs=1e-6)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_path(read, text, encoding):
    (path,) = read(text.replace("\n", "\r\n"), encoding)
    assert_samples(path)
    assert not read.warnings


@pytest.mark.parametrize(
    ("text", "option", "hints"),
    [
        ("frame,x,y\n" + rows("{i},{x},{y}"), "--fps", {"seconds_per_unit": 0.04}),
        (rows("{i},{x},{y}"), "--time-unit", {"seconds_per_unit": 0.04}),
        (rows("{i},{t},{y},{x}"), "--columns", {"columns": ("_", "t", "y", "x")}),
        (
            "t,left x,left y,right x,right y\n" + rows("{t},0,0,{x},{y}"),
            "--columns",
            {"columns": tuple("t__xy")},
        ),
    ],
)
def test_an_unclear_table_names_the_option_that_settles_it(read, text, option, hints):
    with pytest.raises(AppError, match=option):
        read(text)
    assert_samples(read(text, **hints)[0])


def test_a_mark_that_may_part_thousands_is_not_guessed(read):
    text = "t_ms;x;y\n" + rows("{ms};1.20{i};5")
    with pytest.raises(AppError, match=r"line 2.*--decimal"):
        read(text)
    assert read(text, decimal=",")[0].xy[1, 0] == 1201
    assert read(text, decimal=".")[0].xy[1, 0] == 1.201


@pytest.mark.parametrize(
    "text",
    [
        "t,x,y\n" + rows("{t},{x},{y}") + "t,x,y\n" + rows("{t},{x},{y}"),
        "t,x,y\n" + rows("{t},{x},{y}") + rows("9{t},{x},{y}"),
        "finger,t,x,y\n" + rows("a,{t},{x},{y}\nb,{t},{x},{y}"),
    ],
    ids=["time starts again", "long gap", "interleaved"],
)
def test_one_file_may_hold_several_paths(read, text):
    first, second = read(text)
    assert_samples(first)
    assert_samples(second)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        ("t,x,y\n0,1,2\n\n0.1,one,2\n", "line 4: 'one'"),
        ("0,about 1,2\n" + rows("{t},{x},{y}"), "line 1"),
        ("t,x,y\n" + rows("{t},{x},{y}").replace(".", ","), "more cells"),
        ("t,x,y\n" + rows("{t},1e999,{y}"), "infinite"),
        ("t,x,y\n" + rows("-{t},{x},{y}"), "Sort the rows"),
        ('{"t": 0, "tip": null}\n', "no run of 5"),
        (TRACK + '{"t": 1, "tip": [1]}\n', "line 9"),
    ],
)
def test_bad_input_is_named(read, text, cause):
    with pytest.raises(AppError, match=cause):
        read(text)


def test_a_killed_track_gives_what_it_holds(read):
    assert_samples(read(TRACK + '{"frame": 8, "t": 0.3')[0])
    assert "line 9 is cut short" in read.warnings[0]


@given(
    st.lists(
        st.sampled_from([*'txy,,;\t \n\n"{}[]:.-#019', "t,x,y\n", "0.1,2,3\n", "1 2 3 4\n"]), max_size=40
    )
)
def test_any_text_is_read_or_refused_in_one_line(tmp_path_factory, pieces):
    file = tmp_path_factory.getbasetemp() / "any.csv"
    file.write_text("".join(pieces))
    try:
        assert read_trajectories([file], TableHints(), print)
    except AppError as error:
        assert "\n" not in str(error)


@pytest.mark.parametrize(
    ("encoding", "note"),
    [
        ("cp1252", "déjà vu – fin"),
        ("cp1250", "Łódź"),
        ("cp1251", "Ђорђе"),
        ("mac_roman", "Åse"),
        ("gbk", "手指"),
    ],
)
def test_a_legacy_code_page_spoils_no_number(tmp_path, encoding, note):
    file = tmp_path / "path.csv"
    file.write_text(f"{note}\nt,{note},x,y\n" + rows("{t}," + note + ",{x},{y}"), encoding)
    (path,) = read_trajectories([file], TableHints(), pytest.fail)
    assert np.column_stack([path.t, path.xy]) == pytest.approx(SAMPLES)


def test_french_excel_keeps_its_units_thousands_and_names(tmp_path):
    file = tmp_path / "path.csv"
    lines = [
        f"{who};{round(t * 1e4)};{x:_};{y}".replace("_", "\xa0").replace(".", ",")
        for t, x, y in SAMPLES.tolist()
        for who in ("Zoé", "Zoë")
    ]
    file.write_text("\n".join(["subject;time (µs);x;y", *lines]), "cp1252")
    first, second = read_trajectories([file], TableHints(), pytest.fail)
    assert first.t == pytest.approx(SAMPLES[:, 0] / 100)
    assert first.xy == pytest.approx(SAMPLES[:, 1:])
    assert second.xy == pytest.approx(SAMPLES[:, 1:])

from tests.support.drawn_things import code, sign, thing
from vision.recognition.colour import grey_share
from vision.recognition.features import describe_query, summarise


def test_any_label_or_code_is_typical_and_colourless_and_an_odd_thing_is_not():
    *plain, odd = (
        describe_query(image, summarise(image))
        for image in (
            sign(("Keep cool", 90, 100), ("and dry", 110, 150)),
            code("shelf 1", scale=10),
            thing(1),
        )
    )
    assert all(own.typicality > odd.typicality + 0.1 for own in plain)
    assert all(grey_share(own.colours) > 0.9 > 0.2 > grey_share(odd.colours) for own in plain)

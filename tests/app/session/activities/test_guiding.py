from tests.support.rig import scene
from vision.sources.demo_script import EXPLORING_FROM_S, TOUCHED


def ask(rig, words):
    rig.session.request(words)
    rig.settle()


def test_the_demos_panel_is_explored_and_its_map_serves_finding(rig):
    rig.play(EXPLORING_FROM_S + 0.7, EXPLORING_FROM_S + 0.8)
    ask(rig, "read under my finger")
    rig.play(EXPLORING_FROM_S + 2.6, EXPLORING_FROM_S + 5.6)
    assert rig.rows("touch", "text") == [words for words, _ in TOUCHED[:2]]
    assert rig.view.guide.labels[rig.view.guide.touched][0] == "3"
    ask(rig, "find the start button")  # which the hand hides
    rig.play(EXPLORING_FROM_S + 5.6, EXPLORING_FROM_S + 8)
    moves = rig.rows("guide", "move")
    assert (moves[0], moves[-1]) == ("down", "here")
    rig.command("help", "stop")
    assert "pips" in rig.said[-2]
    assert (rig.said[-1], rig.view.guide) == ("Stopped looking.", None)
    assert rig.session.library.snaps() == []


def test_a_taught_name_wins_over_print_unless_a_button_is_asked_for(rig):
    picture = scene().picture(EXPLORING_FROM_S + 1)
    rig.session.library.add_views("popcorn", [scene().picture(6)[170:320, 430:570]])
    rig.show(picture)
    ask(rig, "find my popcorn")
    rig.show(*[picture] * 3)
    assert rig.view.guide.labels == ()
    ask(rig, "find the popcorn button")
    rig.show(*[picture] * 5)
    assert rig.said[-1].startswith("I see Popcorn")


def test_a_taught_thing_is_seen_and_the_head_is_guided_to_it(rig):
    picture = scene().picture(6)
    rig.session.library.add_views("compass", [picture[170:320, 430:570]])
    rig.show(picture)
    ask(rig, "where is my compass")
    rig.show(*[picture] * 10)
    assert rig.rows("guide", "move") == ["right"]
    assert any(each.startswith("I see") and "right" in each for each in rig.said)

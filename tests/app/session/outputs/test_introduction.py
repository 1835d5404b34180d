import pytest

from tests.support.virtual_audio import VirtualAudio, missing_programs

KEYS_ONLY = {"listening.enabled": False, "speaking.mute": True}


def ready(rig):
    rig.wait_until(lambda: rig.play(6.0, 6.1) or any("is ready" in text for text in rig.said))
    return rig.said[-1]


def circle_and_tell(rig):
    rig.command("start")
    rig.select_compass()
    rig.command("snap", "tell")
    rig.wait_until(lambda: rig.rows("tell", "say") and rig.rows("snap", "image"))
    rig.settle()


def test_a_new_user_is_led_through_one_loop_and_no_more(start_rig):
    rig = start_rig(KEYS_ONLY, silent=False, real_time=True)
    assert "not listening. Point at a thing and press A" in ready(rig)
    circle_and_tell(rig)
    assert {"Go round it, then stop.", "Next is snap.", "Next is tell."} < set(rig.said)
    rig.wait_until(lambda: rig.said[-1].startswith("That is how it works"))
    rig.session.close()

    again = start_rig(KEYS_ONLY, silent=False, real_time=True)
    assert ready(again) == "Encircle is ready, but not listening. Press H for help."
    circle_and_tell(again)
    assert "Next is snap." not in again.said


@pytest.mark.skipif(bool(missing_programs()), reason="needs PulseAudio and flite")
def test_ready_means_that_a_word_would_be_heard(start_rig):
    with VirtualAudio():
        rig = start_rig({"speaking.mute": True, "display.welcome": False}, silent=False, real_time=True)
        assert ready(rig) == "Encircle is ready." and rig.view.hearing.arriving
        rig.session.close()

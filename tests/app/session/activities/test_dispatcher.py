import pytest

from speech.commands import SPOKEN_COMMANDS


@pytest.mark.parametrize("guided", [False, True])
def test_no_command_is_met_with_silence(rig, guided):
    for name in SPOKEN_COMMANDS:
        rig.session.cancel_calibration()
        rig.command("reset")
        if guided:
            rig.session.gather("thing")
        rig.play(6.0, 6.1)
        said = len(rig.said)
        rig.command(name)
        rig.play(6.1, 6.2)
        assert len(rig.said) > said, name
    assert not rig.session.failed

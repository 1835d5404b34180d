from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QApplication, QLabel

from speech.commands import SPOKEN_COMMANDS


def test_the_list_of_keys_has_each_command_with_its_help(stage):
    stage.press(Qt.Key.Key_F1)
    dialog = QApplication.activeModalWidget()
    texts = [each.text() for each in dialog.findChildren(QLabel)]
    assert {"Ctrl+Shift+W, F11", "Space", "Y", "N", "P", "W"} <= set(texts)
    for command in SPOKEN_COMMANDS.values():
        assert texts[texts.index(command.key) + 1] == f"“{command.phrases[0]}” {command.help}"
    dialog.close()

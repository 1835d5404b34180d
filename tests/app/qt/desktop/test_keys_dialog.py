from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QApplication, QLabel


def test_the_list_of_keys_opens(stage):
    stage.press(Qt.Key.Key_F1)
    dialog = QApplication.activeModalWidget()
    assert {"F11", "Space", "Ctrl+K"} <= {each.text() for each in dialog.findChildren(QLabel)}
    dialog.close()

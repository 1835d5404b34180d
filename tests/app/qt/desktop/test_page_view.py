from app.qt.application import start_application
from app.qt.desktop.page_view import PageView, copied_text
from tests.support.pages import heading, page_of, table

PAGE = page_of(
    heading("Oat <b>bars"), "Keep cool. Eat\nthem soon.", table("Fat | 14 g", "Salt | 0.6 g"), codes=["123"]
)


def marked(view):
    return "".join(each.cursor.selectedText() for each in view.extraSelections())


def test_the_page_keeps_its_lines_and_tables_and_marks_what_is_spoken(qtbot):
    start_application()
    qtbot.addWidget(view := PageView())
    view.show_page(PAGE)
    assert view.toPlainText().startswith("Oat <b>bars\nKeep cool. Eat\nthem soon.")
    (grid,) = view.document().rootFrame().childFrames()
    assert (grid.rows(), grid.columns()) == (2, 2)
    for sentence, words in (
        ("Eat them soon.", " Eatthem soon."),
        ("Salt, 0.6 g.", "Salt0.6 g"),
        ("Okay.", ""),
    ):
        view.mark(sentence)
        assert marked(view) == words


def test_a_copy_has_tabs_between_cells():
    assert copied_text(PAGE).splitlines()[-3:] == ["Fat\t14 g", "Salt\t0.6 g", "123"]

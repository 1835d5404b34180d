from app.telling.answer import Answer


def test_the_row_holds_plain_values():
    row = Answer(codes=("1",), more=("Later.",), unread=True, notice="It failed.").row()
    assert (row["codes"], row["more"], row["unread"], row["colour"]) == (["1"], ["Later."], True, None)
    assert "notice" not in row and "parts" not in row

from app.telling.narration import Narration
from speech.vocabulary import english_vocabulary


def test_that_is_the_sentence_that_sounded_as_the_user_began_to_speak():
    narration = Narration("One. Two. Three. Four.")
    for t, sentence in enumerate(["One.", "Two.", "Faster.", "Three."]):
        narration.hear(sentence, t)
    assert narration.move(1, began_t=1.5) and narration.rest == "Three. Four."
    assert narration.move(1, 9) and not narration.move(1, 9)


def test_our_own_words_are_not_spelt():
    narration = Narration("It says: Velotrin. I could not read all of it. Say go on for the rest.")
    narration.hear("Say go on for the rest.", 0)
    assert narration.quoted(english_vocabulary()) == "Velotrin"

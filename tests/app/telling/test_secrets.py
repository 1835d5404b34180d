import pytest

from app.telling.secrets import without_secrets


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Guests. Password: blue heron pond. Enjoy.", "Guests. Password: _. Enjoy."),
        ("WPA key. Xk3-99ab", "WPA key. _"),
        (
            "Your verification code is 481 902. Do not share it.",
            "Your verification code is _. Do not share it.",
        ),
        ("The PIN for your card is 4417.", "The PIN for your card is _."),
        ("The password is sunshine.", "The password is _."),
        ("Passwort: geheim", "Passwort: _"),
    ],
)
def test_a_labelled_secret_is_hidden(text, shown):
    hidden, secrets = without_secrets(text, "_")
    assert hidden == shown and len(secrets) == 1 and secrets[0] in text


@pytest.mark.parametrize(
    "text", ["Password reset help.", "Never tell anyone your PIN.", "Spin 1200", "A 3 pin plug"]
)
def test_talk_of_secrets_is_left_alone(text):
    assert without_secrets(text, "_") == (text, [])


def test_a_password_in_a_tables_next_cell_is_held_back_even_if_it_is_a_plain_word():
    assert without_secrets("Network, Attic. Password, sunflower.", "X")[0] == "Network, Attic. Password, X."

import pytest

from app.telling.code_words import code_words
from speech.vocabulary import english_vocabulary

GTIN = "(01)05012345678900"
BARCODE = "it has the barcode 5 0 1 2 3 4 5 6 7 8 9 0 0"
CARD = "BEGIN:VCARD\r\nVERSION:3.0\r\nN:Tarn;Ivo;;;\r\nTEL;TYPE=cell:+1 555-0100\r\nEND:VCARD"
CASES = [
    ("12345670", "it has the barcode 1 2 3 4 5 6 7 0", ""),
    ("A1234567B", "it has the barcode 1 2 3 4 5 6 7", ""),
    ("https://bank.example@evil.example/", "it has a link to evil.example", ""),
    ("https://evil.example\\@bank.example/", "it has a link to evil.example", ""),
    ("https://bank.example @evil.example/", "it has a link to evil.example", ""),
    ("MEBKM:URL:http\\://example.org/x;;", "it has a link to example.org", ""),
    ("http://example.com\nOur prices", "it has a link to example.com, and it says: Our prices", ""),
    ("WIFI:T:WPA;P:secret;S:Caf\\;e;;", "it has a code for the Wi-Fi network Caf;e", ""),
    ("WIFI:S:Top%20Floor;P:secret;;", "it has a code for the Wi-Fi network Top Floor", ""),
    (f"{GTIN}(17)290200(10)K7", "it expires on 28 February 2029", f"{BARCODE}|its batch is K 7"),
    (f"{GTIN}(15)270704", "it is best before 4 July 2027", BARCODE),
    (f"{GTIN}(17)291399", BARCODE, ""),
    ("https://example.com/01/05012345678900?17=301105",
     "it has a link to example.com|it expires on 5 November 2030", ""),
    (CARD, "it has a contact card for Ivo Tarn", "it has the telephone number + 1 5 5 5 0 1 0 0"),
    ("MECARD:N:Tarn,Ivo;EMAIL:i@example.org;;",
     "it has a contact card for Ivo Tarn", "it has the email address i@example.org"),
    ("TEL:%2B1-555-0100", "it has the telephone number + 1 5 5 5 0 1 0 0", ""),
    ("mailto:i@example.org?subject=x", "it has the email address i@example.org", ""),
    ("BCD\n002\n1\nSCT\n\nHill Club\nDE00\nEUR7.5\n\n\nDues",
     "it has a code for a payment of €7.50 to Hill Club",
     "the money goes to the account D E 0 0|its reference is: Dues"),
    ("upi://pay?pa=i@bank&pn=Ivo%20Tarn", "it has a code for a payment to Ivo Tarn, with no amount set",
     "the money goes to the account i@bank"),
    ("M1TARN/IVO            EQX7T2L OSLFRAZZ 0861 031Y014C0031 100",
     "it has a boarding pass for Ivo Tarn|flight ZZ 861 from OSL to FRA, on 31 January, seat 14C",
     "its booking reference is Q, X, 7, T, 2, L"),
    ("[)>␞06␝9N110375286414␝D290615␞␄", "it expires on 15 June 2029",
     "its pharmacy number is 0 3 7 5 2 8 6 4"),
    ("x" * 99, "it has a code that is too long to read out", "it has a code that says: " + "x" * 99),
    ("{stop}\x1b[2J", "it has a code that says: {stop} [2J", ""),
]  # fmt: skip


@pytest.mark.parametrize(("code", "now", "later"), CASES)
def test_a_code_is_put_into_words(code, now, later):
    assert tuple(map("|".join, code_words(code, english_vocabulary()))) == (now, later)


@pytest.mark.parametrize(
    "code", ["otpauth://totp/a?secret=KRSXG5A", "otpauth-migration://offline?data=KRSXG5A"]
)
def test_a_sign_in_key_is_never_spoken(code):
    words = code_words(code, english_vocabulary())
    assert "one-time passwords" in words.now[0] and "KRS" not in repr(words)

from datetime import date
from decimal import Decimal

import numpy as np
import pytest
import zxingcpp

from vision.reading.codes.contents import CodeDate, code_boarding_pass, code_date, code_payment, code_product
from vision.reading.codes.decoding import find_codes

GTIN = "[01]05012345678900"
LEG = "QX7T2L OSLFRAZZ 0861 060Y014C0031 1"


def scanned(text, **options):
    drawn = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.DataMatrix, **options)
    (found,) = find_codes(np.pad(np.array(drawn.to_image(scale=5)), 40, constant_values=255))
    return found.text


def test_a_serial_that_looks_like_a_date_is_none():
    assert code_date(scanned(f"{GTIN}[21]A(17)250101", gs1=True)) is None
    product = code_product(scanned(f"{GTIN}[10](B)1[21](17)250101[17]290630", gs1=True))
    assert (product.dates, product.batch) == ((CodeDate(date(2029, 6, 30)),), "(B)1")


def test_two_expiry_dates_are_none():
    assert code_date("(01)05012345678900(21)A(17)250101(17)290630") is None


def test_the_expiry_outranks_the_best_before_date():
    assert code_date("(15)280101(17)280200") == CodeDate(date(2028, 2, 29))
    assert code_date("(15)280101") == CodeDate(date(2028, 1, 1), best_before=True)


def test_a_pharmacy_code():
    product = code_product(scanned("[)>\x1e06\x1d9N110375286414\x1dSD250101\x1d1TK7\x1dD290600\x1e\x04"))
    assert product.dates == (CodeDate(date(2029, 6, 30)),)
    assert (product.pharmacy_number, product.batch) == ("03752864", "K7")
    assert code_date("[)>␞06␝P4471␝D290600␞␄") is None


@pytest.mark.parametrize(
    ("code", "amount", "currency"),
    [
        ("BCD\r\n001\r\n1\r\nSCT\r\nBIC\r\nTarn\r\nDE00\r\nEUR1250.5", "1250.50", "EUR"),
        ("UPI://pay?pa=t@bank&pn=Tarn&am=20", "20", "INR"),
        ("SPC\n0200\n1\nCH00\nS\nTarn" + "\n" * 13 + "49.90\nCHF", "49.90", "CHF"),
    ],
)
def test_a_payments_amount(code, amount, currency):
    payment = code_payment(code)
    assert (payment.payee, payment.amount, payment.currency) == ("Tarn", Decimal(amount), currency)


@pytest.mark.parametrize("amount", ["1&am=900", "1e3", "-5", "1,200"])
def test_a_doubtful_amount_makes_no_payment(amount):
    assert code_payment(f"upi://pay?pa=t@bank&am={amount}") is None


def test_a_boarding_pass_of_two_flights_takes_the_nearest_year():
    second = "QX7T2L FRALISZZ 0012A061Y    0007 100"
    code = f"M2{'TARN/IVO':20}E{LEG}03abc{second}"
    flights = code_boarding_pass(code, today=date(2027, 12, 30)).flights
    assert [(each.number, each.destination, each.day, each.seat) for each in flights] == [
        ("ZZ 861", "FRA", date(2028, 2, 29), "14C"),
        ("ZZ 12A", "LIS", date(2028, 3, 1), ""),
    ]

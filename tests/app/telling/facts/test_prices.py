import pytest

from app.telling.facts import Outcome
from tests.support.facts import fact_on, first_said
from tests.support.pages import heading, page_of, table, text


@pytest.mark.parametrize(
    ("printed", "total"),
    [
        ("Subtotal | 10.00\nTax | 0.80\nTOTAL | $10.80\nCash | 20.00\nChange | 9.20", "$10.80"),
        ("SUB-TOTAL 10.00\nT0TAL 10.80\nTotal savings 2.00\nTotal tax 0.80\nTotal items 3", "10.80"),
        ("Total 33.82\nRounding -0.02\nTotal 33.80\nCash 50.00", "33.80"),
        ("Total 10.02\nRounding 0.02\nCash 20.00\nChange 10.00", "10.00"),
        ("Total excl. VAT 100.00\nVAT 20% 20.00\nTotal incl. VAT 120.00", "120.00"),
        ("Net total 100.00\nVAT 20.00\nTotal £120.00", "£120.00"),
        ("Total 5.90\nTotal includes GST of 0.33", "5.90"),
        ("Total 5.90\nGST summary\nTotal | 5.57 | 0.33", "5.90"),
        ("Total 40.00\nTip 8.00\nTotal 48.00", "48.00"),
        ("Total 40.00\nDiscount 4.00\nTotal 36.00", "36.00"),
        ("Zwischensumme 12,00\nSUMME EUR 1.212,49\nGeg. BAR 1.300,00\nRückgeld 87,51", "EUR 1.212,49"),
        ("Total HT 10,00 €\nTVA 2,00 €\nTotal TTC 12,00 €", "12,00 €"),
        ("TOTALE COMPLESSIVO 8,40\ndi cui IVA 0,76\nPagamento contante 10,00\nResto 1,60", "8,40"),
        ("小計 ¥1,000\n合計 ¥1,080\nお預り ¥2,000\nお釣り ¥920", "¥1,080"),
        ("Sub Total 1,20,000.00\nGrand Total Rs. 1,25,000.00", "Rs 1,25,000.00"),
        ("TOTAL 3 ITEMS 7.45", "7.45"),
        ("Colgate Total 3.50\nMilk 1.00\nTotal 4.50\nVisa 4.50", "4.50"),
        ("Qty | Price | Total\n2 | 1.50 | 3.00\n1 | 2.00 | 2.00\nTotal | 5.00", "5.00"),
        ("Total ?7.45\nCash 10.00\nChange 2.55", "7.45"),
        ("Total 7.45\nCash 7.45\nChange 0.00", "7.45"),
        ("TOTAL\n$18.20", "$18.20"),
        ("Total at 6% 15.26\nTotal at 0% 18.54\nTotal 33.80", "33.80"),
        ("Total 74.68\nGrand Total 87.08\nRounding ?002\nNet Total 87.10", "87.10"),
        ("Food Total 20.00\nDrinks Total 5.00\nTax 2.00\nTotal 27.00", "27.00"),
        ("Total 50.00\nSuggested tip 20% 10.00 Total 60.00\n25% 12.50 Total 62.50", "50.00"),
        ("Total 12.00\nGift card 5.00\nCash 10.00\nChange 3.00", "12.00"),
        ("Tea 2.00\nCake 3.00\nTotal paid 5.00", "5.00"),
        ("Nasi 45.000\nTotal 45.000", "45.000"),
        ("Total 450\nCash 500\nChange 50", "450"),
    ],
)
def test_a_receipt_gives_its_total(printed, total):
    fact = fact_on(printed, "price")
    assert (fact.outcome, first_said(fact)) == (Outcome.FOUND, f"The total is {total}.")


@pytest.mark.parametrize(
    ("printed", "said"),
    [
        ("Previous balance $80.00\nTotal charges $64.10\nAmount due $74.10", "The amount due is $74.10."),
        ("New balance $512.00\nMinimum payment due $25.00", "The amount due is $512.00."),
        ("Amount due $45.10\nAmount due after 12/03/2027 $50.10", "The amount due is $45.10."),
        ("Please pay £64.10 by 03/04/2027", "The amount due is £64.10."),
        ("Total 90.00\nPaid 90.00\nBalance due 0.00", "The total is 90.00. It shows nothing left to pay."),
        ("Total 90.00\nPaid 40.00\nBalance due 50.00", "The amount due is 50.00."),
        ("Your new balance £32.10 CR", "It shows a credit of £32.10."),
        ("Total -12.00", "It shows a credit of 12.00."),
    ],
)
def test_a_bill_gives_what_is_due(printed, said):
    assert first_said(fact_on(printed, "price")) == said


def test_an_amount_in_a_box_under_its_label():
    page = page_of(table("4471-22 | 03/04/2027 | $74.10", heading="Account | Due date | Amount due"))
    assert first_said(fact_on(page, "price")) == "The amount due is $74.10."


@pytest.mark.parametrize(
    "printed",
    [
        "Subtotal 7.00\nTotal ?7.45",
        "Subtotal 7.00\nTotal \ufffd\nCash 10.00",
        "Total 1.45\nCash 10.00\nChange 2.55",
        "Total 7.45\nTotal 9.10",
        "Total 7.45\nGrand total ?9.10",
        "Total 7.45\nGrand total \ufffd",
        "Total ?2-50\nCash ?10:00",
        "?£3.50",
        "Tea £2.00\nCoffee £2.50",
    ],
)
def test_an_amount_in_doubt_is_not_spoken(printed):
    fact = fact_on(printed, "price")
    assert fact.outcome is Outcome.DOUBTFUL and not any(map(str.isdigit, first_said(fact)))


@pytest.mark.parametrize(
    ("drafts", "price"),
    [
        (["Oats 500 g", heading("£1.20"), "£2.40 per kg"], "£1.20"),
        (["1 kg = 4,98 €", "2,49 €"], "2,49 €"),
        (["£1.20 24p/100g"], "£1.20"),
        ([heading("~$9.99"), "$6.99"], "$6.99"),
        (["Was £5.00 Now £3.50", heading("Save £1.50")], "£3.50"),
        (["statt 2,99", "1,99", "0,25 € Pfand"], "1,99"),
        (["Bananas", "$0.59 per lb"], "$0.59 per lb"),
        (["2 for £5"], "2 for £5"),
        (["85p"], "85p"),
        (["Net Wt 1.25 kg", "M.R.P. Rs. 45/- (incl. of all taxes)"], "Rs 45"),
        (["Colgate Total 75 ml", heading("£3.50")], "£3.50"),
        ([text("4.99", 60), text("0.71", 12)], "4.99"),
    ],
)
def test_a_label_gives_the_price_that_one_pays(drafts, price):
    assert first_said(fact_on(page_of(*drafts), "price")) == f"The price is {price}."


def test_a_price_for_members_comes_second_with_its_condition():
    said = first_said(fact_on(page_of(heading("Clubcard Price £2.00"), "£3.00"), "price"))
    assert said == "The price is £3.00. It also says: Clubcard Price £2.00."


@pytest.mark.parametrize(
    "printed",
    [
        "Total Fat 1.25 g\nSalt 0.45g",
        "Use by 12.05.26\n10:45\n1.50 L",
        "Milk 1.00\nTea 2.00\nSubtotal 3.00",
        "Milk 1.00\nCash 5.00",
        "Save £2",
        "Fat | 1.25\nSalt | 0.45",
    ],
)
def test_other_figures_are_no_price(printed):
    assert fact_on(printed, "price").outcome is Outcome.ABSENT


def test_a_payment_code_gives_its_amount_and_any_other_in_print():
    code = "upi://pay?pa=shop@bank&pn=Corner%20Shop&am=48.50"
    assert first_said(fact_on(page_of(codes=[code]), "price")) == "Its code asks for ₹48.50, to Corner Shop."
    assert first_said(fact_on(page_of("Total 45.00", codes=[code]), "price")).endswith("The total is 45.00.")

import pytest
from documents import write

from rulebook import Rulebook


def read(letter):
    return Rulebook.parse(write(f"{letter}\n\n101.01 Margin.\n\nPay now.\n"))


@pytest.mark.parametrize(
    "sentence",
    [
        "The change is effective on April 6, 2020.",
        "It takes effect on 6 April 2020.",
        "Effective date: 2020-04-06",
        "The implementation date is Apr. 6, 2020.",
        "Clearing begins at the start of business Monday April 6th 2020.",
        "It is effective Sunday, April 5, 2020 for trade date Monday, April 6, 2020.",
        "Listing was halted effective January 2, 2020. It will resume for trade date 4/6/2020.",
        "It is effective Sunday, April 5, 2020 (trade date April 6).",
        "On April 6, 2020, the amendments will take effect.",
        "Effective Date: 04/06/20",
        "The Board met on March 1, 2020. Starting March 9, 2020 firms may test. The rule is effective April 6, 2020.",
    ],
)
def test_effective_date(sentence):
    assert read(f"March 2, 2020\n\n{sentence}")["effective"] == "2020-04-06"


@pytest.mark.parametrize(
    ("sentence", "named"),
    [
        ("It is effective April 6, 2020 for futures and May 4, 2020 for options.", "April 6, 2020 and May 4, 2020"),
        ("It is effective ten business days after April 6, 2020.", "not firm"),
        ("It is effective following the close of trading on April 3, 2020.", "not firm"),
        ("It is not effective on April 6, 2020, as was announced.", "not firm"),
        ("It is effective Monday, April 7, 2020.", "no Monday"),
        ("It is effective February 30, 2020.", "February 30, 2020"),
        ("It is effective no earlier than April 6, 2020.", "not firm"),
        ("The changes, originally to be effective April 6, 2020, are postponed until May 4, 2020.", "not firm"),
        ("March 2, 2020\n\nThe fee took effect on January 4, 2016.", "long before"),
    ],
)
def test_no_date_is_guessed(sentence, named):
    parsed = read(sentence)
    assert parsed["effective"] is None
    assert named in parsed["doubts"][0]["message"]


@pytest.mark.parametrize(
    ("letter", "exchange", "id"),
    [
        ("RE: Fees\nXMEX Submission # 20-17", "XMEX", "20-17"),
        ('Notice\n\n20-17\n\nThe Example Metals Exchange, Inc. ("XMEX") amends its rules.', "XMEX", "20-17"),
        ("File No. SR-XMEX-2020-017", "XMEX", "SR-XMEX-2020-017"),
        ('The Example Exchange ("XMEX") changes what it filed in Submission 19-4 last year.', "XMEX", None),
        ("Re: Amendment to XMEX Submission No. 19-4\nXMEX Submission No. 20-17", "XMEX", "20-17"),
        ("Submission Number XMEX-2020-004", "XMEX", "XMEX-2020-004"),
        ("Our reference: 20-17\n\nSee CFTC Notice 20-15", None, "20-17"),
        ('To match the Other Exchange ("YMEX"), the Example Exchange ("XMEX") submits this.', "XMEX", None),
        ('This concerns the Other Exchange ("YMEX") and the Example Exchange ("XMEX").', None, None),
        ('To the Commodity Futures Trading Commission ("CFTC").', None, None),
    ],
)
def test_exchange_and_number(letter, exchange, id):
    parsed = read(letter)
    assert (parsed["exchange"], parsed["id"]) == (exchange, id)


def test_a_receipt_stamp_is_not_the_date():
    parsed = read("RECEIVED\nMarch 4, 2020\n\n2020 MAR 4 PM 3: 56\n\nDate March 2, 2020\n\nRE:\n\nLower Fees")
    assert (parsed["dated"], parsed["subject"]) == ("2020-03-02", "Lower Fees")


@pytest.mark.parametrize(
    "sentence",
    [
        "It is effective in ten days. The rule has been effective since February 3, 2020.",
        "This follows a filing which became effective on February 3, 2020.",
        "There was no open interest as of February 28, 2020.",
    ],
)
def test_the_date_of_another_event_is_not_taken(sentence):
    assert read(f"March 2, 2020\n\n{sentence}")["effective"] is None

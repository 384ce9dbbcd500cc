import pytest
from documents import filing


def strikes(book, on, settlement, month="2014-07"):
    return book.check("strikes", "kc-wheat-options", on=on, settlement=settlement, month=month)


@pytest.mark.parametrize(
    ("on", "settlement", "month", "expected"),
    [
        ("2013-06-30", "7.10", "2014-07", ("4.10", "10.10", 61)),
        ("2013-06-30", "7.10", "2013-08", ("4.10", "10.10", 61)),
        ("2013-06-30", "3.75", "2014-07", ("1.00", "6.80", 59)),
        ("2013-07-01", "6.00", "2014-07", ("3.00", "9.00", 61)),
        ("2013-07-01", "7.10", "2014-07", ("3.60", "10.60", 71)),
        ("2013-07-01", "3.75", "2014-07", ("1.90", "5.70", 39)),
        ("2013-07-01", "3.85", "2014-07", ("2.00", "5.80", 39)),
        ("2013-07-01", "1.50", "2014-07", ("0.80", "2.20", 15)),
        ("2013-07-01", "6.00", "2013-08", ("4.50", "7.50", 61)),
        ("2013-07-01", "$7.15 6/8", "Aug 2013", ("5.40", "8.90", 71)),
        ("2013-07-01", "6.00", "2013-09", ("3.00", "9.00", 91)),
        # December becomes the third month once September's option has expired, on August 23.
        ("2013-08-23", "6.00", "2013-12", ("3.00", "9.00", 61)),
        ("2013-08-26", "6.00", "2013-12", ("3.00", "9.00", 91)),
    ],
)
def test_the_rule_of_the_day_gives_the_strikes(either, on, settlement, month, expected):
    answer = strikes(either, on, settlement, month)
    assert (answer["verdict"], answer["clauses"]) == ("computed", ["KCBT 2511.01"])
    assert (answer["value"][0], answer["value"][-1], len(answer["value"])) == expected


def test_readings_are_stated_where_they_decide(demo):
    assert "rounding inward" in strikes(demo, "2013-07-01", "7.10")["reason"]
    assert "rounding inward" not in strikes(demo, "2013-07-01", "6.00")["reason"]
    assert "tie" in strikes(demo, "2013-07-01", "3.75")["reason"]
    assert "inferred" in strikes(demo, "2013-06-30", "6.00")["reason"]


def test_a_date_outside_the_record_and_a_missing_fact_are_undetermined(cli, demo):
    command = ("check", "strikes", "OKE", "--db", demo.path, "settlement=7.10")
    assert "does not reach" in cli.json(*command, "month=2014-07", "--on", "2010-01-04", status=3)["reason"]
    assert "month is missing" in cli.json(*command, status=3)["reason"]


def test_new_words_withhold_the_verdict_from_their_date(book):
    book.demo(".")
    text = book.show("2511.01")["text"]
    book.add(filing(f"2511.01 Strike Price Interval.\n{text} {{++No strike is listed on Fridays.++}}", exchange="KCBT"))
    assert strikes(book, "2020-03-31", "7.10")["verdict"] == "computed"
    later = strikes(book, "2020-04-01", "7.10")
    assert (later["verdict"], later["value"]) == ("undetermined", None)
    assert "KCBT 20-1" in later["reason"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("strikes OKE settlement=abc month=2014-07", "not a price"),
        ("strikes OKE settlement=NaN month=2014-07", "not a price"),
        ("strikes OKE settlement=710 month=2014-07", "dollars a bushel"),
        ("strikes OKE settlement=7 month=2014-13", "not a month"),
        ("strikes OKE setlement=7", "It takes settlement"),
        ("strikes OKE 7.10", "NAME=VALUE"),
        ("strikes barley", "kc-wheat-options"),
        ("bogus OKE", "strikes"),
    ],
)
def test_bad_facts(cli, demo, arguments, cause):
    assert cause in cli.refused("check", *arguments.split(), "--db", demo.path)

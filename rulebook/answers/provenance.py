"""Whether an answer rests on a sample."""

from typing import TypedDict

PARAPHRASE = "This rests on a sample filing: an unofficial paraphrase, not the exchange's own words. Do not quote it."


class Provenance(TypedDict):
    unofficial: bool
    notice: str | None


def provenance(*, unofficial: bool) -> Provenance:
    return {"unofficial": unofficial, "notice": PARAPHRASE if unofficial else None}

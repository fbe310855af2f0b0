"""Text without the case, accents and punctuation that make no difference to its meaning."""

import re
import unicodedata
from collections.abc import Mapping


def unaccented(text: str) -> str:
    """In lower case, with single spaces."""
    text = text.casefold()
    if not text.isascii():
        text = re.sub("[\u0300-\u036f\ufe0f]", "", unicodedata.normalize("NFKD", text))
        text = unicodedata.normalize("NFC", text).casefold()
    return " ".join(text.split())


def bare_letters(text: str) -> str:
    return "".join(filter(str.isalnum, unaccented(text[:200])))


def spellings(text: str) -> frozenset[str]:
    """Words separated by spaces, in which "_" joins the words of a phrase."""
    return frozenset(unaccented(each).replace("_", " ") for each in text.split())


def glossary(entries: Mapping[str, str]) -> dict[str, str]:
    """From each meaning with its spellings, to each spelling with its meaning."""
    return {each: meaning for meaning, text in entries.items() for each in spellings(text)}

"""The message that asks members when they are free."""

from datetime import date

from polycal.language import tr

# Replies are read in English, whatever the language of the window.
_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905


def question_text(today: date) -> str:
    """The example stands inside a sentence, so that it is never read as someone's reply."""
    month = _MONTHS[(today.month + 1) % 12]
    example = f"Sam: away 3-7 {month}, can't do Tuesdays, free after 6pm"
    return tr(
        "Hi! I’m planning when we meet next. When are you away, and which days and hours suit "
        "you in an ordinary week?\n\n"
        "A short line like “{example}” is perfect. Put your own name first, and leave out "
        "whatever doesn’t apply. Thank you!"
    ).format(example=example)

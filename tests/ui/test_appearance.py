"""Contrast, colour-blind legibility, shortcuts and translation."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMenu

from polycal import language
from polycal.group.values.people import COLOURS
from polycal.ui.look import theme

THEMES = pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK], ids=lambda each: each.name)


def luminance(colour):
    channels = QColor(colour).getRgbF()[:3]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def contrast(one, other):
    darker, lighter = sorted((luminance(one), luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


@THEMES
def test_all_text_has_a_contrast_of_4_5(user, colours):
    theme.apply(colours)
    grounds = ["window", "surface", "control", "hover", "selected", "warning_fill", "good_fill"]
    for ink in ["text", "muted", "accent", "danger", "warning"]:
        for ground in grounds:
            assert contrast(getattr(colours, ink), getattr(colours, ground)) >= 4.5, (ink, ground)
    assert contrast(colours.on_accent, colours.accent) >= 4.5
    for person in (*COLOURS, "#000000", "#ffffff"):
        assert contrast(colours.text, theme.tint(person)) >= 4.5


@THEMES
def test_heat_reads_by_lightness_alone(user, colours):
    theme.apply(colours)
    against_page = [contrast(theme.heat_colour(step / 10), colours.surface) for step in range(21)]
    assert against_page == sorted(against_page)
    assert contrast(theme.heat_colour(1), theme.heat_colour(1.5)) > 1.5


def test_every_command_is_in_a_menu_and_no_keys_clash(at_home):
    actions, menus = at_home.window.menus.actions.values(), at_home.window.findChildren(QMenu)
    assert set(actions) <= {action for menu in menus for action in menu.actions()}
    shortcuts = Counter(keys.toString() for action in actions for keys in action.shortcuts())
    assert max(shortcuts.values()) == 1
    for menu in menus:
        letters = [m[1].lower() for a in menu.actions() if (m := re.search(r"&(\w)", a.text()))]
        assert len(letters) == len(set(letters)), menu.title()


def test_every_dialog_opens_and_closes_by_keyboard(at_home):
    for command in [
        "settings",
        "away",
        "log",
        "changes",
        "details",
        "print",
        "help",
        "about",
        "connect",
        "add_people",
    ]:
        at_home.window.run(command)
        assert at_home.dialog.windowTitle(), command
        at_home.press("Esc")
        assert at_home.dialog is None


def test_the_window_speaks_through_the_translator(user, monkeypatch):
    monkeypatch.setattr(language, "_translate", lambda text: f"«{text}»")
    user.launch()
    assert user.find("start_empty").text() == "«Start your own group»"
    assert all(action.text().startswith("«") for action in user.window.menus.actions.values())


def test_only_literals_are_translated_so_that_lupdate_finds_them():
    for module in (Path(language.__file__).parent).rglob("*.py"):
        source = module.read_text("utf-8")
        # Parsing is slow, and most calls plainly hold one literal.
        if not re.search(r'\btr\((?!\s*"[^"]*"\s*\))', source):
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr":
                assert isinstance(node.args[0], ast.Constant), f"{module}:{node.lineno}"

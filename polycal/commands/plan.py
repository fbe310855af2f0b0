"""`polycal plan`: gather a group from files and options, plan it, and print the plan."""

import sys
from argparse import Namespace

from polycal.commands.common import (
    open_document,
    protect_inputs,
    show,
    today_for,
    warn,
    warn_of_copy,
)
from polycal.commands.inputs import gathered
from polycal.commands.report import plan_json, plan_text
from polycal.errors import PolycalError
from polycal.formats.document import Document, is_document
from polycal.formats.storage import same_file
from polycal.group.edits.membership import pins_lost
from polycal.group.model.commitments import contradicted_pins
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.parsing.places import parse_zone, zone_remark
from polycal.group.planning.advice import Suggestion, advice_steps
from polycal.group.planning.framing import check_plan
from polycal.group.planning.rewinding import LEAP, rewind
from polycal.group.planning.steps import Approach, Request, adopt, plan_steps, usual_approach
from polycal.group.planning.verdict.account import left_out
from polycal.group.values.clock import today_in
from polycal.group.values.plan import Plan
from polycal.scheduling.problem import Effort


def run(options: Namespace) -> int:
    is_copy_news = not options.replace_original
    document = open_document(options.file, is_copy_news) if is_document(options.file) else None
    if options.pairs and not document:
        raise PolycalError(f"--pairs goes with a .polycal document, and {options.file} is not one.")
    if options.save:
        protect_inputs(
            options.save, [options.pairs, options.people, None if document else options.file]
        )
    elif options.replace_original:
        raise PolycalError("--replace-original goes with --save.")
    stored = _as_of_today(document.group if document else Group(), options)
    group = _planned(gathered(stored, options, document is not None), stored, options)
    plan = check_plan(group)
    _warn_of_omissions(group, plan)
    warn(
        f"The pin of {stored.relationship_name(pin.key)} on {pin.day} goes with their relationship."
        for pin in pins_lost(stored, group, options.today)
    )
    if options.save:
        _save(group, document, options)
    advice: list[Suggestion] = []
    if options.advise:
        advice = [advice, *advice_steps(group, options.today)][-1]
    show((plan_json if options.json else plan_text)(group, options.today, options.days, advice))
    return 0


def _as_of_today(stored: Group, options: Namespace) -> Group:
    """Settles `options.timezone` and `options.today`, which all that follows depends on."""
    if options.timezone is not None:
        warn([zone_remark(options.timezone)])
        options.timezone = parse_zone(options.timezone)
    today = options.today or today_in(options.timezone or stored.options.timezone)
    if options.rewind:
        stored = rewind(stored, today)
    options.today = today_for(stored, today)
    return stored


def _save(group: Group, document: Document | None, options: Namespace) -> None:
    from polycal.commands.saving import save, warn_if_unsynced

    in_place = same_file(options.save, options.file)
    saved = save(
        group,
        options.save,
        options.today,
        document.digest if document and in_place else None,
        source=options.file if document else None,
        replace_original=options.replace_original,
    )
    warn_if_unsynced(saved, document.group if document and in_place else None, options.save)
    if not in_place:
        warn_of_copy(saved, options.save)
    before, after = document.group.plan if document else None, group.plan
    if before and after and after.start - before.start > LEAP:
        warn(
            [
                f"The meetups from {before.start} until today, {after.start}, now count as held. "
                "If that date is wrong, --rewind with the right one puts them back."
            ]
        )


def _planned(group: Group, stored: Group, options: Namespace) -> Group:
    effort, approach = Effort(options.effort), usual_approach(group, options.today, stored)
    if options.from_scratch:
        approach = Approach.FRESH
    elif group.plan_is_current and effort is Effort.QUICK:
        return group
    best = None
    show_progress = effort is Effort.THOROUGH and sys.stderr.isatty()
    for step in plan_steps(Request(group, options.today, approach, effort)):
        best = step.plan or best
        if show_progress:
            ending = "\n" if step.done >= 1 else ""
            print(f"\rImproving… {step.done:.0%}", end=ending, file=sys.stderr, flush=True)
    assert best is not None
    return adopt(group, best)


def _warn_of_omissions(group: Group, plan: Plan) -> None:
    warn(
        f"{group.relationship_name(key)} are left out: {why_never(group, key)}"
        for key in left_out(group, plan)
    )
    warn(
        f"The pin of {group.relationship_name(pin.key)} on {pin.day} cannot be kept: {reason}"
        for pin, reason in contradicted_pins(group, plan.start).items()
    )

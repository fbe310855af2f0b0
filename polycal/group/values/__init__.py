"""What a document holds, as immutable values. One that breaks a rule cannot be made."""

from polycal.group.values.zones import prefer_newer_rules

# Before any zone is looked up, since zoneinfo keeps what it has read.
prefer_newer_rules()

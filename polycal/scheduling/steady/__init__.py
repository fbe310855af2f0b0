"""The cycle of a group with steady relationships: their slots first, then the others around."""

"""The rules that close times, one module each, and in `caps` the limits on meetups."""
